import { throwIfHalted } from '../../kernel/halt.ts';
import type { Ratings, Scale } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import { biasPrediction } from '../models/biases.ts';
import type { Model } from '../models/model.ts';
import type { TrainingSet } from '../models/training-set.ts';
import { type Estimates, GroupedMean } from './estimate.ts';
import { MEASURES } from './registry.ts';

/** Rows are predicted this many at a time, so that scoring needs no array the size of the data. */
const BLOCK_ROWS = 1 << 21;

const UNBOUNDED: Scale = { min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY };

/** What scoring needs to know of the training part. */
export type Trained = Pick<TrainingSet, 'userCounts' | 'itemCounts' | 'scale' | 'biases'>;
type Predictor = Pick<Model, 'predict'>;
type Counts = Pick<TrainingSet, 'userCounts' | 'itemCounts'>;
type Rules = Pick<EvaluationSpec, 'cold' | 'clip'>;

export const isWarm = ({ userCounts, itemCounts }: Counts, user: number, item: number): boolean =>
  user < userCounts.length && item < itemCounts.length && userCounts[user] > 0 && itemCounts[item] > 0;

/**
 * The predictions that are scored: NaN for a cold row that is dropped, the biases' for one that the model cannot
 * predict, and all within the training scale if they are clipped. Indices beyond the training data's are cold.
 */
export function predictRows(
  set: Trained,
  model: Predictor,
  { users, items }: Pick<Ratings, 'users' | 'items'>,
  rules: Rules,
): Float32Array {
  const counts: Counts = { userCounts: set.userCounts, itemCounts: set.itemCounts };
  const { min, max } = rules.clip ? set.scale : UNBOUNDED;
  const predictions = model.predict(users, items);
  for (let row = 0; row < predictions.length; row++) {
    let prediction = predictions[row];
    if (isWarm(counts, users[row], items[row])) {
      if (!Number.isFinite(prediction)) throw diverged();
    } else if (rules.cold === 'drop') prediction = Number.NaN;
    else if (!Number.isFinite(prediction)) prediction = biasPrediction(set.biases, users[row], items[row]);
    predictions[row] = prediction < min ? min : Math.min(prediction, max);
  }
  return predictions;
}

const diverged = (): InputError =>
  new InputError('The model diverged: its predictions are not finite. Raise lambda, or lower the rank.');

/** Calls `visit` with each block of rows and its predictions. */
export function forEachBlock(
  set: Trained,
  model: Predictor,
  ratings: Ratings,
  rules: Rules,
  visit: (block: Ratings, predictions: Float32Array) => void,
): void {
  for (let from = 0; from < ratings.values.length; from += BLOCK_ROWS) {
    throwIfHalted();
    const block = {
      ...ratings,
      users: ratings.users.subarray(from, from + BLOCK_ROWS),
      items: ratings.items.subarray(from, from + BLOCK_ROWS),
      values: ratings.values.subarray(from, from + BLOCK_ROWS),
    };
    visit(block, predictRows(set, model, block, rules));
  }
}

/** Every so many rows, which leaves between `about` and twice as many. */
export function spreadRows(ratings: Ratings, about = Number.POSITIVE_INFINITY): Ratings {
  const stride = Math.floor(ratings.values.length / about);
  if (stride < 2) return ratings;
  const count = Math.floor(ratings.values.length / stride);
  const [users, items, values] = [new Int32Array(count), new Int32Array(count), new Float32Array(count)];
  for (let at = 0; at < count; at++) {
    users[at] = ratings.users[at * stride];
    items[at] = ratings.items[at * stride];
    values[at] = ratings.values[at * stride];
  }
  return { ...ratings, users, items, values };
}

const PAIR_METRICS = Object.entries(MEASURES).flatMap(([name, metric]) =>
  metric.input === 'pairs' ? [{ name, metric }] : [],
);

/** Each measure of error, over the scored rows. With no such row there is none. */
export function errorEstimates(set: Trained, model: Predictor, ratings: Ratings, rules: Rules): Estimates {
  const means = PAIR_METRICS.map(() => new GroupedMean());
  const errors = new Float64Array(ratings.itemCount);
  forEachBlock(set, model, ratings, rules, ({ users, values }, predictions) => {
    for (let row = 0; row < users.length; ) {
      const user = users[row];
      let count = 0;
      for (; row < users.length && users[row] === user; row++) {
        const error = predictions[row] - values[row];
        if (!Number.isNaN(error)) errors[count++] = error;
      }
      for (let at = 0; at < means.length; at++)
        means[at].add(user, PAIR_METRICS[at].metric.compute(errors, count), count);
    }
  });
  return Object.fromEntries(
    PAIR_METRICS.flatMap(({ name, metric }, at) => {
      const mean = means[at].estimate();
      return mean ? [[name, metric.finish?.(mean) ?? mean]] : [];
    }),
  );
}
