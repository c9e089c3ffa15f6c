// Conjugate gradients. The system is never formed: a step costs ratings × rank, not ratings × rank².
// Pass 0 over a row's ratings finds the gradient at the start, and each later pass takes a step.
import { combine, project } from './gathered';
import { Problem } from './problem';
import { addProduct, addScaled, copy, dot, FLOAT, fill, sumLanes, VECTOR } from './simd';
import { baseRows, diagonal, neighbours, panelLength, perRating, rank, targets, weights, width } from './workspace';

/** A residual that has fallen to this share (squared) is rounding noise, and further steps would amplify it. */
const CONVERGED: f32 = 1e-12;
/** One step is enough up to this leverage, and each further step serves three times as much. */
const ONE_STEP_LEVERAGE: f32 = 0.1;
/** A single step of an implicit model goes this far past its minimum, as the other side will move the same way. */
const OVERSHOOT: f32 = 1.2;
const HEADER: usize = 64;

/** One row's progress. Its six vectors follow it in memory. */
@unmanaged
export class Descent {
  x: usize;
  gradient: usize;
  direction: usize;
  /** A p for the direction p; in pass 0, A x − b. */
  product: usize;
  diagonal: usize;
  /** The inverse of a diagonal matrix P that resembles A. */
  preconditioner: usize;
  steps: u32;
  /** gᵀP⁻¹g for the gradient g. */
  size: f32;
  enough: f32;
  /** The last pass needs only pᵀA p, so its ratings are added up here and not in `product`. */
  curvature: f32;
  goesOn: bool;
  /** Float32 was not enough. */
  failed: bool;
}

export function descentBytes(): usize {
  return HEADER + 6 * width;
}

/** For the row that was prepared last. */
export function beginDescent(problem: Problem, address: usize, start: usize, length: usize): Descent {
  const descent = changetype<Descent>(address);
  descent.x = address + HEADER;
  descent.gradient = descent.x + width;
  descent.direction = descent.gradient + width;
  descent.product = descent.direction + width;
  descent.diagonal = descent.product + width;
  descent.preconditioner = descent.diagonal + width;
  descent.steps = problem.cgSteps;
  descent.goesOn = true;
  descent.failed = false;
  copy(descent.x, start, width);
  copy(descent.direction, start, width);
  copy(descent.diagonal, diagonal, width);
  if (problem.moments) precondition(problem, descent, length);
  else fill(descent.preconditioner, 1, width);
  return descent;
}

/**
 * P = D + (Σ c) diag(m): what A would be if the row's neighbours were like all others. That is the further from the
 * truth, and the row gets the more steps, the larger the leverage c yᵀP⁻¹y of a typical rating is.
 */
function precondition(problem: Problem, descent: Descent, length: usize): void {
  let sums = f32x4.splat(0);
  let squares = sums;
  let traces = sums;
  for (let k: usize = 0, c = weights; k < length; k += VECTOR) {
    sums = f32x4.add(sums, v128.load(c + k));
    squares = addProduct(squares, v128.load(c + k), v128.load(c + k));
  }
  const total = sumLanes(sums);
  for (let at: usize = 0, out = descent.preconditioner; at < width; at += VECTOR) {
    const moments = v128.load(problem.moments + at);
    const entries = addProduct(v128.load(diagonal + at), f32x4.splat(total), moments);
    const inverses = f32x4.div(f32x4.splat(1), f32x4.pmax(entries, f32x4.splat(1e-20)));
    traces = addProduct(traces, inverses, moments);
    v128.store(out + at, inverses);
  }
  const leverage = (sumLanes(traces) * sumLanes(squares)) / total;
  let steps: u32 = 1;
  for (let enough = ONE_STEP_LEVERAGE; leverage > enough && steps < problem.cgSteps; enough *= 3) steps++;
  descent.steps = steps;
}

/** Writes P⁻¹g to `out`, and returns gᵀP⁻¹g. */
function scaleGradient(descent: Descent, out: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0, gradient = descent.gradient, inverse = descent.preconditioner; at < width; at += VECTOR) {
    const scaled = f32x4.mul(v128.load(gradient + at), v128.load(inverse + at));
    sum = addProduct(sum, scaled, v128.load(gradient + at));
    v128.store(out + at, scaled);
  }
  return sumLanes(sum);
}

/** Starts the product with the part of A that no rating adds. */
export function openPass(problem: Problem, descent: Descent): void {
  const p = descent.direction;
  for (let at: usize = 0, out = descent.product, entries = descent.diagonal; at < width; at += VECTOR) {
    v128.store(out + at, f32x4.mul(v128.load(entries + at), v128.load(p + at)));
  }
  if (problem.base) combine(descent.product, baseRows, p, rank * FLOAT, width);
  descent.curvature = 0;
}

/** Adds the ratings that the workspace lists. */
export function addRatings(descent: Descent, pass: u32, length: usize): void {
  const factors = perRating;
  for (let from: usize = 0; from < length; from += panelLength) {
    const part = min(length - from, panelLength);
    project(factors, neighbours + from, descent.direction, part, width);
    let squares = f32x4.splat(0);
    for (let k: usize = 0, c = weights + from, t = targets + from; k < part; k += VECTOR) {
      const projection = v128.load(factors + k);
      const factor = f32x4.mul(projection, v128.load(c + k));
      squares = addProduct(squares, factor, projection);
      v128.store(factors + k, pass === 0 ? f32x4.sub(factor, v128.load(t + k)) : factor);
    }
    if (pass === descent.steps) descent.curvature += sumLanes(squares);
    else combine(descent.product, neighbours + from, factors, part, width);
  }
}

export function closePass(problem: Problem, descent: Descent, pass: u32): void {
  const gradient = descent.gradient;
  const direction = descent.direction;
  if (pass === 0) {
    copy(gradient, descent.product, width);
    descent.size = scaleGradient(descent, direction);
    descent.enough = max<f32>(CONVERGED * descent.size, 1e-30);
  } else {
    const size = descent.size;
    const curvature = dot(direction, descent.product, width) + descent.curvature;
    descent.failed = !(curvature > 0 && isFinite(curvature));
    const overshoots = problem.implicit !== 0 && problem.moments !== 0 && descent.steps === 1;
    addScaled(descent.x, descent.x, (-size / curvature) * (overshoots ? OVERSHOOT : 1), direction, width);
    if (pass < descent.steps) {
      addScaled(gradient, gradient, -size / curvature, descent.product, width);
      descent.size = scaleGradient(descent, descent.product);
      addScaled(direction, descent.product, descent.size / size, direction, width);
    }
  }
  if (!isFinite(descent.size)) descent.failed = true;
  descent.goesOn = !descent.failed && pass < descent.steps && descent.size > descent.enough;
}

/** Takes all the steps for the row that was prepared last. */
export function descend(problem: Problem, descent: Descent, length: usize): void {
  for (let pass: u32 = 0; descent.goesOn; pass++) {
    openPass(problem, descent);
    addRatings(descent, pass, length);
    closePass(problem, descent, pass);
  }
}
