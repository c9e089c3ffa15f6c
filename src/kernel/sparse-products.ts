import type { KernelFactors, KernelRows } from './matrices.ts';
import { runtime } from './runtime.ts';
import type { Factors, SeenItems, SparseRows, TopLists } from './types.ts';

/** The best entries of each row of left × right. */
export interface TopProblem {
  left: SparseRows;
  /** Column k of a dense right side is column `columns[k]` of the product. */
  right: SparseRows | { dense: Factors; columns: Int32Array };
  /** One flag for each column of the product: whether it may be listed. */
  allowed: Uint8Array;
  /** The columns that each row of `left` leaves out. */
  hidden: SeenItems;
  n: number;
  /** Lists only what is above 0. */
  positive?: boolean;
  /** A sum of m terms is multiplied by m / (m + shrinkage). For a sparse right side only. */
  shrinkage?: number;
}

/** The first fields of `Product` in assembly/sparse-products.ts: one sparse matrix. */
export const addressesOf = (rows: SparseRows): number[] => {
  const { address, columnsAddress, valuesAddress } = rows as KernelRows;
  return [address, columnsAddress, valuesAddress];
};

/** The compiled code checks nothing. */
function checkShapes({ left, right, allowed, hidden }: TopProblem): void {
  const isInside = (column: number): boolean => column >= 0 && column < allowed.length;
  const fits =
    'dense' in right
      ? (left as KernelRows).columnCount <= right.dense.rows &&
        right.columns.length === right.dense.rank &&
        right.columns.every(isInside)
      : (left as KernelRows).columnCount <= right.rows && (right as KernelRows).columnCount <= allowed.length;
  if (!fits || hidden.offsets.length !== left.rows + 1 || !hidden.items.every(isInside)) {
    throw new RangeError('The shapes of the matrices do not match.');
  }
}

export function topProducts(problem: TopProblem): TopLists {
  checkShapes(problem);
  const { left, right, allowed, hidden, n, positive, shrinkage = 0 } = problem;
  const { rows, entries } = left as KernelRows;
  const kernel = runtime();
  const start = new Float32Array(4 * Math.ceil(allowed.length / 4));
  for (let column = 0; column < start.length; column++) if (!allowed[column]) start[column] = -Infinity;
  return kernel.borrow(({ allocate, upload }) => {
    const [items, scores, lengths] = [rows * n, rows * n, rows].map((length) => allocate(4 * length));
    const fields = Int32Array.of(
      ...addressesOf(left),
      ...('dense' in right
        ? [0, upload(right.columns), (right.dense as KernelFactors).address, right.columns.length]
        : [...addressesOf(right), 0]),
      start.byteLength,
      ...[start, hidden.offsets, hidden.items].map(upload),
      ...new Int32Array(Float32Array.of(positive ? 0 : -Infinity, shrinkage).buffer),
      ...[n, items, scores, lengths],
    );
    // A scattered sum takes about as long as eight products in a row.
    const perEntry = 'dense' in right ? right.columns.length : (8 * (right as KernelRows).entries) / (right.rows || 1);
    const work = {
      rows,
      scratchBytes: 2 * start.byteLength,
      cost: entries * perEntry + rows * (start.length + 400 * n),
    };
    if (n > 0 && rows > 0) kernel.run('topProducts', work, upload(fields));
    return {
      n,
      items: kernel.heap.integers(items, rows * n).slice(),
      scores: kernel.heap.floats(scores, rows * n).slice(),
      lengths: kernel.heap.integers(lengths, rows).slice(),
    };
  });
}
