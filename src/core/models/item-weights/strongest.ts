import { copySparseRows, topProducts } from '../../../kernel/index.ts';
import { checkpoint, type Job } from '../../job.ts';
import type { SparseVector } from '../model.ts';
import { type Sparse, stackRows } from '../neighbours/sparse.ts';
import { withRows } from './model.ts';

/** Rows are taken in batches of about so many scattered sums, with a pause after each. */
const BATCH_WORK = 3e7;

/** Of each row of the square matrix left × right, the `keep` largest entries above 0 and off the diagonal, best first. */
export async function strongestProducts(
  left: Sparse,
  right: Sparse,
  { keep, shrinkage, label }: { keep: number; shrinkage?: number; label: string },
  job: Job,
): Promise<Sparse> {
  const size = left.offsets.length - 1;
  const n = Math.min(keep, size);
  const allowed = new Uint8Array(size).fill(1);
  const rows: SparseVector[] = [];
  const inKernel = copySparseRows(right.offsets, right.columns, right.values);
  const workOf = (row: number): number => {
    let work = size / 4 + 100 * n;
    for (let at = left.offsets[row]; at < left.offsets[row + 1]; at++)
      work += right.offsets[left.columns[at] + 1] - right.offsets[left.columns[at]];
    return work;
  };
  try {
    while (rows.length < size) {
      const from = rows.length;
      await checkpoint(job, { label, fraction: from / size });
      let to = from;
      for (let work = 0; to < size && work < BATCH_WORK; to++) work += workOf(to);
      const [start, end] = [left.offsets[from], left.offsets[to]];
      const batch = {
        offsets: left.offsets.subarray(from, to + 1).map((offset) => offset - start),
        columns: left.columns.subarray(start, end),
        values: left.values.subarray(start, end),
      };
      const offsets = batch.offsets.map((_, row) => row);
      const hidden = { offsets, items: offsets.subarray(0, -1).map((row) => from + row) };
      const { items, scores, lengths } = withRows(batch, (own) =>
        topProducts({ left: own, right: inKernel, allowed, hidden, n, positive: true, shrinkage }),
      );
      lengths.forEach((length, row) => {
        rows.push({ indices: items.slice(row * n, row * n + length), values: scores.slice(row * n, row * n + length) });
      });
    }
  } finally {
    inKernel.destroy();
  }
  return stackRows(rows);
}
