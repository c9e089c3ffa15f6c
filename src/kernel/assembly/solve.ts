import { beginDescent, descend } from './conjugate';
import { prepareDual, solveDual, solveDualNonnegative } from './dual';
import { solveFew } from './few';
import { drawNormals } from './noise';
import { solveNonnegative } from './nonnegative';
import { buildSystem, solvePrimal } from './primal';
import { firstOf, lengthOf, Problem, prepareRow } from './problem';
import { copy, FLOAT, fill, VECTOR } from './simd';
import { solveInF64 } from './solve-f64';
import {
  baseRows,
  layOut,
  listRows,
  panelLength,
  pitch,
  rank,
  second,
  secondRows,
  solution,
  spare,
  system,
  systemRows,
  vector,
  weighted,
  weightedRows,
  width,
  zeros,
} from './workspace';

/** Smaller factors become 0, as their squares would be subnormal, which many processors handle very slowly. */
const NEGLIGIBLE: f32 = 1e-18;

/** The exact solve of a row costs no more than CG's steps if it has up to so many ratings for each. */
const EXACT_PER_STEP: u32 = 6;

function solveQuickly(problem: Problem, row: usize, length: usize, noise: usize): bool {
  const start = problem.out + row * width;
  if (problem.cgSteps) {
    const descent = beginDescent(problem, spare, start, length);
    if (!problem.moments || length / FLOAT > EXACT_PER_STEP * descent.steps) {
      descend(problem, descent, length);
      copy(solution, descent.x, width);
      return !descent.failed;
    }
  }
  const isShort = !problem.base && length / FLOAT <= (rank * 3) / 4;
  if (isShort && length <= VECTOR && !problem.nonnegative && solveFew(length)) return true;
  if (isShort && prepareDual(length)) {
    if (problem.nonnegative ? solveDualNonnegative(start, length) : solveDual(secondRows, rank * FLOAT, length))
      return true;
  }
  buildSystem(problem, row, length);
  return problem.nonnegative ? solveNonnegative(start) : solvePrimal(noise);
}

/** Writes `solution` to the row's factors, unless it is not finite. */
export function keepSolution(problem: Problem, row: usize): bool {
  let finite = i32x4.splat(-1);
  for (let at: usize = 0; at < width; at += VECTOR) {
    finite = v128.and(finite, f32x4.le(f32x4.abs(v128.load(solution + at)), f32x4.splat(f32.MAX_VALUE)));
  }
  if (!i32x4.all_true(finite)) return false;
  for (let at: usize = 0, out = problem.out + row * width; at < width; at += VECTOR) {
    const x = v128.load(solution + at);
    v128.store(out + at, v128.and(x, f32x4.gt(f32x4.abs(x), f32x4.splat(NEGLIGIBLE))));
  }
  return true;
}

export function solveRow(problem: Problem, row: usize): void {
  const length = lengthOf(problem, row);
  if (length > 0 || problem.means) {
    prepareRow(problem, firstOf(problem, row), length);
    const noise = problem.draws ? vector(11) : 0;
    if (noise) drawNormals(noise, problem.noiseSeed, row);
    if (solveQuickly(problem, row, length, noise) && keepSolution(problem, row)) return;
    solveInF64(problem, row, length, noise);
    if (keepSolution(problem, row)) return;
  }
  fill(problem.out + row * width, 0, width);
}

/** Makes the workspace ready, and returns its size. */
export function setUp(scratch: usize, rank: usize, longest: usize, problem: Problem): usize {
  const bytes = layOut(scratch, rank, longest);
  fill(zeros, 0, width);
  listRows(baseRows, problem.base, width, width / FLOAT);
  listRows(systemRows, system, pitch, width / FLOAT);
  listRows(secondRows, second, pitch, width / FLOAT);
  listRows(weightedRows, weighted, width, panelLength / FLOAT);
  return bytes;
}

/** Solves the rows that have fewer ratings than `tooLong`. */
export function solveRows(
  scratch: usize,
  from: usize,
  to: usize,
  rank: usize,
  longest: usize,
  problem: Problem,
  tooLong: usize,
): void {
  setUp(scratch, rank, longest, problem);
  for (let row = from; row < to; row++) if (lengthOf(problem, row) / FLOAT < tooLong) solveRow(problem, row);
}
