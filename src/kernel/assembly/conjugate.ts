// Conjugate gradients. The system is never formed: a step costs ratings × rank, not ratings × rank².
import { combine, project } from './gathered';
import { Problem } from './problem';
import { addProduct, addScaled, copy, dot, FLOAT, sumLanes, VECTOR } from './simd';
import {
  baseRows,
  diagonal,
  neighbours,
  panelLength,
  perRating,
  rank,
  solution,
  targets,
  vector,
  weights,
  width,
} from './workspace';

/** A residual that has fallen to this share (squared) is rounding noise, and further steps would amplify it. */
const CONVERGED: f32 = 1e-12;

/** out = A p, less the right side if `residual`. */
function apply(problem: Problem, out: usize, p: usize, length: usize, residual: bool): void {
  for (let at: usize = 0; at < width; at += VECTOR) {
    v128.store(out + at, f32x4.mul(v128.load(diagonal + at), v128.load(p + at)));
  }
  if (problem.base) combine(out, baseRows, p, rank * FLOAT, width);
  const factors = perRating;
  for (let from: usize = 0; from < length; from += panelLength) {
    const part = min(length - from, panelLength);
    project(factors, neighbours + from, p, part, width);
    for (let k: usize = 0, c = weights + from, t = targets + from; k < part; k += VECTOR) {
      const factor = f32x4.mul(v128.load(factors + k), v128.load(c + k));
      v128.store(factors + k, residual ? f32x4.sub(factor, v128.load(t + k)) : factor);
    }
    combine(out, neighbours + from, factors, part, width);
  }
}

/** pᵀA p, at half the cost of A p. `spare` is overwritten. */
function curvatureAlong(problem: Problem, p: usize, length: usize, spare: usize): f32 {
  apply(problem, spare, p, 0, false);
  project(perRating, neighbours, p, length, width);
  let sum = f32x4.splat(0);
  for (let k: usize = 0, projections = perRating, c = weights; k < length; k += VECTOR) {
    const projection = v128.load(projections + k);
    sum = addProduct(sum, f32x4.mul(projection, v128.load(c + k)), projection);
  }
  return dot(p, spare, width) + sumLanes(sum);
}

/** Takes the steps from `start`. False if float32 overflowed. */
export function solveConjugate(problem: Problem, start: usize, length: usize): bool {
  const gradient = vector(4);
  const direction = vector(5);
  const product = vector(6);
  copy(solution, start, width);
  apply(problem, gradient, solution, length, true);
  copy(direction, gradient, width);
  let size = dot(gradient, gradient, width);
  const enough = max<f32>(CONVERGED * size, 1e-30);
  for (let step: u32 = 0; step < problem.cgSteps && size > enough; step++) {
    const isLast = step + 1 === problem.cgSteps;
    if (!isLast) apply(problem, product, direction, length, false);
    const curvature = isLast ? curvatureAlong(problem, direction, length, product) : dot(direction, product, width);
    if (!(curvature > 0 && isFinite(curvature))) return false;
    addScaled(solution, solution, -size / curvature, direction, width);
    if (isLast) break;
    addScaled(gradient, gradient, -size / curvature, product, width);
    const next = dot(gradient, gradient, width);
    addScaled(direction, gradient, next / size, direction, width);
    size = next;
  }
  return isFinite(size);
}
