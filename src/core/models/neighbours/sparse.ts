import { throwIfHalted } from '../../../kernel/halt.ts';
import type { SparseVector } from '../model.ts';

/** A sparse matrix by rows, in ordinary memory: row r is entries `offsets[r]` up to `offsets[r + 1]`. */
export interface Sparse {
  offsets: Int32Array;
  columns: Int32Array;
  values: Float32Array;
}

export function sparseRow({ offsets, columns, values }: Sparse, row: number): SparseVector {
  const start = offsets[row] ?? 0;
  const end = offsets[row + 1] ?? 0;
  return { indices: columns.subarray(start, end), values: values.subarray(start, end) };
}

export function rowsBetween({ offsets, columns, values }: Sparse, from: number, to: number): Sparse {
  const [start, end] = [offsets[from], offsets[to]];
  return {
    offsets: offsets.subarray(from, to + 1).map((offset) => offset - start),
    columns: columns.subarray(start, end),
    values: values.subarray(start, end),
  };
}

export function transpose({ offsets, columns, values }: Sparse, columnCount: number): Sparse {
  const starts = new Int32Array(columnCount + 1);
  for (let at = 0; at < columns.length; at++) starts[columns[at] + 1]++;
  for (let column = 0; column < columnCount; column++) starts[column + 1] += starts[column];
  const result = { offsets: starts, columns: new Int32Array(columns.length), values: new Float32Array(columns.length) };
  throwIfHalted();
  const next = starts.slice();
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const place = next[columns[at]]++;
      result.columns[place] = row;
      result.values[place] = values[at];
    }
  }
  return result;
}

export function stackRows(rows: SparseVector[]): Sparse {
  const offsets = new Int32Array(rows.length + 1);
  rows.forEach(({ indices }, row) => {
    offsets[row + 1] = offsets[row] + indices.length;
  });
  const stacked = {
    offsets,
    columns: new Int32Array(offsets[rows.length]),
    values: new Float32Array(offsets[rows.length]),
  };
  rows.forEach(({ indices, values }, row) => {
    stacked.columns.set(indices, offsets[row]);
    stacked.values.set(values, offsets[row]);
  });
  return stacked;
}
