// A = UᵀU in float32, four rows at a time, in the upper triangle. U's diagonal is stored as its reciprocal.
import { addProduct, FLOAT, subtractProduct, sumEach, VECTOR } from './simd';
import { subtractBand } from './tiles';
import { pitch } from './workspace';

/** A pivot that cancels to less than this share of its diagonal entry has too few good bits left. */
export const LEAST_PIVOT: f32 = 1.0 / 4096;

/** Factors the matrix whose rows are listed, and replaces b by U⁻ᵀb. False if float32 cannot be trusted with this matrix. */
export function factor(rows: usize, b: usize, width: usize): bool {
  const matrix = load<usize>(rows);
  for (let at: usize = 0; at < width; at += VECTOR) {
    const band = matrix + (at / FLOAT) * pitch + at;
    const least0 = LEAST_PIVOT * load<f32>(band);
    const least1 = LEAST_PIVOT * load<f32>(band + pitch, 4);
    const least2 = LEAST_PIVOT * load<f32>(band + 2 * pitch, 8);
    const least3 = LEAST_PIVOT * load<f32>(band + 3 * pitch, 12);
    if (at) subtractBand(matrix, rows, at, at, width);
    if (!factorCorner(band, least0, least1, least2, least3)) return false;
    finishBand(band, b + at, width - at);
  }
  return true;
}

/** Factors the 4 × 4 block on the diagonal. Elimination comes first, so that the four square roots overlap. */
function factorCorner(row0: usize, least0: f32, least1: f32, least2: f32, least3: f32): bool {
  const row1 = row0 + pitch;
  const row2 = row1 + pitch;
  const row3 = row2 + pitch;
  const a00 = load<f32>(row0);
  const a01 = load<f32>(row0, 4);
  const a02 = load<f32>(row0, 8);
  const a03 = load<f32>(row0, 12);
  const a11 = load<f32>(row1, 4) - (a01 / a00) * a01;
  const a12 = load<f32>(row1, 8) - (a01 / a00) * a02;
  const a13 = load<f32>(row1, 12) - (a01 / a00) * a03;
  const a22 = load<f32>(row2, 8) - (a02 / a00) * a02 - (a12 / a11) * a12;
  const a23 = load<f32>(row2, 12) - (a02 / a00) * a03 - (a12 / a11) * a13;
  const a33 = load<f32>(row3, 12) - (a03 / a00) * a03 - (a13 / a11) * a13 - (a23 / a22) * a23;
  if (!(a00 > least0 && a11 > least1 && a22 > least2 && a33 > least3)) return false;
  const inverse0: f32 = 1 / sqrt<f32>(a00);
  const inverse1: f32 = 1 / sqrt<f32>(a11);
  const inverse2: f32 = 1 / sqrt<f32>(a22);
  store<f32>(row0, inverse0);
  store<f32>(row0, a01 * inverse0, 4);
  store<f32>(row0, a02 * inverse0, 8);
  store<f32>(row0, a03 * inverse0, 12);
  store<f32>(row1, inverse1, 4);
  store<f32>(row1, a12 * inverse1, 8);
  store<f32>(row1, a13 * inverse1, 12);
  store<f32>(row2, inverse2, 8);
  store<f32>(row2, a23 * inverse2, 12);
  store<f32>(row3, <f32>1 / sqrt<f32>(a33), 12);
  return true;
}

/** Solves the rest of four rows against their corner, and takes them out of b. */
function finishBand(row0: usize, b: usize, width: usize): void {
  const row1 = row0 + pitch;
  const row2 = row1 + pitch;
  const row3 = row2 + pitch;
  const z0 = load<f32>(b) * load<f32>(row0);
  const z1 = (load<f32>(b, 4) - load<f32>(row0, 4) * z0) * load<f32>(row1, 4);
  const z2 = (load<f32>(b, 8) - load<f32>(row0, 8) * z0 - load<f32>(row1, 8) * z1) * load<f32>(row2, 8);
  const rest = load<f32>(b, 12) - load<f32>(row0, 12) * z0 - load<f32>(row1, 12) * z1 - load<f32>(row2, 12) * z2;
  v128.store(b, f32x4(z0, z1, z2, rest * load<f32>(row3, 12)));
  for (let at = VECTOR; at < width; at += VECTOR) {
    const u0 = f32x4.mul(v128.load(row0 + at), v128.load32_splat(row0));
    let u1 = subtractProduct(v128.load(row1 + at), u0, v128.load32_splat(row0, 4));
    let u2 = subtractProduct(v128.load(row2 + at), u0, v128.load32_splat(row0, 8));
    let u3 = subtractProduct(v128.load(row3 + at), u0, v128.load32_splat(row0, 12));
    u1 = f32x4.mul(u1, v128.load32_splat(row1, 4));
    u2 = f32x4.mul(subtractProduct(u2, u1, v128.load32_splat(row1, 8)), v128.load32_splat(row2, 8));
    u3 = subtractProduct(u3, u1, v128.load32_splat(row1, 12));
    u3 = f32x4.mul(subtractProduct(u3, u2, v128.load32_splat(row2, 12)), v128.load32_splat(row3, 12));
    let sum = addProduct(f32x4.mul(u0, v128.load32_splat(b)), u1, v128.load32_splat(b, 4));
    sum = addProduct(addProduct(sum, u2, v128.load32_splat(b, 8)), u3, v128.load32_splat(b, 12));
    v128.store(row0 + at, u0);
    v128.store(row1 + at, u1);
    v128.store(row2 + at, u2);
    v128.store(row3 + at, u3);
    v128.store(b + at, f32x4.sub(v128.load(b + at), sum));
  }
}

/** Replaces z by U⁻¹z. */
export function substituteBack(matrix: usize, z: usize, width: usize): void {
  for (let at = width; at > 0; ) {
    at -= VECTOR;
    const row0 = matrix + (at / FLOAT) * pitch;
    const row1 = row0 + pitch;
    const row2 = row1 + pitch;
    const row3 = row2 + pitch;
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let known = width - VECTOR; known > at; known -= VECTOR) {
      const x = v128.load(z + known);
      sum0 = addProduct(sum0, x, v128.load(row0 + known));
      sum1 = addProduct(sum1, x, v128.load(row1 + known));
      sum2 = addProduct(sum2, x, v128.load(row2 + known));
      sum3 = addProduct(sum3, x, v128.load(row3 + known));
    }
    const rest = f32x4.sub(v128.load(z + at), sumEach(sum0, sum1, sum2, sum3));
    const x3 = f32x4.extract_lane(rest, 3) * load<f32>(row3 + at, 12);
    const x2 = (f32x4.extract_lane(rest, 2) - load<f32>(row2 + at, 12) * x3) * load<f32>(row2 + at, 8);
    const rest1 = f32x4.extract_lane(rest, 1) - load<f32>(row1 + at, 12) * x3 - load<f32>(row1 + at, 8) * x2;
    const x1 = rest1 * load<f32>(row1 + at, 4);
    const rest0 = f32x4.extract_lane(rest, 0) - load<f32>(row0 + at, 12) * x3 - load<f32>(row0 + at, 8) * x2;
    v128.store(z + at, f32x4((rest0 - load<f32>(row0 + at, 4) * x1) * load<f32>(row0 + at), x1, x2, x3));
  }
}
