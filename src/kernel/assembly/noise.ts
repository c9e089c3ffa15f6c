import { addProduct, FLOAT, logarithm, VECTOR } from './simd';
import { rank, width } from './workspace';

/** The finaliser of SplitMix64. */
function mix(state: u64): u64 {
  state = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9;
  state = (state ^ (state >> 27)) * 0x94d049bb133111eb;
  return state ^ (state >> 31);
}

/** Four uniform numbers strictly between 0 and 1. */
function uniform(counter: u64): v128 {
  const bits = i64x2(mix(counter * 0x9e3779b97f4a7c15), mix((counter + 1) * 0x9e3779b97f4a7c15));
  const odd = v128.or(i32x4.shr_u(bits, 8), i32x4.splat(1));
  return f32x4.mul(f32x4.convert_i32x4_s(odd), f32x4.splat(1.0 / 16777216));
}

/** sin x for |x| ≤ π/2, by its series. */
function sine(x: v128): v128 {
  const square = f32x4.mul(x, x);
  let series = addProduct(f32x4.splat(1.0 / 362880), square, f32x4.splat(-1.0 / 39916800));
  series = addProduct(f32x4.splat(-1.0 / 5040), square, series);
  series = addProduct(f32x4.splat(1.0 / 120), square, series);
  series = addProduct(f32x4.splat(-1.0 / 6), square, series);
  return f32x4.mul(x, addProduct(f32x4.splat(1), square, series));
}

/** Standard normals by Box and Muller. They depend on the seed and the row alone, not on which thread asks. */
export function drawNormals(out: usize, seed: u32, row: usize): void {
  let counter = mix(((<u64>seed) << 32) | <u64>row);
  for (let at: usize = 0; at < width; at += VECTOR, counter += 4) {
    const radius = f32x4.sqrt(f32x4.mul(f32x4.splat(-2), logarithm(uniform(counter))));
    const angle = addProduct(f32x4.splat(-Mathf.PI / 2), uniform(counter + 2), f32x4.splat(Mathf.PI));
    v128.store(out + at, f32x4.mul(radius, sine(angle)));
  }
  v128.store(out + rank * FLOAT, f32x4.splat(0));
}
