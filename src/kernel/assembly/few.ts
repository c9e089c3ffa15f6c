// dual.ts's system for a row with at most four ratings, as most items have, solved in registers.
import { LEAST_PIVOT } from './cholesky';
import { inverseWeights, ratioAt, ratiosAreSound } from './dual';
import { addProduct, sumEach, VECTOR } from './simd';
import { diagonal, neighbours, solution, targets, width } from './workspace';

/** False leaves the row to the other solvers. */
export function solveFew(length: usize): bool {
  const row0 = load<usize>(neighbours);
  const row1 = load<usize>(neighbours, 4);
  const row2 = load<usize>(neighbours, 8);
  const row3 = load<usize>(neighbours, 12);
  const x = solution;
  let g00 = f32x4.splat(0);
  let g01 = g00;
  let g02 = g00;
  let g03 = g00;
  let g11 = g00;
  let g12 = g00;
  let g13 = g00;
  let g22 = g00;
  let g23 = g00;
  let g33 = g00;
  let sound = i32x4.splat(-1);
  for (let at: usize = 0; at < width; at += VECTOR) {
    const ratio = ratioAt(at);
    v128.store(x + at, ratio);
    sound = v128.and(sound, ratiosAreSound(ratio));
    const y0 = v128.load(row0 + at);
    const y1 = v128.load(row1 + at);
    const y2 = v128.load(row2 + at);
    const y3 = v128.load(row3 + at);
    let scaled = f32x4.mul(ratio, y0);
    g00 = addProduct(g00, scaled, y0);
    g01 = addProduct(g01, scaled, y1);
    g02 = addProduct(g02, scaled, y2);
    g03 = addProduct(g03, scaled, y3);
    scaled = f32x4.mul(ratio, y1);
    g11 = addProduct(g11, scaled, y1);
    g12 = addProduct(g12, scaled, y2);
    g13 = addProduct(g13, scaled, y3);
    scaled = f32x4.mul(ratio, y2);
    g22 = addProduct(g22, scaled, y2);
    g23 = addProduct(g23, scaled, y3);
    g33 = addProduct(g33, f32x4.mul(ratio, y3), y3);
  }
  const inverse = inverseWeights(0);
  const rated = i32x4.lt_u(i32x4(0, 4, 8, 12), i32x4.splat(<i32>length));
  const ridge = v128.bitselect(f32x4.mul(v128.load32_splat(diagonal), inverse), f32x4.splat(1), rated);
  const entries = f32x4.add(sumEach(g00, g11, g22, g33), ridge);
  const a = eliminate(
    entries,
    sumEach(g01, g02, g03, g12),
    sumEach(g13, g23, g13, g23),
    f32x4.mul(v128.load(targets), inverse),
  );
  const a0 = v128.shuffle<f32>(a, a, 0, 0, 0, 0);
  const a1 = v128.shuffle<f32>(a, a, 1, 1, 1, 1);
  const a2 = v128.shuffle<f32>(a, a, 2, 2, 2, 2);
  const a3 = v128.shuffle<f32>(a, a, 3, 3, 3, 3);
  for (let at: usize = 0; at < width; at += VECTOR) {
    const low = addProduct(f32x4.mul(a0, v128.load(row0 + at)), a1, v128.load(row1 + at));
    const high = addProduct(f32x4.mul(a2, v128.load(row2 + at)), a3, v128.load(row3 + at));
    v128.store(x + at, f32x4.mul(v128.load(x + at), f32x4.add(low, high)));
  }
  return i32x4.all_true(v128.and(sound, f32x4.eq(a, a)));
}

/** Solves a symmetric 4 × 4 system, given its diagonal and entries 01 02 03 12, 13 23. NaN if a pivot cancels. */
function eliminate(entries: v128, upper: v128, rest: v128, b: v128): v128 {
  const a00 = f32x4.extract_lane(entries, 0);
  const a01 = f32x4.extract_lane(upper, 0);
  const a02 = f32x4.extract_lane(upper, 1);
  const a03 = f32x4.extract_lane(upper, 2);
  const l01 = a01 / a00;
  const l02 = a02 / a00;
  const l03 = a03 / a00;
  const a11 = f32x4.extract_lane(entries, 1) - l01 * a01;
  const a12 = f32x4.extract_lane(upper, 3) - l01 * a02;
  const a13 = f32x4.extract_lane(rest, 0) - l01 * a03;
  const l12 = a12 / a11;
  const l13 = a13 / a11;
  const a22 = f32x4.extract_lane(entries, 2) - l02 * a02 - l12 * a12;
  const a23 = f32x4.extract_lane(rest, 1) - l02 * a03 - l12 * a13;
  const l23 = a23 / a22;
  const a33 = f32x4.extract_lane(entries, 3) - l03 * a03 - l13 * a13 - l23 * a23;
  const pivots = f32x4(a00, a11, a22, a33);
  if (!i32x4.all_true(f32x4.gt(pivots, f32x4.mul(entries, f32x4.splat(LEAST_PIVOT))))) return f32x4.splat(NaN);
  const z0 = f32x4.extract_lane(b, 0);
  const z1 = f32x4.extract_lane(b, 1) - l01 * z0;
  const z2 = f32x4.extract_lane(b, 2) - l02 * z0 - l12 * z1;
  const x3 = (f32x4.extract_lane(b, 3) - l03 * z0 - l13 * z1 - l23 * z2) / a33;
  const x2 = z2 / a22 - l23 * x3;
  const x1 = z1 / a11 - l13 * x3 - l12 * x2;
  return f32x4(z0 / a00 - l03 * x3 - l02 * x2 - l01 * x1, x1, x2, x3);
}
