// The rank × rank system of one row.
import { factor, substituteBack } from './cholesky';
import { combine, combineAndScale } from './gathered';
import { Problem } from './problem';
import { addScaled, FLOAT, fill, VECTOR } from './simd';
import { addGram, addGramAndTargets, clearTriangle } from './tiles';
import {
  baseRows,
  diagonal,
  neighbours,
  panelLength,
  perRating,
  pitch,
  rank,
  solution,
  system,
  systemRows,
  targets,
  weightedRows,
  weights,
  width,
  zeros,
} from './workspace';

/** Σ c y yᵀ is the Gram matrix of the rows √c y. This writes those, and adds Σ t y to `solution`. */
function weighPanel(from: usize, length: usize): void {
  for (let k: usize = 0, c = weights + from, roots = perRating; k < length; k += VECTOR) {
    v128.store(roots + k, f32x4.sqrt(v128.load(c + k)));
  }
  combineAndScale(solution, neighbours + from, targets + from, length, width, perRating);
}

/** Whether all the row's ratings have the same c, as likes and purchases do. */
function weighsAlike(length: usize): bool {
  const c = weights;
  for (let k = FLOAT; k < length; k += FLOAT) if (load<u32>(c + k) !== load<u32>(c)) return false;
  return true;
}

/** Puts the upper triangle of the left side in `system`, and the right side in `solution`. */
export function buildSystem(problem: Problem, row: usize, length: usize): void {
  clearTriangle(system, width);
  fill(solution, 0, width);
  const weighsLast = problem.implicit !== 0 && weighsAlike(length);
  for (let from: usize = 0; from < length; from += panelLength) {
    const part = min(length - from, panelLength);
    if (!weighsLast && (problem.implicit || problem.weight !== 1)) {
      weighPanel(from, part);
      addGram(system, weightedRows, part, width);
    } else addGramAndTargets(system, neighbours + from, targets + from, part, width);
  }
  const common: f32 = weighsLast ? load<f32>(weights) : 1;
  for (let at: usize = 0, line = system; at < width; at += FLOAT, line += pitch) {
    const first = at & ~15;
    const base = problem.base ? load<usize>(baseRows + at) : zeros;
    if (problem.base || common !== 1) addScaled(line + first, base + first, common, line + first, width - first);
    store<f32>(line + at, load<f32>(line + at) + load<f32>(diagonal + at));
  }
  if (problem.means) combine(solution, baseRows, problem.means + row * width, rank * FLOAT, width);
}

/** With A = UᵀU and standard normal z, U⁻¹(U⁻ᵀb + z) has mean A⁻¹b and precision A. `noise` is z, or 0. */
export function solvePrimal(noise: usize): bool {
  if (!factor(systemRows, solution, width)) return false;
  if (noise) addScaled(solution, solution, 1, noise, width);
  substituteBack(system, solution, width);
  return true;
}
