import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dotRow, rowOf } from '../models/dense.ts';
import type { Dense } from '../models/model.ts';

export interface Pca {
  mean: Float64Array;
  /** Unit vectors, one a row, the direction of most variance first. */
  directions: Dense;
  /** The share of the variance along each direction. All 0 where the rows do not differ. */
  shares: number[];
}

/** The principal directions of the given rows: the eigenvectors of their covariance. */
export function principalDirections(factors: Dense, rows: ArrayLike<number> & Iterable<number>): Pca {
  const { rank } = factors;
  const mean = new Float64Array(rank);
  for (const row of rows) for (let k = 0; k < rank; k++) mean[k] += factors.values[row * rank + k] / rows.length;

  // Summed here, so that ml-matrix is handed rank × rank numbers however many rows there are.
  const sums = new Float64Array(rank * rank);
  const centred = new Float64Array(rank);
  for (const row of rows) {
    for (let i = 0; i < rank; i++) {
      centred[i] = factors.values[row * rank + i] - mean[i];
      for (let j = 0; j <= i; j++) sums[i * rank + j] += centred[i] * centred[j];
    }
  }
  const scatter = Matrix.zeros(rank, rank);
  for (let i = 0; i < rank; i++) {
    for (let j = 0; j <= i; j++) scatter.set(i, j, sums[i * rank + j]).set(j, i, sums[i * rank + j]);
  }

  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scatter, { assumeSymmetric: true });
  const order = [...realEigenvalues.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]);
  const total = scatter.trace();
  return {
    mean,
    directions: { rank, values: Float32Array.from(order.flatMap((k) => signed(eigenvectorMatrix.getColumn(k)))) },
    shares: order.map((k) => (total > 0 ? Math.max(0, realEigenvalues[k]) / total : 0)),
  };
}

/** A direction and its opposite are the same axis; the one whose largest entry is positive stands for both. */
function signed(direction: number[]): number[] {
  const largest = direction.reduce((best, value) => (Math.abs(value) > Math.abs(best) ? value : best), 0);
  return largest < 0 ? direction.map((value) => -value) : direction;
}

/** Every row's place along one direction; 0 along a direction that the factors do not have. */
export function project({ mean, directions }: Pca, factors: Dense, direction: number): Float32Array {
  const places = new Float32Array(factors.values.length / factors.rank);
  if (direction >= directions.rank) return places;
  const axis = rowOf(directions, direction);
  const origin = dotRow(directions, direction, mean);
  return places.map((_, row) => dotRow(factors, row, axis) - origin);
}
