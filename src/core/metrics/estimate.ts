import type { MeasureName } from './registry.ts';

export type Interval = [low: number, high: number];

/*
 * One person's errors are alike, so rows are not independent draws; users are. Users are dealt into a fixed number of
 * groups, which keeps an estimate small enough to store with every trial, and errors come from the delta method.
 */
const GROUPS = 128;

/** A score, and how far each group of users pulls it. The standard error is the length of `influence`. */
export interface Estimate {
  value: number;
  influence: number[];
  /** How many groups had anything to score. */
  groups: number;
}

export type Estimates = Partial<Record<MeasureName, Estimate>>;

/** Collects a mean over rows or over users. */
export class GroupedMean {
  #sums = new Float64Array(GROUPS);
  #counts = new Float64Array(GROUPS);

  add(user: number, sum: number, count = 1): void {
    this.#sums[user % GROUPS] += sum;
    this.#counts[user % GROUPS] += count;
  }

  estimate(): Estimate | undefined {
    const count = this.#counts.reduce((total, part) => total + part);
    if (count === 0) return undefined;
    const value = this.#sums.reduce((total, part) => total + part) / count;
    const influence = Array.from(this.#sums, (sum, group) => (sum - value * this.#counts[group]) / count);
    return { value, influence, groups: this.#counts.filter((part) => part > 0).length };
  }
}

/** The plain mean of several estimates on the same users, such as folds. */
export function meanEstimate(estimates: readonly Estimate[]): Estimate {
  const mean = (part: (estimate: Estimate) => number): number =>
    estimates.reduce((sum, estimate) => sum + part(estimate), 0) / estimates.length;
  return {
    value: mean(({ value }) => value),
    influence: estimates[0].influence.map((_, group) => mean(({ influence }) => influence[group])),
    groups: Math.max(...estimates.map(({ groups }) => groups)),
  };
}

/** The 95% interval, within what the measure can be. One group gives none. */
export function intervalOf(estimate: Estimate, highest = Number.POSITIVE_INFINITY): Interval | undefined {
  const margin = marginOf(estimate);
  if (margin === null) return undefined;
  return [Math.max(0, estimate.value - margin), Math.min(highest, estimate.value + margin)];
}

export interface Comparison {
  /** The first score less the second. */
  difference: number;
  /** Its 95% interval; null where there is one user only. */
  interval: Interval | null;
  /** Whether the interval leaves out zero. */
  differs: boolean;
}

/** Two models on the same rows. What is hard for both cancels, so this is far sharper than comparing two intervals. */
export function comparePaired(first: Estimate, second: Estimate): Comparison {
  const difference = first.value - second.value;
  const margin = marginOf({
    value: difference,
    influence: first.influence.map((pull, group) => pull - second.influence[group]),
    groups: Math.min(first.groups, second.groups),
  });
  if (margin === null) return { difference, interval: null, differs: false };
  return { difference, interval: [difference - margin, difference + margin], differs: Math.abs(difference) > margin };
}

function marginOf({ influence, groups }: Estimate): number | null {
  if (groups < 2) return null;
  const variance = (influence.reduce((sum, pull) => sum + pull * pull, 0) * groups) / (groups - 1);
  return studentQuantile(groups - 1) * Math.sqrt(variance);
}

const SMALL_SAMPLE_QUANTILES = [12.706, 4.303, 3.182, 2.776, 2.571];

/** Student's t at 97.5%: from the table, then by the Cornish-Fisher series. */
const studentQuantile = (freedom: number): number =>
  SMALL_SAMPLE_QUANTILES[freedom - 1] ?? 1.95996 + 2.3723 / freedom + 2.8225 / freedom ** 2 + 2.5559 / freedom ** 3;
