import { itemWeightsModel, sparseWeights } from '../item-weights/model.ts';
import { historiesOf, strengthState, strengthsOf } from '../item-weights/strengths.ts';
import { strongestProducts } from '../item-weights/strongest.ts';
import type { Model, ModelFamily, ModelState } from '../model.ts';
import { type Sparse, transpose } from '../neighbours/sparse.ts';
import { finished } from '../one-step.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';

function rowSums({ offsets, values }: Sparse): Float64Array {
  const sums = new Float64Array(offsets.length - 1);
  for (let row = 0; row < sums.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) sums[row] += values[at];
  }
  return sums;
}

/** The chance of each step from a row, to the power alpha, times a number for the column that it reaches. */
function steps(edges: Sparse, alpha: number, perColumn?: Float64Array): Sparse {
  const { offsets, columns, values } = edges;
  const sums = rowSums(edges);
  const chances = new Float32Array(values.length);
  for (let row = 0, value = 0, power = 0; row < sums.length; row++) {
    const share = sums[row] ** -alpha;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      // Powers are slow, and values repeat.
      if (values[at] !== value) power = values[at] ** alpha;
      value = values[at];
      if (value > 0) chances[at] = power * share * (perColumn ? perColumn[columns[at]] : 1);
    }
  }
  return { offsets, columns, values: chances };
}

function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
  const { 'weights.offsets': offsets, 'weights.columns': columns, 'weights.values': values } = state.arrays;
  const weights = sparseWeights({ offsets, columns, values } as Sparse);
  return itemWeightsModel(settings, state, set, weights, historiesOf(set, settings, state));
}

/** Paudel and others: W(i, j) = Σ P(i → u)^α P(u → j)^α / popularity(j)^β over users u, each row cut to its strongest. */
export const rp3beta: ModelFamily = {
  restore,
  async start(set, settings, _seed, job) {
    const { alpha, beta, neighbours } = paramsIn(settings);
    const read = strengthState(set, settings);
    const strengths = strengthsOf(set, settings, read);
    const byUser = { ...strengths, values: strengths.values.map((value) => Math.max(0, value)) };
    const byItem = transpose(byUser, set.itemCounts.length);
    const discounts = rowSums(byItem).map((popularity) => Math.max(1, popularity) ** -beta);
    const { offsets, columns, values } = await strongestProducts(
      steps(byItem, alpha),
      steps(byUser, alpha, discounts),
      { keep: neighbours, label: 'Walking from each item' },
      job,
    );
    const arrays = { ...read.arrays, 'weights.offsets': offsets, 'weights.columns': columns, 'weights.values': values };
    return finished(restore(settings, { ...read, arrays }, set));
  },
};
