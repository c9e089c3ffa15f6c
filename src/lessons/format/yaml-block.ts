import { isMap, isNode, isPair, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type * as z from 'zod/mini';
import { isInputError, messageOf } from '../../core/errors.ts';
import { parseWith } from '../../core/experiment/validate.ts';
import type { Findings } from './lesson.ts';

export type Path = readonly PropertyKey[];

/** A block of data that knows which line of the lesson each of its values stands on. */
export interface YamlBlock {
  /** Undefined once a mistake has been reported. */
  read<T>(schema: z.ZodMiniType<T>, subject: string): T | undefined;
  /** Runs `work`, and reports bad input as a mistake at that place. */
  attempt<T>(path: Path, work: () => T): T | undefined;
  report(path: Path, message: string): void;
  /** As YAML itself reads it, with numbers where the author meant text. */
  plain: unknown;
}

/** The fields that hold text, or a list of texts. */
const TEXT_FIELDS = new Set(
  'id title summary prompt text reason hints solution unit accept is label says item function starter worked given uses setup x y'.split(
    ' ',
  ),
);

/** The fields under which any name is data. */
const DATA_FIELDS = ['experiment', 'input', 'expect'];

/** How YAML would cut unquoted text short, judged by what follows it. */
const CUTS: [follows: RegExp, message: string][] = [
  [
    /^[ \t]+#/,
    'The text stops at the #, which starts a comment. Put quotes around it, or the comment on a line of its own.',
  ],
  [/^,\d/, 'The comma splits this number in two. Put quotes around it, or a space after the comma.'],
];

/** `firstLine` is the lesson's line on which `source` starts. */
export function yamlBlock(source: string, firstLine: number, { mistakes, warnings }: Findings): YamlBlock | undefined {
  const lineCounter = new LineCounter();
  const parsed = parseDocument(source, { lineCounter, prettyErrors: false, schema: 'core', resolveKnownTags: false });
  const lineAt = (offset: number): number => firstLine + lineCounter.linePos(offset).line - 1;
  const before = mistakes.length;

  const [fault] = [...parsed.errors, ...parsed.warnings];
  if (fault) {
    const remedy = 'Check the indents, and put quotes around text that holds a colon or starts with a bracket.';
    mistakes.push({ line: lineAt(fault.pos[0]), message: `This is not valid YAML: ${fault.message}. ${remedy}` });
  } else {
    // A few aliases can stand for gigabytes.
    visit(parsed, {
      Alias(_, alias) {
        mistakes.push({
          line: lineAt(alias.range?.[0] ?? 0),
          message: 'YAML aliases are not allowed. Write the value out, or put quotes around text that starts with *.',
        });
        return visit.BREAK;
      },
    });
  }
  if (mistakes.length > before) return undefined;

  const plain: unknown = parsed.toJS();
  visit(parsed, {
    Scalar(place, scalar, parents) {
      const keys = parents.filter(isPair).map(({ key }) => String(key));
      if (place === 'key' || !TEXT_FIELDS.has(keys.at(-1) ?? '') || keys.some((key) => DATA_FIELDS.includes(key)))
        return;
      const [start, end] = scalar.range ?? [0, 0];
      if (scalar.anchor) warnings.push({ line: lineAt(start), message: 'Put quotes around text that starts with &.' });
      if (scalar.type !== 'PLAIN' || start === end) return;
      // YAML would turn 3.0 into 3, and True into a truth value.
      if (typeof scalar.value !== 'string') scalar.value = source.slice(start, end);
      const cut = keys.at(-1) !== 'id' && CUTS.find(([follows]) => follows.test(source.slice(end, end + 80)));
      if (cut) warnings.push({ line: lineAt(end), message: cut[1] });
    },
  });

  /** The line of the deepest part of the path that exists. */
  function lineOf(path: Path): number {
    let node: unknown = parsed.contents;
    let offset = 0;
    for (const step of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
      const place: unknown = isSeq(node) ? node.items[Number(step)] : pair?.key;
      if (!isNode(place)) break;
      offset = place.range?.[0] ?? offset;
      node = pair ? pair.value : place;
    }
    return lineAt(offset);
  }

  const report: YamlBlock['report'] = (path, message) => void mistakes.push({ line: lineOf(path), message });
  const attempt: YamlBlock['attempt'] = (path, work) => {
    try {
      return work();
    } catch (error) {
      if (!isInputError(error)) throw error;
      report(path, messageOf(error));
      return undefined;
    }
  };
  const value: unknown = parsed.toJS();
  return {
    report,
    attempt,
    plain,
    read(schema, subject) {
      const result = schema.safeParse(value);
      if (result.success) return result.data;
      const [issue] = result.error.issues;
      const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
      return attempt(path, () => parseWith(schema, value, subject));
    },
  };
}
