import type { KernelRows } from './matrices.ts';
import { runtime } from './runtime.ts';
import { addressesOf } from './sparse-products.ts';
import type { SparseRows, TopLists } from './types.ts';

/**
 * The cosine of two rows with n columns in common, shrunk. It is taken over those columns, times
 * (n − 1) / (n − 1 + shrinkage); or with `squares`, over the whole rows, times n / (n + shrinkage).
 */
export interface NearestProblem {
  rows: SparseRows;
  /** The rows that they are compared with, grouped by column. */
  others: SparseRows;
  otherCount: number;
  /** Each other row's sum of squares. */
  squares?: Float64Array;
  /** Row r is other row `firstSelf + r`, and not its own neighbour. */
  firstSelf?: number;
  shrinkage: number;
  keep: number;
}

/** Each column's weighted mean vote, over the first `quorum` that it gets: Σ w v / (Σ w + epsilon). */
export interface PollProblem {
  /** Weights, best first, of the rows of `right`, which hold the votes. With `lists` it is the other way round. */
  left: SparseRows;
  right: SparseRows;
  /** The square `right`, transposed: each column's weights, best first. */
  lists?: SparseRows;
  columnCount: number;
  quorum: number;
  epsilon: number;
}

/** About the cost of all the scattered sums in left × right, if the longer rows of `right` are the more often read. */
function spreadCost(left: KernelRows, right: KernelRows): number {
  return 8 * left.entries * Math.sqrt((right.longest * right.entries) / Math.max(1, right.rows));
}

function checkShapes(left: SparseRows, right: SparseRows, columnCount: number): void {
  if ((left as KernelRows).columnCount > right.rows || (right as KernelRows).columnCount > columnCount) {
    throw new RangeError('The shapes of the matrices do not match.');
  }
}

/** Each row's most similar other rows, best first, and only those above 0. */
export function nearestRows(problem: NearestProblem): TopLists {
  const { others, otherCount, squares, firstSelf = otherCount, shrinkage, keep: n } = problem;
  checkShapes(problem.rows, others, Math.min(otherCount, squares?.length ?? otherCount));
  const { rows } = problem.rows;
  const kernel = runtime();
  const { heap } = kernel;
  return kernel.borrow(({ allocate, upload }) => {
    const uploadDoubles = ({ buffer, byteOffset, length }: Float64Array): number =>
      upload(new Int32Array(buffer, byteOffset, 2 * length));
    const [items, scores, lengths] = [rows * n, rows * n, rows].map((length) => allocate(4 * length));
    const fields = Int32Array.of(
      ...[problem.rows, others].flatMap(addressesOf),
      ...[otherCount, squares ? uploadDoubles(squares) : 0, firstSelf, n, items, scores, lengths],
    );
    const cost = spreadCost(problem.rows as KernelRows, others as KernelRows) + 400 * rows * n;
    const work = { rows, scratchBytes: kernel.exports.nearestBytes(otherCount), cost };
    kernel.run('nearestRows', work, upload(fields), uploadDoubles(Float64Array.of(shrinkage)));
    return {
      n,
      items: heap.integers(items, rows * n).slice(),
      scores: heap.floats(scores, rows * n).slice(),
      lengths: heap.integers(lengths, rows).slice(),
    };
  });
}

/** One row of `columnCount` means for each row of `left`. */
export function pollRows({ left, right, lists, columnCount, quorum, epsilon }: PollProblem): Float32Array {
  checkShapes(left, right, columnCount);
  if (lists) checkShapes(lists, right, lists.rows === columnCount && right.rows === columnCount ? columnCount : -1);
  const { rows } = left;
  const kernel = runtime();
  return kernel.borrow(({ allocate, upload }) => {
    const out = allocate(4 * rows * columnCount);
    const fields = Int32Array.of(
      ...[left, right].flatMap(addressesOf),
      ...(lists ? addressesOf(lists) : [0, 0, 0]),
      ...[columnCount, quorum, out, ...new Int32Array(Float32Array.of(epsilon).buffer)],
    );
    const cost = spreadCost(left as KernelRows, right as KernelRows) + 20 * rows * columnCount;
    kernel.run('pollRows', { rows, scratchBytes: 20 * columnCount, cost }, upload(fields));
    return kernel.heap.floats(out, rows * columnCount).slice();
  });
}
