import { createFactors, improveRows, solveRows, squaredError } from '../../../kernel/index.ts';
import type { RowProblem, SparseRows } from '../../../kernel/types.ts';
import { denseOf } from '../dense.ts';
import type { Dense } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';
import { sparkStart } from './spark-start.ts';

/** Half of an iteration. `transposed` has the ratings of the fixed side. */
export type Solver = (problem: RowProblem, transposed: SparseRows) => void;

export function solverOf({ lambdaScaling, nonnegative, solver }: ModelSettings): Solver {
  const solve: Solver = solver === 'cg' && !nonnegative ? improveRows : solveRows;
  return (problem, transposed) =>
    solve({ ...problem, nonnegative, scaleByCount: lambdaScaling === 'count' }, transposed);
}

export interface Alternation {
  step(): void;
  /** On the training rows. */
  squaredError(): number;
  read(): [users: Dense, items: Dense];
  destroy(): void;
}

/**
 * Spark's start points every way, so its first iterations go on finding the mean rating. Spark has no CG to agree with,
 * so CG starts from short vectors that share a direction, and gets as far in about a third of the iterations.
 */
function leaningTogether(start: Float32Array, rank: number): Float32Array {
  const shared = 0.2 / Math.sqrt(rank);
  for (let at = 0; at < start.length; at++) if (start[at] !== 0) start[at] = shared + 0.1 * start[at];
  return start;
}

/** Spark's loop: from its starting factors, solve the items, then the users. */
export function alternate(
  set: TrainingSet,
  settings: ModelSettings,
  seed: number,
  implicit?: RowProblem['implicit'],
  solve = solverOf(settings),
): Alternation {
  const { rank, lambda } = paramsIn(settings);
  const { byUser, byItem } = set;
  const users = createFactors(byUser.rows, rank);
  const items = createFactors(byItem.rows, rank);
  const start = sparkStart(set, rank, seed).values;
  users.write(settings.solver === 'cg' && !implicit ? leaningTogether(start, rank) : start);
  const options = { penalty: lambda, implicit };
  return {
    step() {
      solve({ ...options, ratings: byItem, fixed: users, out: items }, byUser);
      solve({ ...options, ratings: byUser, fixed: items, out: users }, byItem);
    },
    squaredError: () => squaredError(byUser, users, items),
    read: () => [denseOf(users), denseOf(items)],
    destroy() {
      users.destroy();
      items.destroy();
    },
  };
}

/** The lambda of one row with so many ratings. */
export const rowLambda = (settings: ModelSettings, count: number): number =>
  paramsIn(settings).lambda * (settings.lambdaScaling === 'count' ? count : 1);
