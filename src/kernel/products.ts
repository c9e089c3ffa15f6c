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
