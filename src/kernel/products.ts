import { fitting, type KernelFactors } from './matrices.ts';
import { runtime } from './runtime.ts';
import type { Factors, SparseRows } from './types.ts';

/** Fixed, so that the order of the sums does not depend on the number of threads. */
const GRAM_PARTS = 8;

export function gram(factors: Factors): Float64Array {
  const { rows, rank, address } = factors as KernelFactors;
  const kernel = runtime();
  const partRows = Math.max(256, Math.ceil(rows / GRAM_PARTS));
  const count = Math.ceil(rows / partRows);
  const work = { rows: count, scratchBytes: kernel.exports.layOut(0, rank, 0), cost: (rows * rank * rank) / 2 };
  return kernel.borrow(({ allocate }) => {
    const partsAt = allocate(8 * count * rank * rank);
    kernel.run('gramParts', work, rank, address, rows, partRows, partsAt);
    const parts = new Float64Array(kernel.heap.memory.buffer, partsAt, count * rank * rank);
    const result = new Float64Array(rank * rank);
    for (let i = 0; i < rank; i++) {
      for (let j = i; j < rank; j++) {
        let sum = 0;
        for (let at = i * rank + j; at < parts.length; at += rank * rank) sum += parts[at];
        result[i * rank + j] = sum;
        result[j * rank + i] = sum;
      }
    }
    return result;
  });
}

export function multiply(ratings: SparseRows, dense: Factors, out: Factors, pattern = false): void {
  const [sparse, { address, rank }, target] = fitting(ratings, dense, out);
  const { rows, longest, entries } = sparse;
  const kernel = runtime();
  const work = { rows, scratchBytes: kernel.exports.layOut(0, rank, longest), cost: entries * rank };
  const matrix = [sparse.address, sparse.columnsAddress, pattern ? 0 : sparse.valuesAddress];
  kernel.run('multiplyRows', work, rank, longest, ...matrix, address, target.address);
}

/** Σ (value − left[row] · right[column])², over the entries. */
export function squaredError(ratings: SparseRows, left: Factors, right: Factors): number {
  const [sparse, { address, stride }, own] = fitting(ratings, right, left);
  const { rows, entries } = sparse;
  const kernel = runtime();
  return kernel.borrow(({ allocate }) => {
    const out = allocate(8 * rows);
    const matrix = [sparse.address, sparse.columnsAddress, sparse.valuesAddress];
    const work = { rows, scratchBytes: 0, cost: entries * stride };
    kernel.run('squaredErrors', work, 4 * stride, ...matrix, own.address, address, out);
    return new Float64Array(kernel.heap.memory.buffer, out, rows).reduce((sum, part) => sum + part, 0);
  });
}

/** Σ weight × row, in float64. The rows are `width` long, and `parts` hold one or more of them each. */
export function weightedSum(parts: readonly Float32Array[], weights: ArrayLike<number>, width: number): Float64Array {
  const kernel = runtime();
  const rows = 4 * Math.ceil(weights.length / 4);
  return kernel.borrow(({ allocate }) => {
    const [out, weightsAt, table] = [8 * (width + 1), 8 * rows, 4 * (rows * width + 1)].map(allocate);
    const { buffer } = kernel.heap.memory;
    new Float64Array(buffer, weightsAt, rows).set(weights);
    const floats = kernel.heap.floats(table, rows * width);
    for (let part = 0, at = 0; part < parts.length; at += parts[part++].length) floats.set(parts[part], at);
    kernel.exports.addRows(out, table, weightsAt, rows, 4 * width);
    return new Float64Array(buffer, out, width).slice();
  });
}
