// For a row with n < rank ratings and a diagonal B = D, an n × n system gives the same answer:
//   x = D⁻¹Yᵀa, where (Y D⁻¹Yᵀ + C⁻¹) a = C⁻¹t.
// D is divided by its first entry d, so that a penalty of 0 gives the solution of least length.
import { factor, substituteBack } from './cholesky';
import { combine } from './gathered';
import { copy, FLOAT, fill, highHalves, lowHalves, roundUp, VECTOR, zipHigh, zipLow } from './simd';
import { addGram, clearTriangle } from './tiles';
import {
  diagonal,
  neighbours,
  perRating,
  pitch,
  rank,
  second,
  secondRows,
  solution,
  system,
  systemRows,
  targets,
  vector,
  weights,
  width,
} from './workspace';

const LEAST_WEIGHT: f32 = 1e-12;
/** Most rows settle in three or four. One that cycles goes to the primal solver. */
const MAX_EXCHANGES = 12;

function ratios(): usize {
  return vector(4);
}

/** Four entries of d / D, and 1 for the padding. */
export function ratioAt(at: usize): v128 {
  const first = v128.load32_splat(diagonal);
  const entries = v128.load(diagonal + at);
  const isPadding = i32x4.gt_s(i32x4(4, 8, 12, 16), i32x4.splat(<i32>(rank * FLOAT - at)));
  return v128.bitselect(f32x4.splat(1), f32x4.div(first, entries), v128.or(f32x4.eq(first, entries), isPadding));
}

export function ratiosAreSound(ratio: v128): v128 {
  return v128.and(f32x4.gt(ratio, f32x4.splat(1e-12)), f32x4.lt(ratio, f32x4.splat(1e12)));
}

/** Four entries of C⁻¹. */
export function inverseWeights(k: usize): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.pmax(v128.load(weights + k), f32x4.splat(LEAST_WEIGHT)));
}

/** Writes (Y √(d/D))ᵀ to `second`. False if only some of D is 0. */
export function prepareDual(length: usize): bool {
  for (let at: usize = 0; at < width; at += VECTOR) {
    const ratio = ratioAt(at);
    if (!i32x4.all_true(ratiosAreSound(ratio))) return false;
    v128.store(ratios() + at, ratio);
  }
  const step = pitch;
  for (let at: usize = 0; at < width; at += VECTOR) {
    const root = f32x4.sqrt(v128.load(ratios() + at));
    let out = second + (at / FLOAT) * step;
    for (let list = neighbours, end = list + length; list < end; list += VECTOR, out += VECTOR) {
      const a = f32x4.mul(root, v128.load(load<usize>(list) + at));
      const b = f32x4.mul(root, v128.load(load<usize>(list, 4) + at));
      const c = f32x4.mul(root, v128.load(load<usize>(list, 8) + at));
      const d = f32x4.mul(root, v128.load(load<usize>(list, 12) + at));
      v128.store(out, lowHalves(zipLow(a, b), zipLow(c, d)));
      v128.store(out + step, highHalves(zipLow(a, b), zipLow(c, d)));
      v128.store(out + 2 * step, lowHalves(zipHigh(a, b), zipHigh(c, d)));
      v128.store(out + 3 * step, highHalves(zipHigh(a, b), zipHigh(c, d)));
    }
  }
  return true;
}

/** Finds a from the listed rows of `second`, and puts D⁻¹Yᵀa in `solution`. */
export function solveDual(dimensions: usize, listLength: usize, length: usize): bool {
  const padded = roundUp(length);
  const ridge = load<f32>(diagonal);
  clearTriangle(system, padded);
  for (let k: usize = 0; k < padded; k += VECTOR) v128.store(perRating + k, inverseWeights(k));
  for (let k: usize = 0, entry = system; k < padded; k += FLOAT, entry += pitch + FLOAT) {
    const inverse = load<f32>(perRating + k);
    store<f32>(entry, select<f32>(ridge * inverse, 1, k < length));
    store<f32>(perRating + k, load<f32>(targets + k) * inverse);
  }
  addGram(system, dimensions, listLength, padded);
  if (!factor(systemRows, perRating, padded)) return false;
  substituteBack(system, perRating, padded);
  fill(solution, 0, width);
  combine(solution, neighbours, perRating, length, width);
  for (let at: usize = 0; at < width; at += VECTOR) {
    v128.store(solution + at, f32x4.mul(v128.load(solution + at), v128.load(ratios() + at)));
  }
  return true;
}

/**
 * Under x ≥ 0 the optimum is x = max(0, D⁻¹Yᵀa), where a solves the dual system of the dimensions that are above 0.
 * So guess those from `start`, solve, and repeat until the guess holds.
 */
export function solveDualNonnegative(start: usize, length: usize): bool {
  const guess = vector(5);
  const free = vector(6);
  const zero = f32x4.splat(0);
  copy(guess, start, width);
  for (let exchange = 0; exchange < MAX_EXCHANGES; exchange++) {
    let listLength: usize = 0;
    for (let at: usize = 0; at < rank * FLOAT; at += FLOAT) {
      store<usize>(free + listLength, load<usize>(secondRows + at));
      listLength += FLOAT * <usize>(load<f32>(guess + at) > 0);
    }
    if (!solveDual(free, listLength, length)) return false;
    let changes = zero;
    for (let at: usize = 0; at < width; at += VECTOR) {
      const x = f32x4.pmax(zero, v128.load(solution + at));
      changes = v128.or(changes, v128.xor(f32x4.gt(x, zero), f32x4.gt(v128.load(guess + at), zero)));
      v128.store(guess + at, x);
      v128.store(solution + at, x);
    }
    if (!v128.any_true(changes)) return true;
  }
  return false;
}
