import { meanOf } from '../data/dataset.ts';
import type { MeasureName } from '../experiment/experiment.ts';
import type { ModelSettings } from '../experiment/models.ts';
import { type Estimate, type Estimates, meanEstimate } from '../metrics/estimate.ts';
import { type Assessment, scoresOf } from '../metrics/evaluator.ts';
import { MEASURES, type Scores } from '../metrics/scores.ts';
import type { Trial } from './trial.ts';

const MEASURE_NAMES = Object.keys(MEASURES) as MeasureName[];

export interface FoldResult extends Assessment {
  training?: Scores;
  collapsed: boolean;
  seconds: number;
}

/** The plain mean of each score, null if any fold lacks it. Cold rows are summed, and intervals left out. */
export function meanScores(folds: readonly Scores[]): Scores {
  if (folds.length === 1) return folds[0];
  const mean: Scores = { ...folds[0], cold: folds.reduce((sum, { cold }) => sum + cold, 0), intervals: {} };
  for (const name of [...MEASURE_NAMES, 'coverage', 'popularity'] as const) {
    const values = folds.map((fold) => fold[name]);
    mean[name] = values.every((value) => value !== null) ? meanOf(values) : null;
  }
  return mean;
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
    ([name]) => MEASURES[name as MeasureName].ranking === MEASURES[measure].ranking,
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
