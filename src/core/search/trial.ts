import type { Estimates } from '../metrics/estimate.ts';
import { lossOf } from '../metrics/measure.ts';
import type { MeasureName } from '../metrics/registry.ts';
import type { Scores } from '../metrics/scores.ts';
import { NO_SCORES } from '../metrics/scores.ts';
import { optionName } from '../models/parameters.ts';
import type { ModelSettings } from '../models/settings.ts';
import { takenBy } from '../models/settings.ts';

/** One model, scored on validation data. It is plain JSON, and is stored as it is. */
export interface Trial {
  /** With every default filled in. */
  params: ModelSettings;
  /** Over folds, the plain mean. Lists are scored only where a ranking measure picks the winner. */
  validation: Scores;
  training?: Scores;
  folds?: Scores[];
  /** For paired comparisons. */
  estimates?: Estimates;
  /** The time that its fits took, without scoring. */
  seconds?: number;
  collapsed?: true;
  /** Auto-tune saw that it was hopeless, and trained it no further. */
  dropped?: true;
  /** For a mix whose weights a comparison chose: all the parts that it was offered, each with a weight of 1. */
  mixOf?: string;
  /** Why it failed. Its scores are then null. */
  error?: string;
}

/** Equal for equal settings: "als rank=8 lambda=0.1 …". */
export const trialKey = (params: ModelSettings): string =>
  [
    params.model,
    ...takenBy(params.model)
      .filter((name) => params[name] !== undefined)
      .map((name) => `${optionName(name)}=${params[name]}`),
  ].join(' ');

export const failedTrial = (params: ModelSettings, error: string): Trial => ({ params, validation: NO_SCORES, error });

export const trialLoss = (trial: Trial, measure: MeasureName): number => lossOf(measure, trial.validation[measure]);

/** The first of the best, as Spark picks it; undefined if none has a score. */
export function bestTrial(trials: readonly Trial[], measure: MeasureName): Trial | undefined {
  let best: Trial | undefined;
  for (const trial of trials) {
    if (trialLoss(trial, measure) < (best ? trialLoss(best, measure) : Number.POSITIVE_INFINITY)) best = trial;
  }
  return best;
}
