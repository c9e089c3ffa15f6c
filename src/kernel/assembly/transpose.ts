// A counting sort by column. Part p takes the rows from `edges[p]` up to `edges[p + 1]`, and has a tally of its own.
import { FLOAT, VECTOR } from './simd';

/** The largest of so many unsigned numbers, which must be followed by zeros up to a whole vector. */
export function largest(numbers: usize, count: usize): u32 {
  let most = i32x4.splat(0);
  for (const end = numbers + count * FLOAT; numbers < end; numbers += VECTOR) {
    most = i32x4.max_u(most, v128.load(numbers));
  }
  most = i32x4.max_u(most, v128.shuffle<i32>(most, most, 2, 3, 0, 1));
  return max<u32>(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1));
}

function entryOf(offsets: usize, row: usize): usize {
  return load<usize>(offsets + row * FLOAT) * FLOAT;
}

export function countColumns(
  _scratch: usize,
  from: usize,
  to: usize,
  edges: usize,
  tallies: usize,
  columnCount: usize,
  offsets: usize,
  columns: usize,
): void {
  for (let part = from; part < to; part++) {
    const tally = tallies + part * columnCount * FLOAT;
    const end = columns + entryOf(offsets, load<usize>(edges + part * FLOAT, 4));
    for (let at = columns + entryOf(offsets, load<usize>(edges + part * FLOAT)); at < end; at += FLOAT) {
      const count = tally + load<usize>(at) * FLOAT;
      store<u32>(count, load<u32>(count) + 1);
    }
  }
}

/** By now each tally holds the place of its part's next entry in each column. */
export function scatterColumns(
  _scratch: usize,
  from: usize,
  to: usize,
  edges: usize,
  tallies: usize,
  columnCount: usize,
  offsets: usize,
  columns: usize,
  values: usize,
  outColumns: usize,
  outValues: usize,
): void {
  for (let part = from; part < to; part++) {
    const tally = tallies + part * columnCount * FLOAT;
    const lastRow = load<usize>(edges + part * FLOAT, 4);
    for (let row = load<usize>(edges + part * FLOAT); row < lastRow; row++) {
      for (let at = entryOf(offsets, row), end = entryOf(offsets, row + 1); at < end; at += FLOAT) {
        const next = tally + load<usize>(columns + at) * FLOAT;
        const place = load<usize>(next);
        store<usize>(next, place + 1);
        store<usize>(outColumns + place * FLOAT, row);
        store<u32>(outValues + place * FLOAT, load<u32>(values + at));
      }
    }
  }
}
