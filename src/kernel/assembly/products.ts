import { combine } from './gathered';
import { listNeighbours } from './problem';
import { addProduct, copy, dot, FLOAT, fill, highHalves, lowHalves, VECTOR, zipHigh, zipLow } from './simd';
import { addGram, clearTriangle } from './tiles';
import {
  LEAST_LIST,
  layOut,
  listRows,
  neighbours,
  panelLength,
  pitch,
  rank,
  second,
  system,
  weights,
  width,
} from './workspace';

/** So many rows are summed in float32, and those sums in float64. */
const GRAM_ROWS = LEAST_LIST;

/** Each part is the upper triangle of FᵀF over `partRows` rows. */
export function gramParts(
  scratch: usize,
  from: usize,
  to: usize,
  rank: usize,
  factors: usize,
  rows: usize,
  partRows: usize,
  parts: usize,
): void {
  layOut(scratch, rank, 0);
  for (let part = from; part < to; part++) {
    const end = min(rows, (part + 1) * partRows);
    for (let first = part * partRows; first < end; first += GRAM_ROWS) {
      const length = min(GRAM_ROWS, end - first) * FLOAT;
      listRows(neighbours, factors + first * width, width, length / FLOAT);
      clearTriangle(system, width);
      for (let at: usize = 0; at < length; at += panelLength) {
        addGram(system, neighbours + at, min(length - at, panelLength), width);
      }
      for (let i: usize = 0; i < rank; i++) {
        const sums = parts + (part * rank + i) * rank * 8;
        const line = system + i * pitch;
        for (let j = i; j < rank; j++) store<f64>(sums + j * 8, load<f64>(sums + j * 8) + load<f32>(line + j * FLOAT));
      }
    }
  }
}

/** out = S × dense. Without `values`, every entry of S is 1. */
export function multiplyRows(
  scratch: usize,
  from: usize,
  to: usize,
  rank: usize,
  longest: usize,
  offsets: usize,
  columns: usize,
  values: usize,
  dense: usize,
  out: usize,
): void {
  layOut(scratch, rank, longest);
  for (let row = from; row < to; row++) {
    const first = load<usize>(offsets + row * FLOAT) * FLOAT;
    const length = load<usize>(offsets + row * FLOAT, 4) * FLOAT - first;
    listNeighbours(columns + first, length, dense);
    if (!values) fill(weights, 1, length);
    fill(out + row * width, 0, width);
    combine(out + row * width, neighbours, values ? values + first : weights, length, width);
  }
}

/** Four rows times `square`, in eight columns from `at` on (or four, unless `wide`). */
function transformTile(rows: usize, square: usize, out: usize, at: usize, wide: bool): void {
  const step = width;
  let low0 = f32x4.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  for (let line = square + at, end = rows + rank * VECTOR; rows !== end; rows += VECTOR, line += step) {
    const low = v128.load(line);
    const high = wide ? v128.load(line, 16) : low;
    let factor = v128.load32_splat(rows);
    low0 = addProduct(low0, factor, low);
    if (wide) high0 = addProduct(high0, factor, high);
    factor = v128.load32_splat(rows, 4);
    low1 = addProduct(low1, factor, low);
    if (wide) high1 = addProduct(high1, factor, high);
    factor = v128.load32_splat(rows, 8);
    low2 = addProduct(low2, factor, low);
    if (wide) high2 = addProduct(high2, factor, high);
    factor = v128.load32_splat(rows, 12);
    low3 = addProduct(low3, factor, low);
    if (wide) high3 = addProduct(high3, factor, high);
  }
  out += at;
  v128.store(out, low0);
  v128.store(out + step, low1);
  v128.store(out + 2 * step, low2);
  v128.store(out + 3 * step, low3);
  if (!wide) return;
  v128.store(out, high0, 16);
  v128.store(out + step, high1, 16);
  v128.store(out + 2 * step, high2, 16);
  v128.store(out + 3 * step, high3, 16);
}

/** Copies four rows dimension by dimension. */
function interleave(out: usize, rows: usize): void {
  const step = width;
  for (let at: usize = 0; at < step; at += VECTOR, out += 4 * VECTOR) {
    const a = v128.load(rows + at);
    const b = v128.load(rows + at + step);
    const c = v128.load(rows + at + 2 * step);
    const d = v128.load(rows + at + 3 * step);
    v128.store(out, lowHalves(zipLow(a, b), zipLow(c, d)));
    v128.store(out, highHalves(zipLow(a, b), zipLow(c, d)), 16);
    v128.store(out, lowHalves(zipHigh(a, b), zipHigh(c, d)), 32);
    v128.store(out, highHalves(zipHigh(a, b), zipHigh(c, d)), 48);
  }
}

function transformFour(rows: usize, square: usize, out: usize): void {
  interleave(second, rows);
  let at: usize = 0;
  for (; at + VECTOR < width; at += 2 * VECTOR) inline.always(transformTile(second, square, out, at, true));
  if (at < width) inline.always(transformTile(second, square, out, at, false));
}

/** out = factors × square. It may work in place. */
export function transformRows(
  scratch: usize,
  from: usize,
  to: usize,
  rank: usize,
  factors: usize,
  square: usize,
  out: usize,
): void {
  layOut(scratch, rank, 0);
  for (; from + 4 <= to; from += 4) transformFour(factors + from * width, square, out + from * width);
  copy(system, factors + from * width, (to - from) * width);
  transformFour(system, square, system);
  copy(out + from * width, system, (to - from) * width);
}

/** out += Σ weight × row², entry by entry. */
export function addSquares(out: usize, factors: usize, weights: usize, rows: usize, width: usize): void {
  for (const end = weights + rows * FLOAT; weights < end; weights += FLOAT, factors += width) {
    const weight = v128.load32_splat(weights);
    for (let at: usize = 0; at < width; at += VECTOR) {
      const entries = v128.load(factors + at);
      v128.store(out + at, addProduct(v128.load(out + at), weight, f32x4.mul(entries, entries)));
    }
  }
}

/** out += Σ weight × row, in float64. The rows come in fours. With an odd `width`, one number too many is read and written. */
export function addRows(out: usize, table: usize, weights: usize, rows: usize, width: usize): void {
  for (let row: usize = 0; row < rows; row += 4, weights += 32, table += 4 * width) {
    const a = v128.load64_splat(weights);
    const b = v128.load64_splat(weights, 8);
    const c = v128.load64_splat(weights, 16);
    const d = v128.load64_splat(weights, 24);
    for (let at = table, sum = out; at < table + width; at += 8, sum += VECTOR) {
      let terms = f64x2.add(timesPair(a, at), timesPair(b, at + width));
      terms = f64x2.add(f64x2.add(terms, timesPair(c, at + 2 * width)), timesPair(d, at + 3 * width));
      v128.store(sum, f64x2.add(v128.load(sum), terms));
    }
  }
}

function timesPair(factor: v128, address: usize): v128 {
  return f64x2.mul(factor, f64x2.promote_low_f32x4(v128.load64_zero(address)));
}

/** For each row, the float64 sum over its entries of (value − row of `left` · row of `right`)². */
export function squaredErrors(
  _scratch: usize,
  from: usize,
  to: usize,
  width: usize,
  offsets: usize,
  columns: usize,
  values: usize,
  left: usize,
  right: usize,
  out: usize,
): void {
  for (let row = from; row < to; row++) {
    const own = left + row * width;
    const end = load<usize>(offsets + row * FLOAT, 4) * FLOAT;
    let sum: f64 = 0;
    for (let at = load<usize>(offsets + row * FLOAT) * FLOAT; at < end; at += FLOAT) {
      const error = <f64>load<f32>(values + at) - dot(own, right + load<usize>(columns + at) * width, width);
      sum += error * error;
    }
    store<f64>(out + 8 * row, sum);
  }
}
