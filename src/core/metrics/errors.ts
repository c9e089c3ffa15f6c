import { throwIfHalted } from '../../kernel/halt.ts';
import { clip, type Ratings, type Scale } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import { biasPrediction } from '../models/biases.ts';
import type { Model } from '../models/model.ts';
import type { TrainingSet } from '../models/training-set.ts';
import { type Estimates, GroupedMean, rootOf } from './estimate.ts';

/** Rows are predicted this many at a time, so that scoring needs no array the size of the data. */
const BLOCK_ROWS = 1 << 21;

type Counts = Pick<TrainingSet, 'userCounts' | 'itemCounts'>;
type Rules = Pick<EvaluationSpec, 'cold' | 'clip'>;

export const isWarm = ({ userCounts, itemCounts }: Counts, user: number, item: number): boolean =>
  user < userCounts.length && item < itemCounts.length && userCounts[user] > 0 && itemCounts[item] > 0;

/**
 * The predictions that are scored: NaN for a cold row that is dropped, the biases' for one that the model cannot
 * predict, and all within the training scale if they are clipped. Indices beyond the training data's are cold.
 */
export function predictRows(
  set: TrainingSet,
  model: Model,
  { users, items }: Pick<Ratings, 'users' | 'items'>,
  rules: Rules,
): Float32Array {
  const counts: Counts = { userCounts: set.userCounts, itemCounts: set.itemCounts };
  const scale: Scale | null = rules.clip ? set.scale : null;
  const predictions = model.predict(users, items);
  for (let row = 0; row < predictions.length; row++) {
    let prediction = predictions[row];
    if (isWarm(counts, users[row], items[row])) {
      if (!Number.isFinite(prediction)) throw diverged();
    } else if (rules.cold === 'drop') prediction = Number.NaN;
    else if (!Number.isFinite(prediction)) prediction = biasPrediction(set.biases, users[row], items[row]);
    predictions[row] = scale ? clip(prediction, scale) : prediction;
  }
  return predictions;
}

const diverged = (): InputError =>
  new InputError('The model diverged: its predictions are not finite. Raise lambda, or lower the rank.');

/** Calls `visit` with each block of rows and its predictions. */
export function forEachBlock(
  set: TrainingSet,
  model: Model,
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

/** RMSE = √(Σ e² / n) and MAE = Σ |e| / n over the scored rows. With no such row there is neither. */
export function errorEstimates(set: TrainingSet, model: Model, ratings: Ratings, rules: Rules): Estimates {
  const squared = new GroupedMean();
  const absolute = new GroupedMean();
  forEachBlock(set, model, ratings, rules, (block, predictions) => addErrors(block, predictions, squared, absolute));
  const meanSquare = squared.estimate();
  return meanSquare ? { rmse: rootOf(meanSquare), mae: absolute.estimate() } : {};
}

function addErrors(block: Ratings, predictions: Float32Array, squared: GroupedMean, absolute: GroupedMean): void {
  const { users, values } = block;
  for (let row = 0; row < users.length; ) {
    const user = users[row];
    let squares = 0;
    let sizes = 0;
    let count = 0;
    for (; row < users.length && users[row] === user; row++) {
      const error = predictions[row] - values[row];
      if (Number.isNaN(error)) continue;
      squares += error * error;
      sizes += Math.abs(error);
      count++;
    }
    squared.add(user, squares, count);
    absolute.add(user, sizes, count);
  }
}
