import { createFactors, dotPairs } from '../../kernel/index.ts';
import type { Factors } from '../../kernel/types.ts';
import type { Dense } from './model.ts';

export const rowOf = ({ values, rank }: Dense, row: number): Float32Array =>
  values.subarray(row * rank, (row + 1) * rank);

/** A copy of a kernel matrix, or of its first `rank` columns. */
export function denseOf(factors: Factors, rank = factors.rank): Dense {
  if (rank === factors.rank) return { values: factors.read(), rank };
  const values = new Float32Array(factors.rows * rank);
  const view = factors.view();
  for (let row = 0; row < factors.rows; row++) {
    for (let k = 0; k < rank; k++) values[row * rank + k] = view[row * factors.stride + k];
  }
  return { values, rank };
}

/** The dot product of a matrix's row with the start of a vector. */
export function dotRow({ values, rank }: Dense, row: number, vector: Float32Array | Float64Array): number {
  let sum = 0;
  for (let k = 0, at = row * rank; k < rank; k++, at++) sum += values[at] * vector[k];
  return sum;
}

/** `dotRow` for every row. Four at a time, so that no sum waits for the one before. */
export function dotRows(matrix: Dense, vector: Float32Array, out: Float64Array): void {
  const { values, rank } = matrix;
  let row = 0;
  for (; row + 4 <= out.length; row += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let k = 0, at = row * rank; k < rank; k++, at++) {
      const factor = vector[k];
      a += values[at] * factor;
      b += values[at + rank] * factor;
      c += values[at + 2 * rank] * factor;
      d += values[at + 3 * rank] * factor;
    }
    out[row] = a;
    out[row + 1] = b;
    out[row + 2] = c;
    out[row + 3] = d;
  }
  for (; row < out.length; row++) out[row] = dotRow(matrix, row, vector);
}

/** The matrix with more columns, each one a constant or a value for every row. */
export function withColumns({ values, rank }: Dense, rows: number, columns: (number | Float32Array)[]): Dense {
  const width = rank + columns.length;
  const wider = new Float32Array(rows * width);
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < rank; k++) wider[row * width + k] = values[row * rank + k];
  }
  columns.forEach((column, k) => {
    for (let row = 0; row < rows; row++)
      wider[row * width + rank + k] = typeof column === 'number' ? column : column[row];
  });
  return { values: wider, rank: width };
}

/** Runs `use` on a temporary copy of the matrix in the kernel's memory. */
export function inKernel<T>({ values, rank }: Dense, use: (factors: Factors) => T): T {
  const factors = createFactors(values.length / rank, rank);
  try {
    factors.write(values);
    return use(factors);
  } finally {
    factors.destroy();
  }
}

const BLOCK_PRODUCTS = 1 << 16;

/** matrix · axesᵀ: each row's dot product with each of the axes. */
export function transform(matrix: Dense, axes: Dense): Dense {
  const { rank } = matrix;
  const count = axes.values.length / rank;
  const rows = matrix.values.length / rank;
  const blockRows = Math.min(rows, Math.ceil(BLOCK_PRODUCTS / count));
  const rowOfPair = new Int32Array(blockRows * count).map((_, pair) => pair / count);
  const axisOfPair = rowOfPair.map((_, pair) => pair % count);
  const values = new Float32Array(rows * count);
  for (let start = 0; start < rows; start += blockRows) {
    const block = { values: matrix.values.subarray(start * rank, (start + blockRows) * rank), rank };
    const pairs = (block.values.length / rank) * count;
    values.set(dotPairs(block, axes, rowOfPair.subarray(0, pairs), axisOfPair.subarray(0, pairs)), start * count);
  }
  return { values, rank: count };
}

export const scaleColumns = ({ values, rank }: Dense, weights: ArrayLike<number>): Dense => ({
  values: values.map((value, at) => value * weights[at % rank]),
  rank,
});

/** Σ weight × row, over the rows that `indices` names. */
export function sumRows(matrix: Dense, indices: Int32Array, weight: (at: number) => number): Float32Array {
  const { values, rank } = matrix;
  const sum = new Float64Array(rank);
  indices.forEach((row, at) => {
    const amount = weight(at);
    for (let k = 0; k < rank; k++) sum[k] += amount * values[row * rank + k];
  });
  return Float32Array.from(sum);
}
