import { InputError } from '../errors.ts';
import type { SweptParam } from '../experiment/experiment.ts';
import { PARAMETERS } from '../experiment/parameters.ts';

const NUMBER = String.raw`-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?`;
const ENTRY = new RegExp(`^(${NUMBER})(?:\\.\\.(${NUMBER})(?::(x?)(${NUMBER}))?)?$`, 'i');
const MAX_VALUES = 1000;
const VALUES_WITHOUT_STEP = 5;

const withoutNoise = (value: number): number => Number(value.toPrecision(12));

/**
 * "4,8,12"; "3..25:2" steps by 2; "0.01..10:x10" multiplies by 10. A range with no step takes every whole number,
 * or for lambda and alpha five values on a log scale. Lists and ranges can be mixed.
 */
export function parseList(name: SweptParam, text: string): number[] {
  const refuse = (cause: string): never => {
    throw new InputError(`${PARAMETERS[name].label} cannot be "${text}": ${cause}.`);
  };
  const entries = text
    .replace(/\s*(\.\.|:)\s*/g, '$1')
    .split(/[\s,]+/)
    .filter(Boolean);
  if (entries.length === 0) refuse('give at least one number');
  return entries.flatMap((entry) => {
    const [, first, last, times, step] =
      ENTRY.exec(entry) ?? refuse('write a list like 4,8,12 or a range like 3..25:2');
    const [from, to] = [Number(first), Number(last)];
    if (last === undefined) return [from];
    if (to < from) refuse('a range goes from its lower end to its higher');
    if (step === undefined && !('whole' in PARAMETERS[name])) return spreadBetween(from, to);
    const by = Number(step ?? 1);
    if (times ? by <= 1 || from <= 0 : by <= 0) refuse('its steps never reach its end');
    const count = 1 + Math.floor((times ? Math.log(to / from) / Math.log(by) : (to - from) / by) + 1e-9);
    if (!(count <= MAX_VALUES)) refuse(`that is more than ${MAX_VALUES} values, so take larger steps`);
    return Array.from({ length: count }, (_, at) => withoutNoise(times ? from * by ** at : from + at * by));
  });
}

function spreadBetween(from: number, to: number): number[] {
  const inner = Array.from({ length: VALUES_WITHOUT_STEP - 2 }, (_, at) => {
    const share = (at + 1) / (VALUES_WITHOUT_STEP - 1);
    return Number((from > 0 ? from * (to / from) ** share : from + (to - from) * share).toPrecision(3));
  });
  return [...new Set([from, ...inner.filter((value) => value > from && value < to), to])];
}

/** The text that `parseList` reads back as these values: a range where five or more step evenly. */
export function formatList(values: readonly number[]): string {
  const step = withoutNoise(values[1] - values[0]);
  const isEven =
    values.length >= 5 && step > 0 && values.every((value, at) => value === withoutNoise(values[0] + at * step));
  return isEven ? `${values[0]}..${values.at(-1)}:${step}` : values.join(', ');
}
