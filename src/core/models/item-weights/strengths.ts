import { clip } from '../../data/dataset.ts';
import { lazy } from '../../lazy.ts';
import type { ModelState } from '../model.ts';
import { type Sparse, sparseRow } from '../neighbours/sparse.ts';
import { recencyWeights } from '../recency.ts';
import type { ModelSettings } from '../settings.ts';
import { isInteractions, strengthOf } from '../signal.ts';
import type { TrainingSet } from '../training-set.ts';
import type { Histories } from './model.ts';

/** What a value is measured against, so that a usual pair has a strength near 1 whatever the units. */
type Grading = { min: number; max: number } | { unit: number };

function gradingOf(set: TrainingSet): Grading {
  if (!isInteractions(set)) return set.scale;
  const { values } = set.data.ratings;
  return { unit: values.reduce((sum, value) => sum + Math.abs(strengthOf(value)), 0) / values.length || 1 };
}

function strengthBy({ strength }: ModelSettings, grading: Grading): (value: number) => number {
  if ('unit' in grading) return strength === 'equal' ? Math.sign : (value) => strengthOf(value) / grading.unit;
  return strength === 'equal' ? () => 1 : (value) => (clip(value, grading) - grading.min) / (grading.max - grading.min);
}

/** What a model keeps so that it can read histories again: a model file has no times. */
export const strengthState = (set: TrainingSet, { halfLife }: ModelSettings): ModelState => ({
  meta: { grading: gradingOf(set) },
  arrays: halfLife === undefined ? {} : { 'users.recency': recencyWeights(set.data, halfLife) },
});

const gradingIn = ({ meta }: ModelState): Grading => (meta as { grading: Grading }).grading;

/** X: the training rows as strengths, each times the weight of its age. */
export function strengthsOf(set: TrainingSet, settings: ModelSettings, state: ModelState): Sparse {
  const [strength, recency] = [strengthBy(settings, gradingIn(state)), state.arrays['users.recency']];
  const values = set.data.ratings.values.map((value, row) => strength(value) * (recency ? recency[row] : 1));
  return { offsets: set.seen.offsets, columns: set.seen.items, values };
}

export function historiesOf(set: TrainingSet, settings: ModelSettings, state: ModelState): Histories {
  const strengths = lazy(() => strengthsOf(set, settings, state));
  return {
    ofUser: (user) => sparseRow(strengths(), user),
    ofNewcomer: ({ indices, values }) => ({ indices, values: values.map(strengthBy(settings, gradingIn(state))) }),
  };
}
