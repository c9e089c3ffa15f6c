import { KernelRows } from './matrices.ts';
import { runtime } from './runtime.ts';
import type { SparseRows } from './types.ts';

const MAX_PARTS = 8;
/** Each part needs a tally of every column, which pays only with so many entries for each. */
const ENTRIES_PER_TALLY = 16;

export function createSparseRows(
  rowOf: Int32Array,
  columns: Int32Array,
  values: Float32Array,
  rows: number,
): KernelRows {
  const sparse = new KernelRows(rows, rowOf.length);
  const to = sparse.view();
  for (let i = 0; i < rowOf.length; i++) to.offsets[rowOf[i] + 1]++;
  for (let row = 0; row < rows; row++) to.offsets[row + 1] += to.offsets[row];
  const next = to.offsets.slice();
  for (let i = 0; i < rowOf.length; i++) {
    const at = next[rowOf[i]]++;
    to.columns[at] = columns[i];
    to.values[at] = values[i];
  }
  return sparse.measure();
}

export function copySparseRows(offsets: Int32Array, columns: Int32Array, values: Float32Array): KernelRows {
  const sparse = new KernelRows(offsets.length - 1, columns.length);
  const to = sparse.view();
  to.offsets.set(offsets);
  to.columns.set(columns);
  to.values.set(values);
  return sparse.measure();
}

export function transpose(given: SparseRows, columnCount: number): KernelRows {
  const source = given as KernelRows;
  if (source.columnCount > columnCount) throw new RangeError('The shapes of the matrices do not match.');
  const kernel = runtime();
  const { entries } = source;
  const parts = Math.max(1, Math.min(MAX_PARTS, Math.floor(entries / (ENTRIES_PER_TALLY * columnCount + 1))));
  const result = new KernelRows(columnCount, entries);
  kernel.borrow(({ allocate, upload }) => {
    const tallies = allocate(4 * parts * columnCount);
    const edges = upload(evenEdges(source.view().offsets, parts));
    const work = { rows: parts, scratchBytes: 0, cost: 8 * entries };
    const from = [edges, tallies, columnCount, source.address, source.columnsAddress];
    kernel.run('countColumns', work, ...from);
    countsToPlaces(kernel.heap.integers(tallies, parts * columnCount), result.view().offsets);
    kernel.run('scatterColumns', work, ...from, source.valuesAddress, result.columnsAddress, result.valuesAddress);
  });
  return result.measure();
}

/** The rows at which to cut, for parts with about as many entries each. */
function evenEdges(offsets: Int32Array, parts: number): Int32Array {
  const rows = offsets.length - 1;
  const edges = new Int32Array(parts + 1);
  for (let part = 1, row = 0; part <= parts; part++) {
    while (row < rows && offsets[row] < (offsets[rows] * part) / parts) row++;
    edges[part] = row;
  }
  return edges;
}

function countsToPlaces(tallies: Int32Array, offsets: Int32Array): void {
  const columnCount = offsets.length - 1;
  for (let column = 0, place = 0; column < columnCount; column++) {
    for (let at = column; at < tallies.length; at += columnCount) {
      const count = tallies[at];
      tallies[at] = place;
      place += count;
    }
    offsets[column + 1] = place;
  }
}
