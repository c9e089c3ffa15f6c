// Work on rows that lie scattered in memory. `list` holds their addresses, and `length` is its size in bytes.
import { addProduct, addTo, FLOAT, sumEach, VECTOR } from './simd';
import { width as rowBytes, weighted } from './workspace';

function addEntry(sum: v128, factor: v128, entry: v128, scaled: bool, scale: v128, copy: usize): v128 {
  if (scaled) v128.store(copy, f32x4.mul(scale, entry));
  return addProduct(sum, factor, entry);
}

/** out += Σ factors[k] × row k, over `vectors` (a constant: 1, 2, 4 or 8) vectors held in registers. */
function combineStrip(
  out: usize,
  list: usize,
  factors: usize,
  length: usize,
  at: usize,
  vectors: i32,
  scales: usize,
  scaled: bool,
): void {
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let sum4 = sum0;
  let sum5 = sum0;
  let sum6 = sum0;
  let sum7 = sum0;
  const step = rowBytes;
  for (let k: usize = 0, copy = weighted + at; k < length; k += FLOAT, copy += step) {
    const row = load<usize>(list + k) + at;
    const factor = v128.load32_splat(factors + k);
    const scale = scaled ? v128.load32_splat(scales + k) : factor;
    sum0 = inline.always(addEntry(sum0, factor, v128.load(row), scaled, scale, copy));
    if (vectors > 1) sum1 = inline.always(addEntry(sum1, factor, v128.load(row, 16), scaled, scale, copy + 16));
    if (vectors > 2) {
      sum2 = inline.always(addEntry(sum2, factor, v128.load(row, 32), scaled, scale, copy + 32));
      sum3 = inline.always(addEntry(sum3, factor, v128.load(row, 48), scaled, scale, copy + 48));
    }
    if (vectors > 4) {
      sum4 = inline.always(addEntry(sum4, factor, v128.load(row, 64), scaled, scale, copy + 64));
      sum5 = inline.always(addEntry(sum5, factor, v128.load(row, 80), scaled, scale, copy + 80));
      sum6 = inline.always(addEntry(sum6, factor, v128.load(row, 96), scaled, scale, copy + 96));
      sum7 = inline.always(addEntry(sum7, factor, v128.load(row, 112), scaled, scale, copy + 112));
    }
  }
  addTo(out + at, sum0);
  if (vectors > 1) addTo(out + at + 16, sum1);
  if (vectors > 2) {
    addTo(out + at + 32, sum2);
    addTo(out + at + 48, sum3);
  }
  if (vectors > 4) {
    addTo(out + at + 64, sum4);
    addTo(out + at + 80, sum5);
    addTo(out + at + 96, sum6);
    addTo(out + at + 112, sum7);
  }
}

function combineStrips(
  out: usize,
  list: usize,
  factors: usize,
  length: usize,
  width: usize,
  scales: usize,
  scaled: bool,
): void {
  let at: usize = 0;
  for (; at + 128 <= width; at += 128) inline.always(combineStrip(out, list, factors, length, at, 8, scales, scaled));
  if (width & 64) inline.always(combineStrip(out, list, factors, length, at, 4, scales, scaled));
  if (width & 32) inline.always(combineStrip(out, list, factors, length, width & ~63, 2, scales, scaled));
  if (width & 16) inline.always(combineStrip(out, list, factors, length, width & ~31, 1, scales, scaled));
}

/** out += Σ factors[k] × row k */
export function combine(out: usize, list: usize, factors: usize, length: usize, width: usize): void {
  inline.always(combineStrips(out, list, factors, length, width, 0, false));
}

/** Also writes scales[k] × row k to row k of `weighted`. */
export function combineAndScale(
  out: usize,
  list: usize,
  factors: usize,
  length: usize,
  width: usize,
  scales: usize,
): void {
  inline.always(combineStrips(out, list, factors, length, width, scales, true));
}

function fourProducts(row: usize, x0: v128, x1: v128, x2: v128, x3: v128): v128 {
  const low = addProduct(f32x4.mul(x0, v128.load(row)), x1, v128.load(row, 16));
  return f32x4.add(low, addProduct(f32x4.mul(x2, v128.load(row, 32)), x3, v128.load(row, 48)));
}

/** out[k] = row k · x, four rows at a time, and a cache line of each at a time. */
export function project(out: usize, list: usize, x: usize, length: usize, width: usize): void {
  const lines = width & ~63;
  for (let k: usize = 0; k < length; k += VECTOR) {
    const row0 = load<usize>(list + k);
    const row1 = load<usize>(list + k, 4);
    const row2 = load<usize>(list + k, 8);
    const row3 = load<usize>(list + k, 12);
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let at: usize = 0; at < lines; at += 64) {
      const x0 = v128.load(x + at);
      const x1 = v128.load(x + at, 16);
      const x2 = v128.load(x + at, 32);
      const x3 = v128.load(x + at, 48);
      sum0 = f32x4.add(sum0, inline.always(fourProducts(row0 + at, x0, x1, x2, x3)));
      sum1 = f32x4.add(sum1, inline.always(fourProducts(row1 + at, x0, x1, x2, x3)));
      sum2 = f32x4.add(sum2, inline.always(fourProducts(row2 + at, x0, x1, x2, x3)));
      sum3 = f32x4.add(sum3, inline.always(fourProducts(row3 + at, x0, x1, x2, x3)));
    }
    for (let at = lines; at < width; at += VECTOR) {
      const part = v128.load(x + at);
      sum0 = addProduct(sum0, part, v128.load(row0 + at));
      sum1 = addProduct(sum1, part, v128.load(row1 + at));
      sum2 = addProduct(sum2, part, v128.load(row2 + at));
      sum3 = addProduct(sum3, part, v128.load(row3 + at));
    }
    v128.store(out + k, sumEach(sum0, sum1, sum2, sum3));
  }
}
