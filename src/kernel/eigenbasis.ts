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

function transform(factors: KernelFactors, square: number, out: KernelFactors): void {
  const { rows, rank } = factors;
  const work = { rows, scratchBytes: runtime().exports.layOut(0, rank, 0), cost: rows * rank * rank };
  runtime().run('transformRows', work, rank, factors.address, square, out.address);
}

/** Calls `solve` with `fixed` in the eigenbasis, and turns what it leaves in `out` back. */
export function inEigenbasis(
  fixed: KernelFactors,
  out: KernelFactors,
  solve: (rotated: KernelFactors, eigenvalues: Float32Array) => void,
): void {
  const { rank, stride } = fixed;
  const kernel = runtime();
  const product = gram(fixed);
  // Scaled to entries of at most 1, so that their squares neither overflow nor vanish.
  const scale = product.reduce((most, entry) => Math.max(most, entry), 1e-30);
  const rotated = new KernelFactors(fixed.rows, rank);
  try {
    kernel.borrow(({ allocate, upload }) => {
      const [vectorsAt, valuesAt] = [allocate(4 * rank * stride), allocate(4 * rank)];
      const matrix = padSquare(
        product.map((entry) => entry / scale),
        rank,
      );
      kernel.exports.diagonalise(upload(matrix), vectorsAt, valuesAt, rank);
      const vectors = kernel.heap.floats(vectorsAt, rank * stride);
      const transposed = product.map((_, at) => vectors[(at % rank) * stride + Math.floor(at / rank)]);
      transform(fixed, upload(padSquare(transposed, rank)), rotated);
      solve(
        rotated,
        kernel.heap.floats(valuesAt, rank).map((value) => value * scale),
      );
      transform(out, vectorsAt, out);
    });
  } finally {
    rotated.destroy();
  }
}
