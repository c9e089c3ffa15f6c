import { InputError } from '../../core/errors.ts';
import { listOf } from '../../core/format.ts';

/** Arithmetic over figures. It has no loops, no variables and no text, so a lesson cannot hide a program in one. */
export type Expression =
  { number: number } | { figure: string } | { apply: (...values: number[]) => number; to: Expression[] };

type Binary = (a: number, b: number) => number;

/** From the loosest binding to the tightest. True is 1 and false is 0. */
const OPERATORS: Record<string, Binary>[] = [
  { or: (a, b) => Number(Boolean(a || b)) },
  { and: (a, b) => Number(Boolean(a && b)) },
  {
    '<': (a, b) => Number(a < b),
    '<=': (a, b) => Number(a <= b),
    '>': (a, b) => Number(a > b),
    '>=': (a, b) => Number(a >= b),
    '=': (a, b) => Number(a === b),
  },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b },
];
const LEVELS = OPERATORS.map((level) => new Map(Object.entries(level)));

const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ['abs', Math.abs],
  ['sqrt', Math.sqrt],
  ['ln', Math.log],
  ['round', Math.round],
  ['min', Math.min],
  ['max', Math.max],
]);

const LONGEST = 400;
const TOKEN = /\d+(?:\.\d+)?|[A-Za-z]\w*(?:\.\w+)*|[<>]=|\S/g;

export function parseExpression(source: string | number | boolean): Expression {
  if (typeof source !== 'string') return { number: Number(source) };
  if (source.length > LONGEST) throw new InputError(`A formula may have at most ${LONGEST} characters. Split it up.`);
  const tokens: string[] = source.match(TOKEN) ?? [];
  const fail = (wanted: string): never => {
    const found = tokens.length > 0 ? `"${tokens[0]}"` : 'the end';
    throw new InputError(`In the formula "${source.trim()}", ${wanted} should stand where ${found} is.`);
  };
  const take = (token: string): boolean => tokens[0] === token && Boolean(tokens.shift());

  function binary(level: number): Expression {
    if (level === LEVELS.length) return signed();
    let left = binary(level + 1);
    for (let apply = LEVELS[level].get(tokens[0]); apply; apply = LEVELS[level].get(tokens[0])) {
      tokens.shift();
      left = { apply, to: [left, binary(level + 1)] };
    }
    return left;
  }

  function signed(): Expression {
    if (take('-')) return { apply: (value) => -value, to: [signed()] };
    const base = atom();
    return take('^') ? { apply: Math.pow, to: [base, signed()] } : base;
  }

  function atom(): Expression {
    if (take('(')) return closed(binary(0));
    if (!/^[A-Za-z\d]/.test(tokens[0] ?? '')) fail('a number or a figure');
    const word = tokens.shift() ?? '';
    if (/^\d/.test(word)) return { number: Number(word) };
    if (!take('(')) return { figure: word };
    const apply = FUNCTIONS.get(word);
    if (!apply)
      throw new InputError(`There is no function "${word}". Use ${listOf([...FUNCTIONS.keys()], 'disjunction')}.`);
    const to = [binary(0)];
    while ((word === 'min' || word === 'max') && take(',')) to.push(binary(0));
    return closed({ apply, to });
  }

  const closed = (inner: Expression): Expression => (take(')') ? inner : fail('")"'));

  const whole = binary(0);
  return tokens.length === 0 ? whole : fail('an operator such as + or <');
}

export function figuresIn(expression: Expression): string[] {
  if ('figure' in expression) return [expression.figure];
  return 'to' in expression ? expression.to.flatMap(figuresIn) : [];
}

export function evaluate(expression: Expression, figures: ReadonlyMap<string, number>): number {
  if ('number' in expression) return expression.number;
  if ('figure' in expression) return figures.get(expression.figure) ?? Number.NaN;
  return expression.apply(...expression.to.map((part) => evaluate(part, figures)));
}
