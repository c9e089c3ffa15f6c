// The problem that every contestant is given, and how its answer is scored. It runs in the browser and in Node alike.
import type { Dataset } from '../src/core/data/dataset.ts';
import { createEvaluator } from '../src/core/metrics/evaluator.ts';
import type { Model } from '../src/core/models/model.ts';
import type { ModelSettings } from '../src/core/models/settings.ts';
import { createTrainingSet, type TrainingSet, withValues } from '../src/core/models/training-set.ts';
import { partitionOf } from '../src/core/splits/registry.ts';
import type { Parts } from '../src/core/splits/splitter.ts';

export const THREADS = 2;
export const SEED = 0;

export type Kind = 'explicit' | 'implicit';
export type Solver = 'exact' | 'cg';

/** `Fit` in peers/libraries.py. */
export interface Fit {
  solver: Solver;
  rank: number;
  penalty: number;
  iterations: number;
  /** 0 for an explicit model. */
  alpha: number;
}

export interface Outcome {
  seconds: number;
  /** On the held-out part: RMSE for an explicit model, nDCG@10 for an implicit one. */
  accuracy: number;
}

/** `seconds` is the fit alone. */
export interface ListOutcome extends Outcome {
  /** For every user's top 10. */
  listSeconds: number;
}

export const fitOf = (kind: Kind, solver: Solver, rank: number, iterations: number): Fit => ({
  solver,
  rank,
  iterations,
  ...(kind === 'implicit' ? { penalty: 30, alpha: 0.5 } : { penalty: 0.06, alpha: 0 }),
});

export function settingsOf({ penalty: lambda, alpha, ...rest }: Fit): ModelSettings {
  return alpha
    ? { model: 'implicit', ...rest, lambda, alpha, confidence: 'linear', lambdaScaling: 'none' }
    : { model: 'als', ...rest, lambda };
}

export interface Task extends Pick<Parts, 'train' | 'validation'> {
  set: TrainingSet;
  score(model: Model): number;
  /** The nDCG of ten items for each user, one list after the other. */
  scoreLists(items: Int32Array): number;
}

/** nDCG is taken over at most this many users, evenly spread. */
const MAX_USERS = 10_000;

/** A random 80/20 split. Counts of use become log(1 + count) first, as not every peer can do that itself. */
export function createTask(given: Dataset): Task {
  const dataset = given.feedback === 'implicit' ? withValues(given, given.ratings.values.map(Math.log1p)) : given;
  const { train, validation } = partitionOf(
    { ...dataset, times: null },
    { kind: 'random', parts: [80, 20, 0] },
    SEED,
  ).holdout();
  const set = createTrainingSet(train);
  const evaluator = createEvaluator(set, validation, { cold: 'drop', clip: false, k: 10 });
  const score = (model: Model): number => {
    const ranking = model.settings.model === 'implicit';
    return evaluator.score(model, { ranking, maxUsers: MAX_USERS })[ranking ? 'ndcg' : 'rmse'] ?? Number.NaN;
  };
  const scoreLists = (items: Int32Array): number =>
    evaluator.assessLists((user) => items.subarray(10 * user, 10 * (user + 1))).scores.ndcg ?? Number.NaN;
  return { train, validation, set, score, scoreLists };
}
