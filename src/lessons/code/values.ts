import { countOf } from '../../core/format.ts';

/* Values as they leave the sandbox: JSON, with {"$": "NaN"} and the like for what JSON has no word for. */

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const tagOf = (value: unknown): string | undefined =>
  isRecord(value) && typeof value.$ === 'string' ? value.$ : undefined;

const SHOWN_CHARACTERS = 400;
const SAMPLE_CHARACTERS = 120;
const SHOWN_DEPTH = 8;

/** As JavaScript would write it. A value that is too long to show whole is cut to a sample, which is easier to read. */
export function showValue(value: unknown): string {
  const whole = showWithin(value, SHOWN_CHARACTERS);
  return whole.length > SHOWN_CHARACTERS ? showWithin(value, SAMPLE_CHARACTERS) : whole;
}

/** A long list ends in the count of what is left out. */
function showWithin(value: unknown, room: number, depth = 0): string {
  if (typeof value === 'number') return String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));
  const text = tagOf(value) ?? (typeof value === 'string' ? JSON.stringify(value) : undefined);
  if (text !== undefined) return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth === SHOWN_DEPTH) return '…';
  const keys = Object.keys(value);
  const parts: string[] = [];
  let left = room;
  // A short row is shown whole, so that it never loses its last field.
  const isSmall = keys.length <= 5 && depth > 0 && room > 0;
  for (const key of keys) {
    if (left <= 0 && !isSmall) break;
    const share = isRecord(value) ? Math.min(left, room / keys.length) : left;
    const shown = showWithin((value as Record<string, unknown>)[key], share, depth + 1);
    const part = isRecord(value) ? `${key.slice(0, 40)}: ${shown}` : shown;
    parts.push(part);
    left -= part.length + 2;
  }
  if (parts.length < keys.length) parts.push(`… ${keys.length - parts.length} more`);
  return isRecord(value) ? `{${parts.join(', ')}}` : `[${parts.join(', ')}]`;
}

function kindOf(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  return isRecord(value) && tagOf(value) === undefined ? 'an object' : showValue(value);
}

/** Where `actual` first departs from `expected`, in a sentence; undefined if it does not. Extra fields are allowed. */
export function differenceOf(
  expected: unknown,
  actual: unknown,
  tolerance: number,
  path = 'result',
): string | undefined {
  const subject = path === 'result' ? 'The result' : path;
  const mismatch = (): string => `${subject} should be ${kindOf(expected)}, but is ${kindOf(actual)}.`;
  if (typeof expected === 'number')
    return typeof actual === 'number' && Math.abs(actual - expected) <= tolerance ? undefined : mismatch();
  if (Array.isArray(expected)) {
    if (!Array.isArray(actual)) return mismatch();
    if (actual.length !== expected.length)
      return `${subject} should have ${countOf(expected.length, 'entry', 'entries')}, but has ${actual.length}.`;
    for (const [at, entry] of expected.entries()) {
      const difference = differenceOf(entry, actual[at], tolerance, `${path}[${at}]`);
      if (difference) return difference;
    }
    return undefined;
  }
  if (tagOf(expected) !== undefined) return tagOf(expected) === tagOf(actual) ? undefined : mismatch();
  if (!isRecord(expected)) return expected === actual ? undefined : mismatch();
  if (!isRecord(actual) || tagOf(actual) !== undefined) return mismatch();
  for (const [key, entry] of Object.entries(expected)) {
    const given = Object.hasOwn(actual, key) ? actual[key] : { $: 'undefined' };
    const difference = differenceOf(entry, given, tolerance, `${path}.${key}`);
    if (difference) return difference;
  }
  return undefined;
}

const MAX_POINTS = 500;

/** A list of numbers for a chart; whatever else it holds leaves a gap. */
export const pointsIn = (value: unknown): (number | null)[] =>
  Array.isArray(value) ? value.slice(0, MAX_POINTS).map((entry) => (typeof entry === 'number' ? entry : null)) : [];
