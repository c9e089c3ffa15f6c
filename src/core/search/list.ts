import { InputError } from '../errors.ts';
import type { ParamValue } from '../models/parameters.ts';
import type { ModelName } from '../models/registry.ts';
import { type ParamName, parameterOf } from '../models/settings.ts';

const NUMBER = String.raw`-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?`;
const ENTRY = new RegExp(`^(${NUMBER})(?:\\.\\.(${NUMBER})(?::(x?)(${NUMBER}))?)?$`, 'i');
const MAX_VALUES = 1000;
const VALUES_WITHOUT_STEP = 5;

const withoutNoise = (value: number): number => Number(value.toPrecision(12));

/** A comma parts two entries, but for one within an entry like "kmeans:50,80". */
export const splitList = (text: string): string[] =>
  text.match(/[^,:]*:\d+,\d+(?![^,])|[^,]+/g)?.map((entry) => entry.trim()) ?? [];

/**
 * "4,8,12"; "3..25:2" steps by 2; "0.01..10:x10" multiplies by 10. A range with no step takes every whole number,
 * or where fractions are allowed five values on a log scale. Lists and ranges can be mixed.
 */
export function parseList(name: ParamName, text: string, model?: ModelName): ParamValue[] {
  const parameter = parameterOf(name, model);
  if (parameter.kind !== 'number')
    return splitList(text).map((entry) =>
      parameter.kind === 'flag' && /^(true|false)$/.test(entry) ? entry === 'true' : entry,
    );
  const refuse = (cause: string): never => {
    throw new InputError(`${parameter.label} cannot be "${text}": ${cause}.`);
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
    if (step === undefined && !parameter.whole) return spreadBetween(from, to);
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
export function formatList(values: readonly ParamValue[]): string {
  const [first, second] = values.map(Number);
  const step = withoutNoise(second - first);
  const isEven =
    values.length >= 5 && step > 0 && values.every((value, at) => value === withoutNoise(first + at * step));
  return isEven ? `${first}..${values.at(-1)}:${step}` : values.join(', ');
}
