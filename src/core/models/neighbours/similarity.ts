import { copySparseRows, nearestRows } from '../../../kernel/index.ts';
import type { NearestProblem } from '../../../kernel/neighbours.ts';
import { checkpoint, type Job } from '../../job.ts';
import { withRows } from '../item-weights/model.ts';
import type { SparseVector, TopLists } from '../model.ts';
import { rowsBetween, type Sparse, sparseRow, stackRows } from './sparse.ts';

/** Rows, as they are compared with others. */
export interface Comparison extends Pick<NearestProblem, 'otherCount' | 'squares' | 'shrinkage' | 'keep'> {
  byColumn: Sparse;
}

/** Rows are taken in batches of about so many scattered sums, with a pause after each. */
const BATCH_WORK = 3e7;
/** A user with n items makes n² pairs of them. */
const MAX_COMPARED = 10_000;

/** With `wholeRows` a blank counts as 0 (interactions); without, it is left out (ratings). */
export function comparisonOf(
  byColumn: Sparse,
  rowCount: number,
  { shrinkage, keep, wholeRows }: { shrinkage: number; keep: number; wholeRows: boolean },
): Comparison {
  const { columns: rows, values } = byColumn;
  const squares = wholeRows ? new Float64Array(rowCount) : undefined;
  for (let at = 0; squares && at < rows.length; at++) squares[rows[at]] += values[at] * values[at];
  return { byColumn, otherCount: rowCount, squares, shrinkage, keep: Math.min(keep, rowCount) };
}

/** The same users, each with an even sample of their items if they have more than can be compared. */
export function thinned(signal: Sparse, most = MAX_COMPARED): Sparse {
  const users = signal.offsets.subarray(1);
  if (users.every((end, user) => end - signal.offsets[user] <= most)) return signal;
  return stackRows(
    Array.from(users, (_, user) => {
      const { indices, values } = sparseRow(signal, user);
      const isKept = (_: number, at: number): boolean => ((at * most) % indices.length) + most >= indices.length;
      return { indices: indices.filter(isKept), values: values.filter(isKept) };
    }),
  );
}

const listAt = ({ n, items, scores, lengths }: TopLists, row: number): SparseVector => ({
  indices: items.slice(row * n, row * n + lengths[row]),
  values: scores.slice(row * n, row * n + lengths[row]),
});

/** Each row's most similar rows, best first, and only those above 0. */
export async function findNeighbours(
  rows: Sparse,
  { byColumn, ...options }: Comparison,
  label: string,
  job: Job,
): Promise<Sparse> {
  const { otherCount, keep } = options;
  const workOf = (row: number): number => {
    let work = 50 * keep;
    for (let at = rows.offsets[row]; at < rows.offsets[row + 1]; at++) {
      work += byColumn.offsets[rows.columns[at] + 1] - byColumn.offsets[rows.columns[at]];
    }
    return work;
  };
  const found: SparseVector[] = [];
  const others = copySparseRows(byColumn.offsets, byColumn.columns, byColumn.values);
  try {
    while (found.length < otherCount) {
      const firstSelf = found.length;
      await checkpoint(job, { label, fraction: firstSelf / otherCount });
      let end = firstSelf;
      for (let work = 0; end < otherCount && work < BATCH_WORK; end++) work += workOf(end);
      const lists = withRows(rowsBetween(rows, firstSelf, end), (batch) =>
        nearestRows({ ...options, rows: batch, others, firstSelf }),
      );
      for (let row = 0; row < end - firstSelf; row++) found.push(listAt(lists, row));
    }
  } finally {
    others.destroy();
  }
  return stackRows(found);
}

/** The same for a new row. Only its own columns are copied into the kernel. */
export function neighboursOf({ indices, values }: SparseVector, { byColumn, ...options }: Comparison): SparseVector {
  const columns = stackRows(Array.from(indices, (column) => sparseRow(byColumn, column)));
  const own = stackRows([{ indices: indices.map((_, at) => at), values }]);
  return withRows(columns, (others) => withRows(own, (rows) => listAt(nearestRows({ ...options, rows, others }), 0)));
}
