// Conjugate gradients. The system is never formed: a step costs ratings × rank, not ratings × rank².
// Pass 0 over a row's ratings finds the gradient at the start, and each later pass takes a step.
import { combine, project } from './gathered';
import { Problem } from './problem';
import { addProduct, addScaled, copy, dot, FLOAT, sumLanes, VECTOR } from './simd';
import { baseRows, diagonal, neighbours, panelLength, perRating, rank, targets, weights, width } from './workspace';

/** A residual that has fallen to this share (squared) is rounding noise, and further steps would amplify it. */
const CONVERGED: f32 = 1e-12;
const HEADER: usize = 64;

/** One row's progress. Its five vectors follow it in memory. */
@unmanaged
export class Descent {
  x: usize;
  gradient: usize;
  direction: usize;
  /** A p for the direction p; in pass 0, A x − b. */
  product: usize;
  diagonal: usize;
  /** The gradient's squared length. */
  size: f32;
  enough: f32;
  /** The last pass needs only pᵀA p, so its ratings are added up here and not in `product`. */
  curvature: f32;
  goesOn: bool;
  /** Float32 was not enough. */
  failed: bool;
}

export function descentBytes(): usize {
  return HEADER + 5 * width;
}

/** For the row that was prepared last. */
export function beginDescent(address: usize, start: usize): Descent {
  const descent = changetype<Descent>(address);
  descent.x = address + HEADER;
  descent.gradient = descent.x + width;
  descent.direction = descent.gradient + width;
  descent.product = descent.direction + width;
  descent.diagonal = descent.product + width;
  descent.goesOn = true;
  descent.failed = false;
  copy(descent.x, start, width);
  copy(descent.direction, start, width);
  copy(descent.diagonal, diagonal, width);
  return descent;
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
export function addRatings(problem: Problem, descent: Descent, pass: u32, length: usize): void {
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
    if (pass === problem.cgSteps) descent.curvature += sumLanes(squares);
    else combine(descent.product, neighbours + from, factors, part, width);
  }
}

export function closePass(problem: Problem, descent: Descent, pass: u32): void {
  const gradient = descent.gradient;
  const direction = descent.direction;
  if (pass === 0) {
    copy(gradient, descent.product, width);
    copy(direction, gradient, width);
    descent.size = dot(gradient, gradient, width);
    descent.enough = max<f32>(CONVERGED * descent.size, 1e-30);
  } else {
    const size = descent.size;
    const curvature = dot(direction, descent.product, width) + descent.curvature;
    descent.failed = !(curvature > 0 && isFinite(curvature));
    addScaled(descent.x, descent.x, -size / curvature, direction, width);
    if (pass < problem.cgSteps) {
      addScaled(gradient, gradient, -size / curvature, descent.product, width);
      descent.size = dot(gradient, gradient, width);
      addScaled(direction, gradient, descent.size / size, direction, width);
    }
  }
  if (!isFinite(descent.size)) descent.failed = true;
  descent.goesOn = !descent.failed && pass < problem.cgSteps && descent.size > descent.enough;
}

/** Takes all the steps for the row that was prepared last. */
export function descend(problem: Problem, descent: Descent, length: usize): void {
  for (let pass: u32 = 0; descent.goesOn; pass++) {
    openPass(problem, descent);
    addRatings(problem, descent, pass, length);
    closePass(problem, descent, pass);
  }
}
