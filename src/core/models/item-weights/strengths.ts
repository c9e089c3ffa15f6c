import { clip } from '../../data/dataset.ts';
import { lazy } from '../../lazy.ts';
import type { ModelState } from '../model.ts';
import { type Sparse, sparseRow } from '../neighbours/sparse.ts';
import type { ModelSettings } from '../settings.ts';
import { isInteractions, strengthOf } from '../signal.ts';
import type { TrainingSet } from '../training-set.ts';
import type { Histories } from './model.ts';

/** What a value is measured against, so that a usual pair has a strength near 1 whatever the units. */
type Grading = { min: number; max: number } | { unit: number };

export function gradingOf(set: TrainingSet): Grading {
  if (!isInteractions(set)) return set.scale;
  const { values } = set.data.ratings;
  return { unit: values.reduce((sum, value) => sum + Math.abs(strengthOf(value)), 0) / values.length || 1 };
}

function strengthBy({ strength }: ModelSettings, grading: Grading): (value: number) => number {
  if ('unit' in grading) return strength === 'equal' ? Math.sign : (value) => strengthOf(value) / grading.unit;
  return strength === 'equal' ? () => 1 : (value) => (clip(value, grading) - grading.min) / (grading.max - grading.min);
}

/** X: the training rows as strengths. */
export const strengthsOf = (set: TrainingSet, settings: ModelSettings, grading: Grading): Sparse => ({
  offsets: set.seen.offsets,
  columns: set.seen.items,
  values: set.data.ratings.values.map(strengthBy(settings, grading)),
});

/** For a state whose `meta` holds the grading. */
export function historiesOf(set: TrainingSet, settings: ModelSettings, { meta }: ModelState): Histories {
  const { grading } = meta as { grading: Grading };
  const strengths = lazy(() => strengthsOf(set, settings, grading));
  return {
    ofUser: (user) => sparseRow(strengths(), user),
    ofNewcomer: ({ indices, values }) => ({ indices, values: values.map(strengthBy(settings, grading)) }),
  };
}
