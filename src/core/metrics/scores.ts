import { meanOf } from '../data/dataset.ts';
import { type Estimates, type Interval, intervalOf } from './estimate.ts';
import { MEASURE_NAMES, MEASURES, type MeasureName } from './registry.ts';

/** Of the relevant items of one kind, over all users: how many there were, and how many the lists held. */
export interface Found {
  found: number;
  relevant: number;
}

/** A model's scores on one part. A measure is null where it has no meaning, or was not asked for. */
export interface Scores extends Record<MeasureName, number | null> {
  /** Rows whose user or item has no training rating. */
  cold: number;
  /** The mean number of training ratings of a listed item. */
  popularity: number | null;
  /** 95% intervals. */
  intervals: Partial<Record<MeasureName, Interval>>;
  /** Where lists may hold what the user has had: those items, and the others. */
  hits?: { repeat: Found; firstTime: Found };
  /** The measures of lists at each further length. */
  at?: Record<string, Scores>;
}

export function scoresOf(estimates: Estimates): Scores {
  const scores = {
    ...Object.fromEntries(MEASURE_NAMES.map((name) => [name, estimates[name]?.value ?? null])),
    cold: 0,
    popularity: null,
    intervals: {},
  } as Scores;
  for (const name of MEASURE_NAMES) {
    const interval = estimates[name] && intervalOf(estimates[name], MEASURES[name].max);
    if (interval) scores.intervals[name] = interval;
  }
  return scores;
}

export const NO_SCORES = scoresOf({});

/** The plain mean of each score, null if any fold lacks it. Cold rows and hits are summed, and intervals left out. */
export function meanScores(folds: readonly Scores[]): Scores {
  if (folds.length === 1) return folds[0];
  const mean: Scores = { ...folds[0], cold: folds.reduce((sum, { cold }) => sum + cold, 0), intervals: {} };
  for (const name of [...MEASURE_NAMES, 'popularity'] as const) {
    const values = folds.map((fold) => fold[name]);
    mean[name] = values.every((value) => value !== null) ? meanOf(values) : null;
  }
  const total = (kind: 'repeat' | 'firstTime'): Found => ({
    found: folds.reduce((sum, { hits }) => sum + (hits?.[kind].found ?? 0), 0),
    relevant: folds.reduce((sum, { hits }) => sum + (hits?.[kind].relevant ?? 0), 0),
  });
  if (mean.hits) mean.hits = { repeat: total('repeat'), firstTime: total('firstTime') };
  if (mean.at)
    mean.at = Object.fromEntries(
      Object.keys(mean.at).map((k) => [k, meanScores(folds.map(({ at }) => at?.[k] ?? NO_SCORES))]),
    );
  return mean;
}
