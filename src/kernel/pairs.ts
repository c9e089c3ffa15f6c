import { runtime, type ScratchAllocator } from './runtime.ts';
import type { Dense } from './types.ts';

/** Pairs are copied into the kernel's memory this many at a time. */
const BATCH = 1 << 21;
/** Copying a whole matrix is quicker than picking rows out of it, unless it has this many for each one picked. */
const SPARSE_PICKING = 4;

export function dotPairs(left: Dense, right: Dense, leftRows: Int32Array, rightRows: Int32Array): Float32Array {
  const { rank } = left;
  const kernel = runtime();
  const result = new Float32Array(leftRows.length);
  for (let first = 0; first < result.length && rank > 0; first += BATCH) {
    const count = Math.min(BATCH, result.length - first);
    kernel.borrow((lender) => {
      const a = uploadSide(left, leftRows.subarray(first, first + count), lender);
      const b = uploadSide(right, rightRows.subarray(first, first + count), lender);
      const out = lender.allocate(4 * count);
      kernel.run(
        'dotQuads',
        { rows: Math.ceil(count / 4), scratchBytes: 0, cost: count * rank },
        rank,
        ...a,
        ...b,
        out,
      );
      result.set(kernel.heap.floats(out, count), first);
    });
  }
  return result;
}

/** The matrix, its number of rows and the indices, as assembly/pairs.ts takes them. */
function uploadSide({ values, rank }: Dense, indices: Int32Array, lender: ScratchAllocator): number[] {
  const picks = values.length > SPARSE_PICKING * indices.length * rank;
  const length = picks ? indices.length * rank : values.length;
  const address = lender.allocate(4 * (length + rank));
  const copy = runtime().heap.floats(address, length + rank);
  copy.fill(Number.NaN, length);
  if (!picks) {
    copy.set(values);
    return [address, length / rank, lender.upload(indices)];
  }
  for (let pair = 0; pair < indices.length; pair++) {
    for (let k = 0; k < rank; k++) copy[pair * rank + k] = values[indices[pair] * rank + k];
  }
  return [address, indices.length, lender.upload(indices.map((_, pair) => pair))];
}
