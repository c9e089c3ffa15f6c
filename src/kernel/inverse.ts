import { transpose } from './grouping.ts';
import { runtime } from './runtime.ts';
import { addressesOf } from './sparse-products.ts';
import type { SparseRows } from './types.ts';

// As in assembly/inverse.ts.
const BLOCK = 64;
const STRIP_COLUMNS = 8;
const GROUP_ROWS = 32;

/** Rows of XᵀX that are summed between two pauses. */
const GRAM_ROWS = 256;
/**
 * Lambda is raised to this share of the largest entry of XᵀX. No pivot is below lambda, so none then cancels to less
 * than the 1/4096 of itself at which the Cholesky factor gives up.
 */
const LEAST_LAMBDA = 1 / 2000;

export interface RidgeInverse {
  /** The one that was used. */
  lambda: number;
  /** Entry (i, j) of −λ (XᵀX + λ I)⁻¹ is `upper[i × stride + j]`, for j ≥ i. A window, like `Factors.view()`. */
  view(): { upper: Float32Array; stride: number };
}

/**
 * Inverts XᵀX + λ I, for an X with so many columns, ascending in each row. `pause` is awaited between steps, with the
 * share that is done, and may throw. The inverse lasts for as long as `use` runs.
 */
export async function withRidgeInverse<Result>(
  rows: SparseRows,
  columnCount: number,
  asked: number,
  pause: (fraction: number) => Promise<void>,
  use: (inverse: RidgeInverse) => Promise<Result>,
): Promise<Result> {
  const kernel = runtime();
  const { heap, exports } = kernel;
  const size = BLOCK * Math.ceil(columnCount / BLOCK);
  const pitch = exports.pitchOf(size);
  const columns = transpose(rows, columnCount);
  const blocks: number[] = [];
  const allocate = (bytes: number): number => blocks[blocks.push(heap.allocate(bytes)) - 1];
  const struct = (...fields: number[]): number => {
    const address = allocate(4 * fields.length);
    heap.integers(address, fields.length).set(fields);
    return address;
  };
  try {
    const matrix = allocate(size * pitch);
    const view: RidgeInverse['view'] = () => ({ upper: heap.floats(matrix, (size * pitch) / 4), stride: pitch / 4 });
    const product = struct(...addressesOf(columns), ...addressesOf(rows));
    const costPerRow = (8 * columns.entries ** 2) / (rows.rows * columnCount || 1);
    for (let first = 0; first < columnCount; first += GRAM_ROWS) {
      await pause(0);
      const count = Math.min(GRAM_ROWS, columnCount - first);
      const work = { rows: count, scratchBytes: 0, cost: count * costPerRow };
      kernel.run('upperProducts', work, first, product, matrix, pitch);
    }
    const lambda = normalise(view(), size, asked);
    const sweep = struct(size, matrix, allocate(BLOCK * pitch), allocate(4 * BLOCK * size), allocate(8 * BLOCK));
    for (let first = 0; first < size; first += BLOCK) {
      await pause(first / size);
      if (!exports.factorPivot(sweep, first)) throw new RangeError('The matrix is too near to singular.');
      const strips = { rows: size / STRIP_COLUMNS, scratchBytes: 0, cost: size * BLOCK * BLOCK };
      kernel.run('solvePanel', strips, sweep, first);
      kernel.run('subtractPanel', { rows: size / GROUP_ROWS, scratchBytes: 0, cost: (size * size * BLOCK) / 2 }, sweep);
    }
    return await use({ lambda, view });
  } finally {
    columns.destroy();
    for (const block of blocks) heap.release(block);
  }
}

/** G becomes G / λ + I, whose numbers suit float32 whatever the units. Returns λ. */
function normalise({ upper, stride }: ReturnType<RidgeInverse['view']>, size: number, asked: number): number {
  let lambda = asked;
  for (let i = 0; i < size; i++) lambda = Math.max(lambda, LEAST_LAMBDA * upper[i * stride + i]);
  const scale = lambda > 0 ? 1 / lambda : 0;
  for (let i = 0; i < size; i++) {
    for (let at = i * stride + i, end = i * stride + size; at < end; at++) upper[at] *= scale;
    upper[i * stride + i] += 1;
  }
  return lambda;
}
