import { createEvaluator } from '../metrics/evaluator.ts';
import { lossOf } from '../metrics/measure.ts';
import { partitionOf } from '../splits/registry.ts';
import type { ModelLibrary } from './model.ts';
import { isInteractions } from './signal.ts';
import { createTrainingSet } from './training-set.ts';

const K = 10;
/** A share of fewer rows would choose by luck. */
const LEAST_ROWS = 200;
/** The rows that trained were picked by the seed's own hash, which would pick them all again. */
const OTHER_SEED = 0x2545f491;

export const holdOut: ModelLibrary['holdOut'] = async (whole, seed, { lists, repeats }) => {
  const { data } = whole;
  if (data.ratings.values.length < LEAST_ROWS) return null;
  const kind = isInteractions(whole) && data.times && !data.times.some(Number.isNaN) ? 'time' : 'random';
  const { train, validation } = partitionOf(data, { kind, parts: [85, 15, 0] }, seed ^ OTHER_SEED).holdout();
  if (train.ratings.values.length === 0 || validation.values.length === 0) return null;
  const set = createTrainingSet(train);
  const measure = lists ? 'ndcg' : 'rmse';
  return {
    set,
    evaluator: createEvaluator(set, validation, {
      cold: 'baseline',
      clip: true,
      k: K,
      measure,
      seen: repeats ? 'allow' : 'hide',
    }),
    k: lists ? K : undefined,
    lossOf: (scores) => lossOf(measure, scores[measure]),
  };
};
