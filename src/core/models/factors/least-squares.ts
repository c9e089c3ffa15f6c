import { dotRow, rowOf } from '../dense.ts';
import type { Dense } from '../model.ts';
import { cholesky, solveCholesky, solveNonnegative } from './cholesky.ts';

/** One row's half of an ALS step: (P + Σ w y yᵀ) x = p + Σ t y, over the rows y of `design` that `indices` names. */
export interface RowSystem {
  design: Dense;
  indices: Int32Array;
  /** w; 1 if absent. */
  weights?: ArrayLike<number>;
  /** t */
  targets: ArrayLike<number>;
  /** P, rank × rank. */
  penalty: Float64Array;
  /** p; 0 if absent. */
  pull?: Float64Array;
  nonnegative?: boolean;
}

export interface RowSolution {
  x: Float64Array;
  /** What each rating adds to x · direction: t yᵀ A⁻¹ direction, with A the left side. */
  shares(direction: Float32Array): Float64Array;
  /** What p adds to x · direction. */
  pulled(direction: Float32Array): number;
  /** directionᵀ A⁻¹ direction: the variance of x · direction, where A is a precision. */
  variance(direction: Float32Array): number;
}

/** `start` (or zeros) with `amount(k)` added along the diagonal. */
export function plusDiagonal(size: number, amount: (k: number) => number, start?: Float64Array): Float64Array {
  const matrix = start?.slice() ?? new Float64Array(size * size);
  for (let k = 0; k < size; k++) matrix[k * size + k] += amount(k);
  return matrix;
}

export function solveRow({ design, indices, weights, targets, penalty, pull, nonnegative }: RowSystem): RowSolution {
  const { rank } = design;
  const left = penalty.slice();
  const right = pull?.slice() ?? new Float64Array(rank);
  indices.forEach((index, at) => {
    const y = rowOf(design, index);
    for (let i = 0; i < rank; i++) {
      right[i] += targets[at] * y[i];
      const weighted = (weights?.[at] ?? 1) * y[i];
      for (let j = 0; j <= i; j++) left[i * rank + j] += weighted * y[j];
    }
  });
  // Under x ≥ 0, the dimensions above zero solve the unconstrained system among themselves.
  const bounded = nonnegative ? solveNonnegative(left, right) : undefined;
  const lower = cholesky(left, rank, bounded && ((k) => bounded[k] === 0));
  return {
    x: bounded ?? solveCholesky(lower, right),
    shares(direction) {
      const z = solveCholesky(lower, direction);
      return Float64Array.from(indices, (index, at) => targets[at] * dotRow(design, index, z));
    },
    pulled: (direction) => (pull ? dotRow({ values: direction, rank }, 0, solveCholesky(lower, pull)) : 0),
    variance: (direction) => dotRow({ values: direction, rank }, 0, solveCholesky(lower, direction)),
  };
}
