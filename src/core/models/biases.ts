import { throwIfHalted } from '../../kernel/halt.ts';
import { countEach, meanOf, type Ratings, userOffsets } from '../data/dataset.ts';
import type { ModelState, SparseVector } from './model.ts';

export interface Biases {
  mean: number;
  users: Float32Array;
  items: Float32Array;
}

/** The damping of the biases that predict cold rows. */
export const COLD_DAMPING = 5;

/** Enough for the damped biases to settle to well within a thousandth of RMSE. */
export const BIAS_PASSES = 8;

export const biasState = ({ mean, users, items }: Biases): ModelState => ({
  meta: { mean },
  arrays: { 'users.biases': users, 'items.biases': items },
});

export const readBiases = ({ meta, arrays }: ModelState): Biases => ({
  mean: (meta as { mean: number }).mean,
  users: arrays['users.biases'] as Float32Array,
  items: arrays['items.biases'] as Float32Array,
});

/**
 * The mean, then b_u = Σ (r − mean − b_i) / (n_u + damping), then b_i likewise. One pass is the textbook's way;
 * more passes converge on the least-squares biases.
 */
export function fitBiases(ratings: Ratings, damping: number, passes = 1): Biases {
  const { values, userCount, itemCount } = ratings;
  const offsets = userOffsets(ratings);
  const itemCounts = countEach(ratings.items, itemCount);
  const biases = { mean: meanOf(values), users: new Float32Array(userCount), items: new Float32Array(itemCount) };
  for (let pass = 0; pass < passes; pass++) {
    throwIfHalted();
    const sums = solveUsers(ratings, offsets, damping, biases);
    biases.items = new Float32Array(
      sums.map((sum, item) => (itemCounts[item] > 0 ? sum / (itemCounts[item] + damping) : 0)),
    );
  }
  return biases;
}

/** Writes each user's bias, and while their rows are at hand, adds what is left of them to their items' sums. */
function solveUsers({ items, values }: Ratings, offsets: Int32Array, damping: number, biases: Biases): Float64Array {
  const { mean, users: userBiases, items: itemBiases } = biases;
  const sums = new Float64Array(itemBiases.length);
  for (let user = 0; user < userBiases.length; user++) {
    const start = offsets[user];
    const end = offsets[user + 1];
    let sum = 0;
    for (let row = start; row < end; row++) sum += values[row] - mean - itemBiases[items[row]];
    const bias = end > start ? Math.fround(sum / (end - start + damping)) : 0;
    userBiases[user] = bias;
    for (let row = start; row < end; row++) sums[items[row]] += values[row] - mean - bias;
  }
  return sums;
}

/** An index outside the training data has no bias. */
export const biasPrediction = ({ mean, users, items }: Biases, user: number, item: number): number =>
  mean + (users[user] ?? 0) + (items[item] ?? 0);

/** What the biases leave of each rating. */
export function residualsOf({ users, items, values }: Ratings, biases: Biases): Float32Array {
  throwIfHalted();
  const residuals = new Float32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    residuals[row] = values[row] - biases.mean - biases.users[users[row]] - biases.items[items[row]];
  }
  return residuals;
}

/** The root mean square of the residuals: the unit in which a model's defaults hold on any scale. Never 0. */
export function residualSpread({ users, items, values }: Ratings, biases: Biases): number {
  let sum = 0;
  for (let row = 0; row < values.length; row++) {
    sum += (values[row] - biases.mean - biases.users[users[row]] - biases.items[items[row]]) ** 2;
  }
  return Math.sqrt(sum / values.length) || 1;
}

/** The bias of a new user or item. `others` are the biases of the other side; without them it is taken first. */
export function foldInBias(
  { indices, values }: SparseVector,
  mean: number,
  damping: number,
  others?: Float32Array,
): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at] - mean - (others?.[indices[at]] ?? 0);
  return values.length > 0 ? sum / (values.length + damping) : 0;
}
