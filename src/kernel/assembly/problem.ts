import { addProduct, FLOAT, logarithm, VECTOR } from './simd';
import { diagonal, neighbours, targets, weights, width, zeros } from './workspace';

/** `RowProblem` as addresses, 0 for what is absent. solve.ts writes the fields in this order. */
@unmanaged
export class Problem {
  offsets: usize;
  columns: usize;
  values: usize;
  fixed: usize;
  out: usize;
  columnOffsets: usize;
  /** A row's diagonal gains count × `scaled` + `constant`. */
  scaled: usize;
  constant: usize;
  /** What every row's system starts from, YᵀY or the prior's precision, in rows of `width` bytes. */
  base: usize;
  means: usize;
  /** The mean of y² over the ratings, in each dimension, from which CG is preconditioned. */
  moments: usize;
  implicit: u32;
  logarithmic: u32;
  nonnegative: u32;
  cgSteps: u32;
  draws: u32;
  noiseSeed: u32;
  /** α, or the prior's w. */
  weight: f32;
}

/** Lists the addresses of the rows of `dense` that `columns` names. */
export function listNeighbours(columns: usize, length: usize, dense: usize): void {
  const list = neighbours;
  const start = i32x4.splat(<i32>dense);
  const step = i32x4.splat(<i32>width);
  for (let k: usize = 0; k < length; k += VECTOR) {
    v128.store(list + k, i32x4.add(start, i32x4.mul(v128.load(columns + k), step)));
  }
}

function weighExplicit(problem: Problem, first: usize, length: usize): void {
  const weight = f32x4.splat(problem.weight);
  const values = problem.values + first;
  const columns = problem.columns + first;
  const shifts = problem.columnOffsets;
  const c = weights;
  const t = targets;
  for (let k: usize = 0; k < length; k += VECTOR) {
    let value = v128.load(values + k);
    if (shifts) {
      let shift = v128.load32_zero(shifts + load<usize>(columns + k) * FLOAT);
      shift = v128.load32_lane(shifts + load<usize>(columns + k, 4) * FLOAT, shift, 1);
      shift = v128.load32_lane(shifts + load<usize>(columns + k, 8) * FLOAT, shift, 2);
      shift = v128.load32_lane(shifts + load<usize>(columns + k, 12) * FLOAT, shift, 3);
      value = f32x4.sub(value, shift);
    }
    v128.store(c + k, weight);
    v128.store(t + k, f32x4.mul(weight, value));
  }
}

/** Returns how many of the values are above 0. */
function weighImplicit(problem: Problem, first: usize, length: usize): u32 {
  const one = f32x4.splat(1);
  const alpha = f32x4.splat(problem.weight);
  const values = problem.values + first;
  const logarithmic = problem.logarithmic;
  const c = weights;
  const t = targets;
  let positives: u32 = 0;
  let lanes: u32 = 0;
  for (let k: usize = 0; k < length; k += VECTOR) {
    const value = v128.load(values + k);
    let size = f32x4.abs(value);
    if (logarithmic) {
      // The second term gives back what rounding took from 1 + |r|.
      const sum = f32x4.add(one, size);
      size = f32x4.add(logarithm(sum), f32x4.div(f32x4.sub(size, f32x4.sub(sum, one)), sum));
    }
    const weight = f32x4.mul(alpha, size);
    const positive = f32x4.gt(value, f32x4.splat(0));
    v128.store(c + k, weight);
    v128.store(t + k, v128.and(f32x4.add(one, weight), positive));
    lanes = i32x4.bitmask(positive);
    positives += popcnt(lanes);
  }
  // The last vector may reach into the next row.
  return length & 15 ? positives - popcnt(lanes >> <u32>((length & 15) / FLOAT)) : positives;
}

/** How many bytes into the columns and the values a row starts. */
export function firstOf(problem: Problem, row: usize): usize {
  return load<usize>(problem.offsets + row * FLOAT) * FLOAT;
}

export function lengthOf(problem: Problem, row: usize): usize {
  return firstOf(problem, row + 1) - firstOf(problem, row);
}

/** Fills the workspace's lists from `length` bytes of ratings, and returns the count that scales the penalty. */
export function listRatings(problem: Problem, first: usize, length: usize): u32 {
  listNeighbours(problem.columns + first, length, problem.fixed);
  let count = <u32>(length / FLOAT);
  if (problem.implicit) count = weighImplicit(problem, first, length);
  else weighExplicit(problem, first, length);
  v128.store(neighbours + length, i32x4.splat(<i32>zeros));
  v128.store(weights + length, f32x4.splat(0));
  v128.store(targets + length, f32x4.splat(0));
  return count;
}

/** Fills the workspace's lists and diagonal from a whole row. */
export function prepareRow(problem: Problem, first: usize, length: usize): void {
  const count = listRatings(problem, first, length);
  const scale = f32x4.splat(<f32>count);
  const largest = f32x4.splat(f32.MAX_VALUE);
  for (let at: usize = 0; at < width; at += VECTOR) {
    const sum = addProduct(v128.load(problem.constant + at), scale, v128.load(problem.scaled + at));
    v128.store(diagonal + at, f32x4.pmin(sum, largest));
  }
}
