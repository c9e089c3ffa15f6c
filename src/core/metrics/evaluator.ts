import type { Ratings } from '../data/dataset.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import { lazy } from '../lazy.ts';
import type { Model } from '../models/model.ts';
import type { TrainingSet } from '../models/training-set.ts';
import { type ErrorDetails, errorDetails } from './details.ts';
import { errorEstimates, isWarm } from './errors.ts';
import type { Estimates } from './estimate.ts';
import { predictsValues } from './measure.ts';
import { createRanker } from './ranking.ts';
import { needsLists } from './registry.ts';
import { type Scores, scoresOf } from './scores.ts';

export interface ScoreOptions {
  /** False skips the lists, which cost far more than the errors. */
  ranking?: boolean;
  /** False skips RMSE and MAE, even where one of them was asked for. */
  errors?: boolean;
  /** Ranks for at most this many users: for a live curve on large data, never for a final figure. */
  maxUsers?: number;
}

export interface Assessment {
  scores: Scores;
  /** For `comparePaired`. */
  estimates: Estimates;
}

/** Scores any model of one training set on one part. What does not depend on the model is worked out once. */
export interface Evaluator {
  readonly rows: number;
  readonly cold: number;
  score(model: Model, options?: ScoreOptions): Scores;
  assess(model: Model, options?: ScoreOptions): Assessment;
  /** Null where the model has no error to show. */
  details(model: Model): ErrorDetails | null;
}

/** Given the set's own rows as `heldOut`, it gives the training scores: lists then keep the items already seen. */
export function createEvaluator(set: TrainingSet, heldOut: Ratings, spec: EvaluationSpec): Evaluator {
  const rows = heldOut.values.length;
  const cold = heldOut === set.data.ratings ? 0 : countCold(set, heldOut);
  const ranker = lazy(() => createRanker(set, heldOut, spec));
  const errorAskedFor = spec.measure !== undefined && !needsLists(spec.measure);
  const hasErrors = ({ settings }: Model): boolean =>
    rows > 0 && (errorAskedFor || predictsValues(settings.model, set.data.feedback));

  const assess = (model: Model, { ranking = true, errors = true, maxUsers }: ScoreOptions = {}): Assessment => {
    const lists = ranking && rows > 0 ? ranker()(model, maxUsers) : null;
    const estimates = {
      ...(errors && hasErrors(model) && errorEstimates(set, model, heldOut, spec)),
      ...lists?.estimates,
    };
    return { estimates, scores: { ...scoresOf(estimates), cold, ...lists?.overall } };
  };
  return {
    rows,
    cold,
    assess,
    score: (model, options) => assess(model, options).scores,
    details: (model) => (hasErrors(model) ? errorDetails(set, model, heldOut, spec) : null),
  };
}

function countCold({ userCounts, itemCounts }: TrainingSet, { users, items }: Ratings): number {
  const counts = { userCounts, itemCounts };
  let cold = 0;
  for (let row = 0; row < users.length; row++) if (!isWarm(counts, users[row], items[row])) cold++;
  return cold;
}
