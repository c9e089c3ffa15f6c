import { createFactors, solveRows } from '../../../kernel/index.ts';
import type { RowProblem } from '../../../kernel/types.ts';
import { denseOf } from '../dense.ts';
import type { Dense } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';
import { sparkStart } from './spark-start.ts';

const CG_STEPS = 3;

export function solverOptions(settings: ModelSettings): Pick<RowProblem, 'scaleByCount' | 'nonnegative' | 'cgSteps'> {
  return {
    scaleByCount: settings.lambdaScaling === 'count',
    nonnegative: settings.nonnegative,
    cgSteps: settings.solver === 'cg' ? CG_STEPS : undefined,
  };
}

export interface Alternation {
  step(): void;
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
): Alternation {
  const { rank, lambda } = paramsIn(settings);
  const { byUser, byItem } = set;
  const users = createFactors(byUser.rows, rank);
  const items = createFactors(byItem.rows, rank);
  const start = sparkStart(set, rank, seed).values;
  users.write(settings.solver === 'cg' && !implicit ? leaningTogether(start, rank) : start);
  const options = { ...solverOptions(settings), penalty: lambda, implicit };
  return {
    step() {
      solveRows({ ...options, ratings: byItem, fixed: users, out: items });
      solveRows({ ...options, ratings: byUser, fixed: items, out: users });
    },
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
