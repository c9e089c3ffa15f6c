import { inEigenbasis, paysToRotate } from './eigenbasis.ts';
import { planLockstep } from './lockstep.ts';
import { fitting, type KernelFactors, type KernelRows, padSquare } from './matrices.ts';
import { gram } from './products.ts';
import { runtime } from './runtime.ts';
import type { RowProblem } from './types.ts';

const LARGEST_FLOAT = 3.4e38;

/** What every row's system starts from: YᵀY or the prior's precision, whole, or where it is diagonal. */
interface Base {
  dense?: Float32Array | Float64Array;
  diagonal?: Float32Array;
  /** Preconditions CG, which then takes only as many of its steps as a row needs. */
  moments?: Float32Array;
}

export function solveRows(given: RowProblem): void {
  const [ratings, fixed, out] = fitting(given.ratings, given.fixed, given.out);
  const problem = { ...given, cgSteps: given.nonnegative || given.prior ? 0 : given.cgSteps };
  const { implicit, nonnegative, penalty, unscaledLast, cgSteps } = problem;
  // Only a penalty that is the same in all directions, and no bound, survive a rotation.
  const mayRotate = implicit && typeof penalty === 'number' && !unscaledLast && !nonnegative && !cgSteps;
  if (mayRotate && paysToRotate(ratings, fixed)) {
    inEigenbasis(fixed, out, (rotated, diagonal) => solveWith(problem, rotated, { diagonal }));
  } else {
    solveWith(problem, fixed, { dense: problem.prior?.precision ?? (implicit && gram(fixed)) });
  }
}

export function solveWith(problem: RowProblem, fixed: KernelFactors, base: Base): void {
  const { implicit, prior, columnOffsets } = problem;
  const ratings = problem.ratings as KernelRows;
  const { rank, stride } = fixed;
  const kernel = runtime();
  kernel.borrow(({ upload }) => {
    const weight = Float32Array.of(implicit?.alpha ?? prior?.weight ?? 1);
    // The fields of `Problem` in assembly/problem.ts.
    const fields = Int32Array.of(
      ratings.address,
      ratings.columnsAddress,
      ratings.valuesAddress,
      fixed.address,
      (problem.out as KernelFactors).address,
      columnOffsets ? upload(columnOffsets) : 0,
      ...diagonalOf(problem, base).map(upload),
      base.dense ? upload(padSquare(base.dense, rank)) : 0,
      prior ? (prior.means as KernelFactors).address : 0,
      base.moments ? upload(base.moments) : 0,
      ...[implicit, implicit?.logarithmic, problem.nonnegative].map((flag) => (flag ? 1 : 0)),
      problem.cgSteps ?? 0,
      prior?.noiseSeed === undefined ? 0 : 1,
      prior?.noiseSeed ?? 0,
      new Int32Array(weight.buffer)[0],
    );
    const { rows, longest, entries } = ratings;
    const given = [rank, longest, upload(fields)];
    const scratchBytes = kernel.exports.layOut(0, rank, longest);
    const perEntry = stride * (problem.cgSteps ? 2 * problem.cgSteps + 1 : stride);
    const lockstep = problem.cgSteps ? planLockstep(ratings, fixed, kernel.threads) : null;
    if (lockstep) {
      const work = {
        rows: lockstep.edges.length - 1,
        scratchBytes: scratchBytes + lockstep.mostMembers * kernel.exports.descentBytes(),
        cost: lockstep.entries * perEntry,
      };
      kernel.run('solveGroups', work, ...given, upload(lockstep.rows), upload(lockstep.edges), lockstep.stages);
    }
    const cost = (entries - (lockstep?.entries ?? 0)) * perEntry;
    kernel.run('solveRows', { rows, scratchBytes, cost }, ...given, lockstep?.leastLength ?? longest + 1);
  });
}

/** The part of the diagonal that grows with a row's count, and the rest. The padding gets 1, to keep it solvable. */
function diagonalOf({ penalty, prior, fixed, scaleByCount, unscaledLast }: RowProblem, base: Base): Float32Array[] {
  const { rank, stride } = fixed;
  const [scaled, constant] = [new Float32Array(stride), new Float32Array(stride).fill(1, rank)];
  constant.set(base.diagonal ?? []);
  for (let j = 0; j < rank && !prior; j++) {
    const part = scaleByCount && !(unscaledLast && j === rank - 1) ? scaled : constant;
    part[j] += Math.min(LARGEST_FLOAT, typeof penalty === 'number' ? penalty : penalty[j]);
  }
  return [scaled, constant];
}
