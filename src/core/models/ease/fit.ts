import { copySparseRows, withRidgeInverse } from '../../../kernel/index.ts';
import type { RidgeInverse } from '../../../kernel/inverse.ts';
import { formatCount } from '../../format.ts';
import { checkpoint, type Job } from '../../job.ts';
import { denseWeights, itemWeightsModel } from '../item-weights/model.ts';
import { historiesOf, strengthState, strengthsOf } from '../item-weights/strengths.ts';
import type { Model, ModelFamily, ModelState } from '../model.ts';
import type { Sparse } from '../neighbours/sparse.ts';
import { finished } from '../one-step.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';

const TILE = 64;

/** The items with the most rows, in ascending order. */
const mostUsed = (counts: Int32Array, most: number): Int32Array =>
  counts
    .map((_, item) => item)
    .filter((item) => counts[item] > 0)
    .sort((a, b) => counts[b] - counts[a] || a - b)
    .slice(0, most)
    .sort();

/** Column k of the result is column `kept[k]`. */
function keepColumns({ offsets, columns, values }: Sparse, kept: Int32Array, columnCount: number): Sparse {
  const placeOf = new Int32Array(columnCount).fill(-1);
  for (const [place, column] of kept.entries()) placeOf[column] = place;
  const result = { offsets: new Int32Array(offsets.length), columns: columns.slice(), values: values.slice() };
  let count = 0;
  for (let row = 1; row < offsets.length; row++) {
    for (let at = offsets[row - 1]; at < offsets[row]; at++) {
      if (placeOf[columns[at]] < 0) continue;
      result.columns[count] = placeOf[columns[at]];
      result.values[count++] = values[at];
    }
    result.offsets[row] = count;
  }
  return { ...result, columns: result.columns.subarray(0, count), values: result.values.subarray(0, count) };
}

/** With P the inverse, B(i, j) = −P(i, j) / P(j, j), and B(j, j) = 0. */
async function weightsOf({ view }: RidgeInverse, size: number, job: Job): Promise<Float32Array> {
  const weights = new Float32Array(size * size);
  const whole = view();
  const scales = new Float32Array(size).map((_, j) => -1 / whole.upper[j * whole.stride + j]);
  for (let top = 0; top < size; top += TILE) {
    await checkpoint(job);
    const { upper, stride } = view();
    // In tiles, as the lower triangle is written down its columns.
    for (let left = top; left < size; left += TILE) {
      for (let i = top; i < Math.min(size, top + TILE); i++) {
        for (let j = Math.max(left, i + 1), end = Math.min(size, left + TILE); j < end; j++) {
          const entry = upper[i * stride + j];
          weights[i * size + j] = entry * scales[j];
          weights[j * size + i] = entry * scales[i];
        }
      }
    }
  }
  return weights;
}

function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
  const items = state.arrays['items.kept'] as Int32Array;
  const matrix = { values: state.arrays['items.weights'] as Float32Array, rank: items.length };
  const weights = denseWeights(matrix, items, set.itemCounts.length);
  const used = set.itemCounts.filter((count) => count > 0).length;
  const notes = [
    `EASE keeps to the ${formatCount(items.length)} most used of ${formatCount(used)} items, and gives the rest a score of 0. Raise max-items to take in more.`,
  ];
  return {
    ...itemWeightsModel(settings, state, set, weights, historiesOf(set, settings, state)),
    ...(items.length < used && { notes }),
  };
}

/** Steck's EASE: minimises ‖X − X B‖² + λ ‖B‖² over item-to-item weights B with a zero diagonal. */
export const ease: ModelFamily = {
  restore,
  async start(set, settings, _seed, job) {
    const { lambda, maxItems } = paramsIn(settings);
    const read = strengthState(set, settings);
    const items = mostUsed(set.itemCounts, maxItems);
    const { offsets, columns, values } = keepColumns(strengthsOf(set, settings, read), items, set.itemCounts.length);
    const rows = copySparseRows(offsets, columns, values);
    const pause = (fraction: number): Promise<void> => checkpoint(job, { label: 'Solving EASE', fraction });
    const weights = await withRidgeInverse(rows, items.length, lambda, pause, (inverse) =>
      weightsOf(inverse, items.length, job),
    ).finally(() => rows.destroy());
    const arrays = { ...read.arrays, 'items.kept': items, 'items.weights': weights };
    return finished(restore(settings, { ...read, arrays }, set));
  },
};
