import type { ReadOptions } from '../../../experiment/read-options.ts';
import { countOf, formatCount, formatNumber, formatPercent } from '../../../format.ts';
import type { Feedback } from '../../dataset.ts';
import { namesAmount, namesOwnRating, namesStars } from '../cells/headers.ts';
import { isWide, type Note, type Plan } from '../report.ts';
import { hintOf } from '../roles/hints.ts';

/** Codes that surveys and statistics programs use for "no answer". */
const FAR_MARKERS = [99, 999, 9999, -9, -99, -999, -9999];
const SAMPLE_SIZE = 100_000;

export interface Spread {
  count: number;
  min: number;
  max: number;
  zeros: number;
  /** An even sample, sorted. */
  sample: Float32Array;
  countOf(test: (value: number) => boolean): number;
}

export function spreadOf(values: Float32Array): Spread {
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  let zeros = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < min) min = value;
    if (value > max) max = value;
    if (value === 0) zeros++;
  }
  const size = Math.min(values.length, SAMPLE_SIZE);
  const sample = new Float32Array(size).map((_, at) => values[Math.floor((at * values.length) / size)]).sort();
  const countOf = (test: (value: number) => boolean): number =>
    values.reduce((count, value) => count + Number(test(value)), 0);
  return { count: values.length, min, max, zeros, sample, countOf };
}

const valueHeader = ({ columns, names }: Plan): string => (columns.value === null ? '' : names[columns.value]);

/** A value that surely, or in a matrix with no gaps most likely, means "not rated". */
export function findMarker(spread: Spread, plan: Plan, gapless: boolean): { marker: number; note: Note } | null {
  const { min, max, sample } = spread;
  if (namesAmount(valueHeader(plan)) || (plan.columns.value === null && !isWide(plan.layout))) return null;
  const others = (marker: number): Float32Array => sample.filter((value) => value !== marker);
  const standsApart = (marker: number): boolean => {
    const rest = others(marker);
    const reach = Math.max(Math.abs(rest[0]), Math.abs(rest[rest.length - 1]));
    return marker < 0 ? rest[0] >= 0 : reach <= marker / 4;
  };
  const far = FAR_MARKERS.find((marker) => (marker === max || marker === min) && standsApart(marker));
  const fills =
    gapless &&
    (min === 0 || min === -1) &&
    max > 1 &&
    others(min)[0] >= min + 0.5 &&
    others(min).length < sample.length * 0.9 &&
    (min === 0 || others(min)[0] >= 0);
  // One person's shelves hold what they mean to read, too.
  const shelved = plan.person !== null && namesOwnRating(valueHeader(plan)) && min === 0 && max > 1;
  const marker = far ?? (fills || shelved ? min : undefined);
  if (marker === undefined) return null;
  const count = spread.countOf((value) => value === marker);
  const why =
    far !== undefined
      ? 'it lies far from all other values'
      : fills
        ? 'the matrix has no empty cell'
        : 'that is how exports of one person’s ratings write it';
  const text = `The value ${marker} was taken to mean "not rated", since ${why}. That leaves out ${countOf(count, 'value')}.`;
  return {
    marker,
    note: { level: 'warning', text, fix: { label: `Keep ${marker} as a rating`, options: { missing: [] } } },
  };
}

/** Whether the values are opinions on a scale, or amounts of use. */
export function findFeedback({ sample, min, max }: Spread, plan: Plan, options: ReadOptions, notes: Note[]): Feedback {
  if (options.feedback) return options.feedback;
  if (plan.columns.value === null && !isWide(plan.layout)) return 'implicit';
  const header = valueHeader(plan);
  const median = sample[sample.length >> 1];
  const longTailed =
    min >= 0 &&
    max > 10 &&
    median < max / 6 &&
    (new Set(sample).size > 10 || sample.filter((value) => value > 10).length > sample.length / 10);
  const ticks = max === 1 && sample.every((value) => value === 0 || value === 1);
  const stars = namesStars(header) || options.scale !== undefined;
  const why =
    namesAmount(header) || (hintOf(header).topic === 'amount' && !stars)
      ? `"${header}" is an amount`
      : longTailed
        ? 'most are small and a few are very large'
        : ticks
          ? 'they only say yes or no'
          : null;
  if (why && stars) {
    if (!options.scale)
      notes.push({
        level: 'warning',
        text: `The values were read as ratings, as their header says, but they look like counts: ${why}.`,
        fix: { label: 'Read as counts', options: { feedback: 'implicit' } },
      });
  } else if (why) {
    notes.push({
      level: 'guess',
      text: `The values were read as counts (implicit feedback), since ${why}.`,
      fix: { label: 'Read as ratings', options: { feedback: 'explicit' } },
    });
  }
  return why && !stars ? 'implicit' : 'explicit';
}

/** Names ratings that were kept but may not be ratings: a flood of zeros, a -1, a slip such as 55. */
export function doubtRatings(spread: Spread, plan: Plan, options: ReadOptions, notes: Note[]): void {
  const { min, max, zeros, count, sample } = spread;
  const leaveOut = (marker: number): Note['fix'] => ({
    label: 'Leave them out',
    options: { missing: [...plan.missing, marker] },
  });
  const next = sample.find((value) => value > min) ?? min;
  if (
    options.missing === undefined &&
    min === 0 &&
    max > 1 &&
    zeros > count * 0.2 &&
    zeros > 1.5 * (count / new Set(sample).size)
  ) {
    const text = `${formatCount(zeros)} of the values (${formatPercent(zeros / count, 0)}) are 0, which often means "seen, but not rated". They were kept as ratings of zero.`;
    notes.push({ level: 'warning', text, fix: leaveOut(0) });
  } else if (options.missing === undefined && min === -1 && next >= 0 && max > 1) {
    const text = `The value -1 comes ${countOf(
      spread.countOf((value) => value === -1),
      'time',
    )}, and may mean "not rated". It was kept as a rating.`;
    notes.push({ level: 'warning', text, fix: leaveOut(-1) });
  }
  if (options.scale || sample.length < 8) return;
  const edge = Math.ceil(sample.length / 100);
  const [low, high] = [sample[edge], sample[sample.length - 1 - edge]];
  const [floor, ceiling] = [low - (high - low) * 1.5, high + (high - low) * 1.5];
  if (high === low || (min >= floor && max <= ceiling) || high > 10) return;
  const usual = sample.filter((value) => value >= floor && value <= ceiling);
  const scale = { min: usual[0], max: usual[usual.length - 1] };
  const range = `${formatNumber(scale.min)} to ${formatNumber(scale.max)}`;
  notes.push({
    level: 'warning',
    text: `Nearly all values are from ${range}, but there is also ${formatNumber(max > ceiling ? max : min)}, which may be a slip. It was kept.`,
    fix: { label: `Keep only ${range}`, options: { scale } },
  });
}

/** Whether a count of 0 is a dislike or a return. In a table with a cell for every pair it only means "has not". */
export function zeroRejects({ min }: Spread, plan: Plan, everyPair: boolean): boolean {
  if (plan.columns.event !== null || plan.words?.some(({ word }) => /dislike|down|👎/.test(word))) return true;
  if (isWide(plan.layout) || everyPair) return false;
  return min < 0 || !namesAmount(valueHeader(plan));
}
