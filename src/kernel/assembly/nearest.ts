// Each row's most similar rows. The sums are in float64, so that equal similarities stay equal.
import { FLOAT, fill, roundUp } from './simd';

/** neighbours.ts writes the fields in this order. */
@unmanaged
class Search {
  offsets: usize;
  columns: usize;
  values: usize;
  /** The rows that they are compared with, grouped by column. */
  otherOffsets: usize;
  otherRows: usize;
  otherValues: usize;
  otherCount: usize;
  /** Each other row's Σ b² in float64, where whole rows are compared; else 0. */
  squares: usize;
  /** Row r is other row `firstSelf + r`. */
  firstSelf: usize;
  keep: usize;
  listRows: usize;
  listScores: usize;
  listLengths: usize;
}

/** For one other row: n, Σ a b, Σ a² and Σ b² over the columns in common. */
const CELL: usize = 32;
/** A score's bits, inverted, above a row's index: the least key is the best, and equal scores go to the lower index. */
const KEY: usize = 8;
/** The leading 13 bits of a float. */
const BUCKETS: usize = 8192;

export function nearestBytes(otherCount: usize): usize {
  return BUCKETS * FLOAT + roundUp((otherCount + 1) * (CELL + 2 * KEY));
}

function offsetOf(offsets: usize, row: usize): usize {
  return load<usize>(offsets + row * FLOAT) * FLOAT;
}

/** Returns how many bytes of entries it read. */
function accumulate(search: Search, row: usize, cells: usize, wholeRows: bool): u64 {
  const rows = search.otherRows;
  const values = search.otherValues;
  let work: u64 = 0;
  for (let own = offsetOf(search.offsets, row), last = offsetOf(search.offsets, row + 1); own < last; own += FLOAT) {
    const column = load<usize>(search.columns + own);
    const a = <f64>load<f32>(search.values + own);
    const factors = f64x2(0, a);
    const one = f64x2(1, 0);
    const square = f64x2.splat(a * a);
    const end = offsetOf(search.otherOffsets, column + 1);
    let at = offsetOf(search.otherOffsets, column);
    for (work += end - at; at < end; at += FLOAT) {
      const cell = cells + load<usize>(rows + at) * CELL;
      const b = f64x2.promote_low_f32x4(v128.load32_splat(values + at));
      v128.store(cell, f64x2.add(v128.load(cell), f64x2.add(one, f64x2.mul(factors, b))));
      if (wholeRows) continue;
      v128.store(cell, f64x2.add(v128.load(cell, 16), v128.shuffle<f64>(square, f64x2.mul(b, b), 0, 3)), 16);
    }
  }
  return work;
}

/** Clears another row's cell, and writes its key. Returns the key's size, or 0 if the row is no neighbour. */
function takeCell(search: Search, cells: usize, other: usize, ownSquares: f64, shrinkage: f64, key: usize): usize {
  const cell = cells + other * CELL;
  const count = load<f64>(cell);
  if (count === 0) return 0;
  const shared = search.squares ? count : count - 1;
  const squares = search.squares
    ? ownSquares * load<f64>(search.squares + other * 8)
    : load<f64>(cell, 16) * load<f64>(cell, 24);
  const similarity = ((load<f64>(cell, 8) / sqrt(squares)) * shared) / (shared + shrinkage);
  v128.store(cell, f64x2.splat(0));
  v128.store(cell, f64x2.splat(0), 16);
  store<usize>(key, other);
  store<u32>(key, ~reinterpret<u32>(<f32>similarity), 4);
  return KEY * <usize>(similarity > 0);
}

/** Writes the keys of the row's neighbours, and returns where they end. */
function listCandidates(search: Search, row: usize, cells: usize, keys: usize, shrinkage: f64): usize {
  const work = search.squares
    ? inline.always(accumulate(search, row, cells, true))
    : inline.always(accumulate(search, row, cells, false));
  const first = offsetOf(search.offsets, row);
  const last = offsetOf(search.offsets, row + 1);
  let squares: f64 = 0;
  for (let at = search.values + first; at < search.values + last; at += FLOAT) {
    squares += <f64>load<f32>(at) * load<f32>(at);
  }
  const self = search.firstSelf + row;
  if (self < search.otherCount) fill(cells + self * CELL, 0, CELL);
  if (work > <u64>search.otherCount * FLOAT) {
    for (let other: usize = 0; other < search.otherCount; other++) {
      keys += inline.always(takeCell(search, cells, other, squares, shrinkage, keys));
    }
    return keys;
  }
  for (let own = first; own < last; own += FLOAT) {
    const column = load<usize>(search.columns + own);
    const end = offsetOf(search.otherOffsets, column + 1);
    for (let at = offsetOf(search.otherOffsets, column); at < end; at += FLOAT) {
      const other = load<usize>(search.otherRows + at);
      keys += inline.always(takeCell(search, cells, other, squares, shrinkage, keys));
    }
  }
  return keys;
}

function increment(address: usize, amount: u32): void {
  store<u32>(address, load<u32>(address) + amount);
}

/** Drops most of the keys that are not among the least `keep`, and returns the size of the rest. */
function shortlist(keys: usize, size: usize, keep: usize, tallies: usize): usize {
  fill(tallies, 0, BUCKETS * FLOAT);
  for (let at = keys; at < keys + size; at += KEY) increment(tallies + (load<usize>(at, 4) >> 19) * FLOAT, 1);
  let bucket: usize = ~reinterpret<u32>(<f32>2) >> 19;
  for (let count: usize = 0; count < keep && bucket < BUCKETS; bucket++) count += load<usize>(tallies + bucket * FLOAT);
  let end = keys;
  for (let at = keys; at < keys + size; at += KEY) {
    const key = load<u64>(at);
    store<u64>(end, key);
    end += KEY * <usize>(<usize>(key >> 51) < bucket);
  }
  return end - keys;
}

/** A radix sort between `keys` and `spare`. Returns the one that holds the result. */
function sort(keys: usize, size: usize, spare: usize, tallies: usize): usize {
  let varying: u64 = 0;
  for (let at = keys; at < keys + size; at += KEY) varying |= load<u64>(at) ^ load<u64>(keys);
  for (let byte: usize = 0; byte < KEY; byte++, varying >>= 8) {
    if (!(varying & 255)) continue;
    fill(tallies, 0, 256 * FLOAT);
    for (let at = keys + byte; at < keys + size; at += KEY) increment(tallies + load<u8>(at) * FLOAT, <u32>KEY);
    for (let tally = tallies, place = spare; tally < tallies + 256 * FLOAT; tally += FLOAT) {
      const bytes = load<usize>(tally);
      store<usize>(tally, place);
      place += bytes;
    }
    for (let at = keys; at < keys + size; at += KEY) {
      const tally = tallies + load<u8>(at + byte) * FLOAT;
      store<u64>(load<usize>(tally), load<u64>(at));
      increment(tally, <u32>KEY);
    }
    const sorted = spare;
    spare = keys;
    keys = sorted;
  }
  return keys;
}

/** The scratch memory must start as zeros. `shrinkageAt` holds a float64. */
export function nearestRows(tallies: usize, from: usize, to: usize, search: Search, shrinkageAt: usize): void {
  const cells = tallies + BUCKETS * FLOAT;
  const keys = cells + search.otherCount * CELL;
  const spare = keys + (search.otherCount + 1) * KEY;
  const keep = search.keep;
  for (let row = from; row < to; row++) {
    let size = listCandidates(search, row, cells, keys, load<f64>(shrinkageAt)) - keys;
    if (size > (keep + 128) * KEY) size = shortlist(keys, size, keep, tallies);
    const sorted = sort(keys, size, spare, tallies);
    const length = min(keep, size / KEY);
    for (let at: usize = 0; at < length; at++) {
      store<u32>(search.listRows + (row * keep + at) * FLOAT, load<u32>(sorted + at * KEY));
      store<u32>(search.listScores + (row * keep + at) * FLOAT, ~load<u32>(sorted + at * KEY, 4));
    }
    store<usize>(search.listLengths + row * FLOAT, length);
  }
}
