// The slow road, in float64, for the rows that float32 cannot solve: a tiny penalty, or confidences in the millions.
import { Problem } from './problem';
import { FLOAT, fill, VECTOR } from './simd';
import { diagonal, neighbours, rank, solution, spare, targets, vector, weights, width } from './workspace';

const DOUBLE: usize = 8;
/** A direction whose pivot cancels to less than this share is singular, and is left at zero. */
const SINGULAR = 1e-11;

function get(array: usize, index: usize): f64 {
  return load<f64>(array + index * DOUBLE);
}

function set(array: usize, index: usize, value: f64): void {
  store<f64>(array + index * DOUBLE, value);
}

function single(array: usize, index: usize): f64 {
  return <f64>load<f32>(array + index * FLOAT);
}

/** Row i of the system; the rows of its factor follow from `rank` on. */
function line(i: usize): usize {
  return spare + i * 2 * width;
}

/** out += factor × source, over entries `from` (rounded down to a pair) up to `to`. */
function addMultiple(out: usize, factor: f64, source: usize, from: usize, to: usize): void {
  const factors = f64x2.splat(factor);
  for (let at = (from & ~1) * DOUBLE; at < to * DOUBLE; at += VECTOR) {
    v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.mul(factors, v128.load(source + at))));
  }
}

function build(problem: Problem, row: usize, count: usize, b: usize): void {
  const y = vector(5);
  fill(b, 0, 2 * width);
  fill(spare, 0, line(rank) - spare);
  for (let i: usize = 0; i < rank; i++) {
    for (let j: usize = 0; problem.base && j < rank; j++) {
      const entry = single(problem.base + i * width, j);
      set(line(i), j, entry);
      if (problem.means) set(b, i, get(b, i) + entry * single(problem.means + row * width, j));
    }
    set(line(i), i, get(line(i), i) + single(diagonal, i));
  }
  for (let k: usize = 0; k < count; k++) {
    for (let j: usize = 0; j < width / FLOAT; j++) set(y, j, single(load<usize>(neighbours + k * FLOAT), j));
    addMultiple(b, single(targets, k), y, 0, rank);
    for (let i: usize = 0; i < rank; i++) addMultiple(line(i), single(weights, k) * get(y, i), y, i, rank);
  }
}

function entryAt(i: usize, j: usize): f64 {
  return get(line(min(i, j)), max(i, j));
}

/** Solves for the dimensions where `free` is above 0, by Gaussian elimination; the others get 0. */
function solveFree(b: usize, free: usize, x: usize, noise: usize): void {
  const chosen = vector(5);
  const z = vector(6);
  let size: usize = 0;
  for (let j: usize = 0; j < rank; j++) if (get(free, j) > 0) set(chosen, size++, <f64>j);
  for (let i: usize = 0; i < size; i++) {
    const dimension = <usize>get(chosen, i);
    const row = line(rank + i);
    fill(row, 0, 2 * width);
    for (let j = i; j < size; j++) set(row, j, entryAt(dimension, <usize>get(chosen, j)));
    set(z, i, get(b, dimension));
    for (let k: usize = 0; k < i; k++) {
      const above = line(rank + k);
      if (get(above, k) === 0) continue;
      const factor = -get(above, i) / get(above, k);
      addMultiple(row, factor, above, i, size);
      set(z, i, get(z, i) + factor * get(z, k));
    }
    if (!(get(row, i) > SINGULAR * entryAt(dimension, dimension))) set(row, i, 0);
  }
  fill(x, 0, 2 * width);
  for (let i = size; i-- > 0; ) {
    const row = line(rank + i);
    const pivot = get(row, i);
    let rest = get(z, i) + (noise ? sqrt(pivot) * single(noise, i) : 0);
    for (let j = i + 1; j < size; j++) rest -= get(row, j) * get(z, j);
    set(z, i, pivot > 0 ? rest / pivot : 0);
    set(x, <usize>get(chosen, i), get(z, i));
  }
}

/** Moves x towards `goal` as far as x ≥ 0 allows, and binds what reaches 0. True if it got there. */
function advance(x: usize, goal: usize, free: usize): bool {
  let step = 1.0;
  let blocker = rank;
  for (let j: usize = 0; j < rank; j++) {
    if (get(goal, j) >= 0) continue;
    const reach = get(x, j) / (get(x, j) - get(goal, j));
    if (reach > step) continue;
    step = reach;
    blocker = j;
  }
  for (let j: usize = 0; j < rank; j++) {
    set(x, j, j === blocker ? 0 : max(0, get(x, j) + step * (get(goal, j) - get(x, j))));
    set(free, j, get(x, j));
  }
  return blocker === rank;
}

/** The bound dimension along which the objective falls fastest, or `rank` if none does. */
function steepest(b: usize, x: usize): usize {
  let best = rank;
  let most = 0.0;
  for (let i: usize = 0; i < rank; i++) {
    if (get(x, i) > 0) continue;
    let fall = get(b, i);
    for (let j: usize = 0; j < rank; j++) if (get(x, j) > 0) fall -= entryAt(i, j) * get(x, j);
    if (fall <= max(most, SINGULAR * abs(get(b, i)))) continue;
    most = fall;
    best = i;
  }
  return best;
}

/** Lawson and Hanson's active-set method. The objective never rises, so it cannot cycle. */
function descend(b: usize, free: usize, x: usize): void {
  const goal = vector(9);
  let entering = rank;
  for (let round: usize = 0; round < 10 * rank + 10; round++) {
    solveFree(b, free, goal, 0);
    if (entering < rank && get(goal, entering) <= 0) return;
    entering = rank;
    if (!advance(x, goal, free)) continue;
    entering = steepest(b, x);
    if (entering === rank) return;
    set(free, entering, 1);
  }
}

export function solveInF64(problem: Problem, row: usize, length: usize, noise: usize): void {
  const b = vector(4);
  const free = vector(7);
  const x = vector(8);
  build(problem, row, length / FLOAT, b);
  for (let j: usize = 0; j < rank; j++) {
    set(x, j, max(0, single(problem.out + row * width, j)));
    set(free, j, problem.nonnegative ? get(x, j) : 1);
  }
  if (problem.nonnegative) descend(b, free, x);
  else solveFree(b, free, x, noise);
  fill(solution, 0, width);
  for (let j: usize = 0; j < rank; j++) store<f32>(solution + j * FLOAT, <f32>get(x, j));
}
