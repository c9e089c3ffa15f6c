// Implicit ALS adds YᵀY to every row's system, which rules out the dual solver. In the basis of its eigenvectors YᵀY
// is diagonal, and the dual solver applies again. On sparse data that is several times as fast.
import { KernelFactors, type KernelRows, padSquare } from './matrices.ts';
import { gram } from './products.ts';
import { runtime } from './runtime.ts';

/** Weighs the factorisations saved against the rotations and the eigenvectors, in units of rank² multiplications. */
export function paysToRotate(ratings: KernelRows, { rows, rank }: KernelFactors): boolean {
  const { offsets } = ratings.view();
  let short = 0;
  for (let row = 0; row < ratings.rows; row++) if (2 * (offsets[row + 1] - offsets[row]) <= rank) short++;
  return rank >= 8 && short * (4 + rank / 6) > 2 * (rows + ratings.rows) + 100 * rank;
}

/** out = factors × square, whose rows are padded as the factors' are. */
export function transform(factors: KernelFactors, square: Float32Array, out: KernelFactors): void {
  const { rows, rank } = factors;
  const kernel = runtime();
  const work = { rows, scratchBytes: kernel.exports.layOut(0, rank, 0), cost: rows * rank * rank };
  kernel.borrow(({ upload }) => kernel.run('transformRows', work, rank, factors.address, upload(square), out.address));
}

/** The eigenvectors of a symmetric matrix, one in each row, and its eigenvalues. */
export function diagonalise(matrix: Float64Array, rank: number): { vectors: Float32Array; values: Float32Array } {
  const kernel = runtime();
  // Scaled to entries of at most 1, so that their squares neither overflow nor vanish.
  let scale = 1e-30;
  for (let j = 0; j < rank; j++) scale = Math.max(scale, matrix[j * rank + j]);
  const padded = padSquare(matrix, rank, 1 / scale);
  const stride = Math.sqrt(padded.length);
  return kernel.borrow(({ allocate, upload }) => {
    const [vectorsAt, valuesAt] = [allocate(4 * rank * stride), allocate(4 * rank)];
    kernel.exports.diagonalise(upload(padded), vectorsAt, valuesAt, rank);
    return {
      vectors: kernel.heap.floats(vectorsAt, rank * stride).slice(),
      values: kernel.heap.floats(valuesAt, rank).map((value) => value * scale),
    };
  });
}

/** The matrix that takes a row, scaled entry by entry, to its coordinates along `vectors`. */
export function coordinatesAlong(vectors: Float32Array, scales: Float64Array): Float32Array {
  const rank = scales.length;
  const stride = vectors.length / rank;
  const square = new Float32Array(vectors.length);
  for (let i = 0; i < rank; i++) {
    for (let j = 0; j < rank; j++) square[j * stride + i] = scales[j] * vectors[i * stride + j];
  }
  return square;
}

/** Calls `solve` with `fixed` in the eigenbasis, and turns what it leaves in `out` back. */
export function inEigenbasis(
  fixed: KernelFactors,
  out: KernelFactors,
  solve: (rotated: KernelFactors, eigenvalues: Float32Array) => void,
): void {
  const { vectors, values } = diagonalise(gram(fixed), fixed.rank);
  const rotated = new KernelFactors(fixed.rows, fixed.rank);
  try {
    transform(fixed, coordinatesAlong(vectors, new Float64Array(fixed.rank).fill(1)), rotated);
    solve(rotated, values);
    transform(out, vectors, out);
  } finally {
    rotated.destroy();
  }
}
