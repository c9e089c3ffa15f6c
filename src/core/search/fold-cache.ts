import type { Dataset } from '../data/dataset.ts';
import { lazy } from '../lazy.ts';
import { createEvaluator, type Evaluator } from '../metrics/evaluator.ts';
import { createTrainingSet, type TrainingSet } from '../models/training-set.ts';
import { foldsOf, splitDataset } from '../splits/split.ts';
import type { Protocol } from './engine.ts';

/** All the folds are kept while they hold no more rows than this together; beyond it, one at a time. */
const KEPT_ROWS = 8_000_000;

export interface Fold {
  set: TrainingSet;
  validation: Evaluator;
  training: Evaluator;
}

/** A sweep's folds, each built when first needed. A validation part counts as one fold. No test row is in any. */
export interface FoldCache {
  count: number;
  at(index: number): Fold;
  clear(): void;
}

export function createFoldCache(dataset: Dataset, { split, seed, evaluation, folds: count }: Protocol): FoldCache {
  const folds = lazy(() => (count ? foldsOf(dataset, split, seed, count) : null));
  const keepsAll = dataset.ratings.values.length * (count ?? 1) <= KEPT_ROWS;
  const built = new Map<number, Fold>();
  const clear = (): void => {
    for (const { set } of built.values()) set.destroy();
    built.clear();
  };
  const build = (index: number): Fold => {
    if (!keepsAll) clear();
    const parts = folds()?.at(index) ?? splitDataset(dataset, split, seed);
    const set = createTrainingSet(parts.train);
    const fold = {
      set,
      validation: createEvaluator(set, parts.validation, evaluation),
      training: createEvaluator(set, parts.train.ratings, evaluation),
    };
    built.set(index, fold);
    return fold;
  };
  return { count: count ?? 1, at: (index) => built.get(index) ?? build(index), clear };
}
