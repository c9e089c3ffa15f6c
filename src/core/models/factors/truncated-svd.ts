import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { createFactors, gram, multiply } from '../../../kernel/index.ts';
import type { Factors, SparseRows } from '../../../kernel/types.ts';
import { checkpoint, type Job } from '../../job.ts';
import { createRandom } from '../../random.ts';
import { transform } from '../dense.ts';
import type { Dense } from '../model.ts';

/** A ≈ left · diag(singular) · rightᵀ, largest first. Directions beyond A's own rank are zero. */
export interface Svd {
  left: Dense;
  singular: number[];
  right: Dense;
}

const OVERSAMPLING = 10;
/** Squared singular values below this share of the largest are float32 noise. */
const NEGLIGIBLE = 1e-7;

/** For Z with ZᵀZ = W S² Wᵀ: S, and the columns of W as the rows of `axes`. */
function principalAxes(matrix: Factors): { singular: number[]; axes: Dense } {
  const { rank } = matrix;
  const squares = Matrix.from1DArray(rank, rank, gram(matrix));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(squares, { assumeSymmetric: true });
  const descending = realEigenvalues.toReversed();
  return {
    singular: descending.map((square) => (square > NEGLIGIBLE * descending[0] ? Math.sqrt(square) : 0)),
    axes: { values: Float32Array.from(eigenvectorMatrix.flipRows().transpose().to1DArray()), rank },
  };
}

/** The first `count` axes, each times a weight; zeros where there are too few. */
function weighted({ values, rank }: Dense, count: number, weight: (axis: number) => number): Dense {
  const entry = (at: number): number => (at < values.length ? values[at] * weight(Math.floor(at / rank)) : 0);
  return { values: Float32Array.from({ length: count * rank }, (_, at) => entry(at)), rank };
}

/** Randomised subspace iteration (Halko, Martinsson and Tropp) on a sparse matrix, given by rows and by columns. */
export async function truncatedSvd(
  matrix: { byUser: SparseRows; byItem: SparseRows },
  { rank, seed, passes = 8 }: { rank: number; seed: number; passes?: number },
  job: Job,
): Promise<Svd> {
  const { byUser, byItem } = matrix;
  const width = Math.min(rank + OVERSAMPLING, byUser.rows, byItem.rows);
  const left = createFactors(byUser.rows, width);
  const right = createFactors(byItem.rows, width);
  const inverse = (singular: number[]) => (axis: number) => (singular[axis] > 0 ? 1 / singular[axis] : 0);
  const orthonormalise = (factors: Factors): void => {
    const { singular, axes } = principalAxes(factors);
    factors.write(transform({ values: factors.read(), rank: width }, weighted(axes, width, inverse(singular))).values);
  };
  try {
    const random = createRandom(seed);
    left.write(new Float32Array(byUser.rows * width).map(() => random.next() - 0.5));
    for (let pass = 0; pass < passes; pass++) {
      const progress = { label: 'Finding the main directions', fraction: pass / passes };
      await checkpoint(job, progress);
      orthonormalise(left);
      multiply(byItem, left, right);
      await checkpoint(job, progress);
      orthonormalise(right);
      multiply(byUser, right, left);
    }
    const { singular, axes } = principalAxes(left);
    const rotate = (factors: Factors, weight: (axis: number) => number): Dense =>
      transform({ values: factors.read(), rank: width }, weighted(axes, rank, weight));
    return {
      left: rotate(left, inverse(singular)),
      singular: Array.from({ length: rank }, (_, axis) => singular[axis] ?? 0),
      right: rotate(right, (axis) => Number(singular[axis] > 0)),
    };
  } finally {
    left.destroy();
    right.destroy();
  }
}
