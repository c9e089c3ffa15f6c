import { solveCarefully } from './careful';
import { solveConjugate } from './conjugate';
import { prepareDual, solveDual, solveDualNonnegative } from './dual';
import { drawNormals } from './noise';
import { solveNonnegative } from './nonnegative';
import { buildSystem, solvePrimal } from './primal';
import { Problem, prepareRow } from './problem';
import { FLOAT, fill, VECTOR } from './simd';
import {
  baseRows,
  layOut,
  listRows,
  pitch,
  rank,
  second,
  secondRows,
  solution,
  system,
  systemRows,
  vector,
  width,
  zeros,
} from './workspace';

/** Smaller factors become 0, as their squares would be subnormal, which many processors handle very slowly. */
const NEGLIGIBLE: f32 = 1e-18;

function solveQuickly(problem: Problem, row: usize, length: usize, noise: usize): bool {
  const start = problem.out + row * width;
  if (problem.cgSteps) return solveConjugate(problem, start, length);
  const isShort = !problem.base && length / FLOAT <= (rank * 3) / 4;
  if (isShort && prepareDual(length)) {
    if (problem.nonnegative ? solveDualNonnegative(start, length) : solveDual(secondRows, rank * FLOAT, length))
      return true;
  }
  buildSystem(problem, row, length);
  return problem.nonnegative ? solveNonnegative(start) : solvePrimal(noise);
}

function isSolutionFinite(): bool {
  let finite = i32x4.splat(-1);
  for (let at: usize = 0; at < width; at += VECTOR) {
    finite = v128.and(finite, f32x4.le(f32x4.abs(v128.load(solution + at)), f32x4.splat(f32.MAX_VALUE)));
  }
  return i32x4.all_true(finite);
}

function solveRow(problem: Problem, row: usize): void {
  const first = load<usize>(problem.offsets + row * FLOAT) * FLOAT;
  const length = load<usize>(problem.offsets + row * FLOAT, 4) * FLOAT - first;
  const out = problem.out + row * width;
  if (length === 0 && !problem.means) {
    fill(out, 0, width);
    return;
  }
  prepareRow(problem, first, length);
  const noise = problem.draws ? vector(11) : 0;
  if (noise) drawNormals(noise, problem.noiseSeed, row);
  if (!(solveQuickly(problem, row, length, noise) && isSolutionFinite())) {
    solveCarefully(problem, row, length, noise);
    if (!isSolutionFinite()) fill(solution, 0, width);
  }
  for (let at: usize = 0; at < width; at += VECTOR) {
    const x = v128.load(solution + at);
    v128.store(out + at, v128.and(x, f32x4.gt(f32x4.abs(x), f32x4.splat(NEGLIGIBLE))));
  }
}

export function solveRows(scratch: usize, from: usize, to: usize, rank: usize, longest: usize, problem: Problem): void {
  layOut(scratch, rank, longest);
  fill(zeros, 0, width);
  listRows(baseRows, problem.base, width, width / FLOAT);
  listRows(systemRows, system, pitch, width / FLOAT);
  listRows(secondRows, second, pitch, width / FLOAT);
  for (let row = from; row < to; row++) solveRow(problem, row);
}
