import { type Estimate, type Estimates, meanEstimate } from '../metrics/estimate.ts';
import type { Assessment } from '../metrics/evaluator.ts';
import type { MeasureName } from '../metrics/registry.ts';
import { MEASURE_NAMES, MEASURES } from '../metrics/registry.ts';
import { meanScores, type Scores, scoresOf } from '../metrics/scores.ts';
import type { ModelSettings } from '../models/settings.ts';
import type { Trial } from './trial.ts';

export interface FoldResult extends Assessment {
  training?: Scores;
  collapsed: boolean;
  seconds: number;
}

export function trialOf(params: ModelSettings, results: readonly FoldResult[], measure: MeasureName): Trial {
  const estimates: Estimates = {};
  for (const name of MEASURE_NAMES) {
    const perFold = results.map((result) => result.estimates[name]);
    if (perFold.every((estimate) => estimate !== undefined)) estimates[name] = meanEstimate(perFold);
  }
  const folds = results.map(({ scores }) => scores);
  const training = results.map((result) => result.training);
  const ofSameKind = Object.entries(estimates).filter(
    ([name]) => MEASURES[name as MeasureName].input === MEASURES[measure].input,
  );
  return {
    params,
    validation: { ...meanScores(folds), intervals: scoresOf(estimates).intervals },
    ...(training.every((scores) => scores !== undefined) && { training: meanScores(training) }),
    ...(folds.length > 1 && { folds: folds.map((scores) => ({ ...scores, intervals: {} })) }),
    estimates: Object.fromEntries(ofSameKind.map(([name, estimate]) => [name, compact(estimate)])),
    seconds: results.reduce((sum, { seconds }) => sum + seconds, 0),
    ...(results.every(({ collapsed }) => collapsed) && { collapsed: true }),
  };
}

/** Nine digits of the score are plenty for a standard error, and halve the size of a stored trial. */
function compact(estimate: Estimate): Estimate {
  const unit = 10 ** (9 - Math.ceil(Math.log10(estimate.value || 1)));
  return { ...estimate, influence: estimate.influence.map((pull) => Math.round(pull * unit) / unit) };
}
