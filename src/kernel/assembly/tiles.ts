// Register tiles. The Gram matrix, the dual system and the Cholesky factor all spend their time here.
import { addProduct, addTo, FLOAT, VECTOR } from './simd';

/** out[i][j] += sign × Σ left[k][i] right[k][j] for i < 4 and j < 8, where `right` lies `shift` bytes after `left`. */
function addWideTile(out: usize, left: usize, shift: usize, end: usize, pitch: usize, sign: f32): void {
  let low0 = f32x4.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  do {
    const low = v128.load(left + shift);
    const high = v128.load(left + shift, 16);
    let factor = v128.load32_splat(left);
    low0 = addProduct(low0, factor, low);
    high0 = addProduct(high0, factor, high);
    factor = v128.load32_splat(left, 4);
    low1 = addProduct(low1, factor, low);
    high1 = addProduct(high1, factor, high);
    factor = v128.load32_splat(left, 8);
    low2 = addProduct(low2, factor, low);
    high2 = addProduct(high2, factor, high);
    factor = v128.load32_splat(left, 12);
    low3 = addProduct(low3, factor, low);
    high3 = addProduct(high3, factor, high);
    left += pitch;
  } while (left !== end);
  const signs = f32x4.splat(sign);
  addColumn(out, pitch, signs, low0, low1, low2, low3);
  addColumn(out + VECTOR, pitch, signs, high0, high1, high2, high3);
}

/** The same for i < 4 and j < 4 on the diagonal. */
function addSquareTile(out: usize, left: usize, end: usize, pitch: usize, sign: f32): void {
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  do {
    const row = v128.load(left);
    sum0 = addProduct(sum0, v128.load32_splat(left), row);
    sum1 = addProduct(sum1, v128.load32_splat(left, 4), row);
    sum2 = addProduct(sum2, v128.load32_splat(left, 8), row);
    sum3 = addProduct(sum3, v128.load32_splat(left, 12), row);
    left += pitch;
  } while (left !== end);
  addColumn(out, pitch, f32x4.splat(sign), sum0, sum1, sum2, sum3);
}

function addColumn(out: usize, pitch: usize, signs: v128, a: v128, b: v128, c: v128, d: v128): void {
  addTo(out, f32x4.mul(signs, a));
  addTo(out + pitch, f32x4.mul(signs, b));
  addTo(out + 2 * pitch, f32x4.mul(signs, c));
  addTo(out + 3 * pitch, f32x4.mul(signs, d));
}

/** Adds sign × PᵀP, for `count` > 0 rows of P, to four rows of a matrix from their diagonal (`out`) onwards. */
export function addBand(out: usize, panel: usize, count: usize, width: usize, pitch: usize, sign: f32): void {
  const end = panel + count * pitch;
  let shift = width & VECTOR;
  if (shift) addSquareTile(out, panel, end, pitch, sign);
  for (; shift < width; shift += 2 * VECTOR) addWideTile(out + shift, panel, shift, end, pitch, sign);
}

/** Adds PᵀP to the upper triangle of a matrix. */
export function addGram(matrix: usize, panel: usize, count: usize, width: usize, pitch: usize): void {
  if (count === 0) return;
  for (let at: usize = 0; at < width; at += VECTOR) {
    addBand(matrix + (at / FLOAT) * pitch + at, panel + at, count, width - at, pitch, 1);
  }
}

export function clearTriangle(matrix: usize, width: usize, pitch: usize): void {
  const zero = f32x4.splat(0);
  for (let first: usize = 0; first < width; first += VECTOR, matrix += 4 * pitch) {
    for (let at = matrix + first; at < matrix + width; at += VECTOR) {
      v128.store(at, zero);
      v128.store(at + pitch, zero);
      v128.store(at + 2 * pitch, zero);
      v128.store(at + 3 * pitch, zero);
    }
  }
}
