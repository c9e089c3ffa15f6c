import { copySparseRows, createFactors, multiply, transpose } from '../../../kernel/index.ts';
import type { Factors, SparseRows } from '../../../kernel/types.ts';
import type { Dense } from '../model.ts';
import type { Features } from './features.ts';

/** Of conjugate gradient, with the diagonal as its preconditioner. */
const STEPS = 16;

export interface Ridge {
  features: Features;
  /** For the first rows of the features, as the weights are. */
  targets: Dense;
  weights: Float32Array;
  lambda: number;
}

/** m + Wᵀf for every row f, where m is the targets' mean and W minimises Σ w ‖t − m − Wᵀf‖² + λ ‖W‖². */
export function ridgePredictions({ features, targets, weights, lambda }: Ridge): Dense {
  const { rank } = targets;
  const { offsets, columns, values } = features.rows;
  const itemCount = offsets.length - 1;
  const mean = weightedMean(targets, weights);
  const weighted = new Float32Array(values.length);
  const diagonal = new Float64Array(features.count).fill(lambda);
  for (let item = 0; item < weights.length; item++) {
    for (let at = offsets[item]; at < offsets[item + 1]; at++) {
      weighted[at] = weights[item] * values[at];
      diagonal[columns[at]] += weighted[at] * values[at];
    }
  }

  const held: (SparseRows | Factors)[] = [];
  const hold = <Block extends SparseRows | Factors>(block: Block): Block => held[held.push(block) - 1] as Block;
  try {
    const byItem = hold(copySparseRows(offsets, columns, values));
    const byFeature = hold(transpose(hold(copySparseRows(offsets, columns, weighted)), features.count));
    const [perItem, perFeature] = [itemCount, features.count].map((rows) => hold(createFactors(rows, rank)));
    const project = (coefficients: Float32Array): void => {
      perFeature.write(coefficients);
      multiply(byItem, perFeature, perItem);
    };
    const gather = (): Float32Array => {
      multiply(byFeature, perItem, perFeature);
      return perFeature.read();
    };
    const centred = new Float32Array(itemCount * rank);
    for (let at = 0; at < targets.values.length; at++) centred[at] = targets.values[at] - mean[at % rank];
    perItem.write(centred);
    const solution = conjugateGradient(gather(), diagonal, lambda, (direction) => {
      project(direction);
      return gather();
    });
    project(solution);
    return { values: perItem.read().map((value, at) => value + mean[at % rank]), rank };
  } finally {
    for (const block of held) block.destroy();
  }
}

function weightedMean({ values, rank }: Dense, weights: Float32Array): Float64Array {
  const sums = new Float64Array(rank);
  for (let row = 0; row < weights.length; row++) {
    for (let k = 0; k < rank; k++) sums[k] += weights[row] * values[row * rank + k];
  }
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return sums.map((sum) => sum / (total || 1));
}

/** Solves (A + λ I) X = `residual`, which it uses up. All columns share A, so they take their steps together. */
function conjugateGradient(
  residual: Float32Array,
  diagonal: Float64Array,
  lambda: number,
  timesA: (direction: Float32Array) => Float32Array,
): Float32Array {
  const { length } = residual;
  const rank = length / diagonal.length;
  const scales = new Float32Array(length).map((_, at) => 1 / diagonal[Math.floor(at / rank)]);
  const solution = new Float32Array(length);
  const direction = new Float32Array(length);
  for (let step = 0, last = Infinity; step < STEPS; step++) {
    let size = 0;
    for (let at = 0; at < length; at++) size += residual[at] * residual[at] * scales[at];
    for (let at = 0, kept = size / last; at < length; at++)
      direction[at] = residual[at] * scales[at] + kept * direction[at];
    last = size;
    const product = timesA(direction);
    let curvature = 0;
    for (let at = 0; at < length; at++) {
      product[at] += lambda * direction[at];
      curvature += direction[at] * product[at];
    }
    if (!(curvature > 0)) break;
    for (let at = 0, stride = size / curvature; at < length; at++) {
      solution[at] += stride * direction[at];
      residual[at] -= stride * product[at];
    }
  }
  return solution;
}
