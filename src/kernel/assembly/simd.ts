// Sizes and offsets are in bytes, and always unsigned so that addresses above 2 GB work.

export const FLOAT: usize = 4;
export const VECTOR: usize = 16;

export function roundUp(bytes: usize): usize {
  return (bytes + 15) & ~15;
}

/** sum + a × b, rounded twice: a fused step would give different bits on different processors. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function subtractProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.sub(sum, f32x4.mul(a, b));
}

export function addTo(address: usize, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), value));
}

export function sumLanes(v: v128): f32 {
  const pairs = f32x4.add(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Lane i is the sum of the lanes of the i-th argument. */
export function sumEach(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(zipLow(a, b), zipHigh(a, b));
  const cd = f32x4.add(zipLow(c, d), zipHigh(c, d));
  return f32x4.add(lowHalves(ab, cd), highHalves(ab, cd));
}

export function dot(a: usize, b: usize, width: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < width; at += VECTOR) sum = addProduct(sum, v128.load(a + at), v128.load(b + at));
  return sumLanes(sum);
}

/** out = a + factor × b */
export function addScaled(out: usize, a: usize, factor: f32, b: usize, width: usize): void {
  const factors = f32x4.splat(factor);
  for (let at: usize = 0; at < width; at += VECTOR) {
    v128.store(out + at, addProduct(v128.load(a + at), factors, v128.load(b + at)));
  }
}

// memory.fill and memory.copy leave compiled code, which costs more than these short loops.
export function fill(out: usize, value: f32, width: usize): void {
  const values = f32x4.splat(value);
  for (let at: usize = 0; at < width; at += VECTOR) v128.store(out + at, values);
}

export function copy(out: usize, source: usize, width: usize): void {
  for (let at: usize = 0; at < width; at += VECTOR) v128.store(out + at, v128.load(source + at));
}

/** ln x for normal x > 0. With x = 2ᵉ m and s = (m − 1) / (m + 1), it is e ln 2 + 2 (s + s³/3 + s⁵/5 + …). */
export function logarithm(x: v128): v128 {
  const one = f32x4.splat(1);
  const exponent = i32x4.shr_s(i32x4.sub(x, f32x4.splat(Mathf.SQRT1_2)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const square = f32x4.mul(s, s);
  let series = addProduct(f32x4.splat(2.0 / 7), square, f32x4.splat(2.0 / 9));
  series = addProduct(f32x4.splat(2.0 / 5), square, series);
  series = addProduct(f32x4.splat(2.0 / 3), square, series);
  series = addProduct(f32x4.splat(2), square, series);
  return addProduct(f32x4.mul(s, series), f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2));
}
