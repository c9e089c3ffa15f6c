// The rank × rank system of one row.
import { factor, substituteBack } from './cholesky';
import { combine } from './gathered';
import { Problem } from './problem';
import { addProduct, addScaled, addTo, FLOAT, fill, VECTOR } from './simd';
import { addGram, clearTriangle } from './tiles';
import {
  baseRows,
  diagonal,
  neighbours,
  panel,
  panelRows,
  perRating,
  pitch,
  rank,
  solution,
  system,
  targets,
  weights,
  width,
} from './workspace';

/** Copies √c y into the panel and adds Σ t y to the right side, over `vectors` (a constant: 1, 2 or 4) vectors. */
function gatherStrip(from: usize, to: usize, at: usize, vectors: i32, weighted: bool): void {
  const list = neighbours;
  const roots = perRating;
  const t = targets;
  const step = pitch;
  let out = panel + at;
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let k = from; k < to; k += FLOAT, out += step) {
    const row = load<usize>(list + k) + at;
    const target = v128.load32_splat(t + k);
    const root = weighted ? v128.load32_splat(roots + k) : target;
    sum0 = addProduct(sum0, target, place(out, v128.load(row), root, weighted));
    if (vectors > 1) sum1 = addProduct(sum1, target, place(out + 16, v128.load(row, 16), root, weighted));
    if (vectors > 2) {
      sum2 = addProduct(sum2, target, place(out + 32, v128.load(row, 32), root, weighted));
      sum3 = addProduct(sum3, target, place(out + 48, v128.load(row, 48), root, weighted));
    }
  }
  addTo(solution + at, sum0);
  if (vectors > 1) addTo(solution + at + 16, sum1);
  if (vectors > 2) {
    addTo(solution + at + 32, sum2);
    addTo(solution + at + 48, sum3);
  }
}

function place(out: usize, y: v128, root: v128, weighted: bool): v128 {
  v128.store(out, weighted ? f32x4.mul(y, root) : y);
  return y;
}

function gatherPanel(from: usize, to: usize, weighted: bool): void {
  let at: usize = 0;
  for (; at + 64 <= width; at += 64) inline.always(gatherStrip(from, to, at, 4, weighted));
  if (width & 32) inline.always(gatherStrip(from, to, at, 2, weighted));
  if (width & 16) inline.always(gatherStrip(from, to, width & ~31, 1, weighted));
}

/** Puts the upper triangle of the left side in `system`, and the right side in `solution`. */
export function buildSystem(problem: Problem, row: usize, length: usize): void {
  clearTriangle(system, width, pitch);
  fill(solution, 0, width);
  const weighted = problem.implicit !== 0 || problem.weight !== 1;
  if (weighted) {
    for (let k: usize = 0; k < length; k += VECTOR) v128.store(perRating + k, f32x4.sqrt(v128.load(weights + k)));
  }
  for (let from: usize = 0; from < length; from += panelRows * FLOAT) {
    const to = min(length, from + panelRows * FLOAT);
    if (weighted) inline.always(gatherPanel(from, to, true));
    else inline.always(gatherPanel(from, to, false));
    addGram(system, panel, (to - from) / FLOAT, width, pitch);
  }
  for (let at: usize = 0, line = system; at < width; at += FLOAT, line += pitch) {
    const first = at & ~15;
    if (problem.base) addScaled(line + first, line + first, 1, load<usize>(baseRows + at) + first, width - first);
    store<f32>(line + at, load<f32>(line + at) + load<f32>(diagonal + at));
  }
  if (problem.means) combine(solution, baseRows, problem.means + row * width, rank * FLOAT, width);
}

/** With A = UᵀU and standard normal z, U⁻¹(U⁻ᵀb + z) has mean A⁻¹b and precision A. `noise` is z, or 0. */
export function solvePrimal(noise: usize): bool {
  if (!factor(system, solution, width, pitch)) return false;
  if (noise) addScaled(solution, solution, 1, noise, width);
  substituteBack(system, solution, width, pitch);
  return true;
}
