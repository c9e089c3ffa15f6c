import { InputError } from '../core/errors.ts';
import { MEASURE_NAMES } from '../core/experiment/experiment.ts';
import type { RunResult } from '../core/experiment/run.ts';
import { BASELINE_NAMES, type Baselines } from '../core/metrics/baselines.ts';
import { type Estimates, GroupedMean, rootOf } from '../core/metrics/estimate.ts';
import { type Assessment, scoresOf } from '../core/metrics/evaluator.ts';
import type { Scores } from '../core/metrics/scores.ts';
import { coldWarning, fewRowsWarning, measureWarning } from '../core/metrics/warnings.ts';
import { edgeNote, edgesOf, noiseNote, simplerWithinNoise, trialWarnings, varyingIn } from '../core/search/findings.ts';
import { meanScores, trialOf } from '../core/search/fold-results.ts';
import type { SweepResult } from '../core/search/sweep.ts';
import { bestTrial, failedTrial, type Trial } from '../core/search/trial.ts';
import { paramsIn, type SparkScores, type Summary } from './summary.ts';

const SINGULAR = 'At lambda 0 Spark met a system with no solution. Use a lambda above 0.';

/** The scores are Spark's own. Its sums by group, where the job made them, give the intervals. */
function assessmentOf(found: SparkScores = { cold: 0 }): Assessment {
  const estimates: Estimates = {};
  for (const name of MEASURE_NAMES) {
    const mean = new GroupedMean();
    for (const [group, sum, count] of found[`${name}_groups`] ?? []) mean.add(group, sum, count);
    const estimate = mean.estimate();
    if (estimate) estimates[name] = name === 'rmse' ? rootOf(estimate) : estimate;
  }
  const { cold, coverage = null, popularity = null } = found;
  const scores: Scores = { ...scoresOf(estimates), cold, coverage, popularity };
  for (const name of MEASURE_NAMES) scores[name] = found[name] ?? null;
  return { scores, estimates };
}

function baselinesOf({ baselines }: Summary): RunResult['baselines'] {
  const meanOver = (folds: Record<string, SparkScores>[] = [{}]): Baselines =>
    Object.fromEntries(
      BASELINE_NAMES.map((name) => [name, meanScores(folds.map((fold) => assessmentOf(fold[name]).scores))]),
    ) as Baselines;
  return { validation: meanOver(baselines?.validation), test: meanOver(baselines?.test) };
}

function warningsOf({ experiment, measure, feedback, scale: [min, max], counts, validation, test }: Summary): string[] {
  const hasErrors = typeof (validation?.rmse ?? test?.rmse) === 'number';
  return [
    measureWarning(hasErrors ? (experiment.evaluation.measure ?? 'rmse') : measure, { feedback, scale: { min, max } }),
    coldWarning(experiment.split, 'test', { rows: counts.test, cold: test?.cold ?? 0 }) ??
      coldWarning(experiment.split, 'validation', { rows: counts.validation, cold: validation?.cold ?? 0 }),
  ].filter((warning) => warning !== null);
}

/** One fit, as the local engine reports it. */
export function runResultOf(summary: Summary): RunResult {
  const { fit = 0, score = 0 } = summary.seconds ?? {};
  return {
    params: paramsIn(summary, summary.settings),
    measure: summary.measure,
    counts: summary.counts,
    validation: assessmentOf(summary.validation).scores,
    test: assessmentOf(summary.test).scores,
    baselines: baselinesOf(summary),
    warnings: warningsOf(summary),
    seconds: { fit, score },
  };
}

function trialsOf(summary: Summary): Trial[] {
  return (summary.trials ?? []).map(({ settings, rounds, seconds }) => {
    const params = paramsIn(summary, settings);
    if (rounds.length === 0) return failedTrial(params, SINGULAR);
    const results = rounds.map((round) => ({ ...assessmentOf(round), collapsed: false, seconds: 0 }));
    return { ...trialOf(params, results, summary.measure), seconds };
  });
}

/** A sweep, as the local engine reports it. */
export function sweepResultOf(summary: Summary): SweepResult {
  const { experiment, measure, counts } = summary;
  const searched = trialsOf(summary);
  const winner = bestTrial(searched, measure);
  if (!winner) throw new InputError('No trial of this Spark result has a score. Run the job again.');
  const best = summary.validation ? { ...winner, validation: assessmentOf(summary.validation).scores } : winner;
  const trials = searched.map((trial) => (trial === winner ? best : trial));
  const validated = counts.validation + (experiment.search?.folds ? counts.train : 0);
  const ofValidation = [
    coldWarning(experiment.split, 'validation', { rows: validated, cold: best.validation.cold }),
    fewRowsWarning(validated),
  ].filter((warning) => warning !== null);
  const simpler = simplerWithinNoise(trials, best, measure);
  const edges = edgesOf(experiment, best);
  return {
    measure,
    trials,
    best,
    test: assessmentOf(summary.test).scores,
    counts: experiment.search?.folds ? { ...counts, train: counts.train + counts.validation, validation: 0 } : counts,
    baselines: baselinesOf(summary),
    notes: [
      simpler && noiseNote(simpler, best, measure, varyingIn(trials)),
      edges.length > 0 && edgeNote(edges),
    ].filter((note) => typeof note === 'string'),
    warnings: [...new Set([...ofValidation, ...warningsOf(summary), ...trialWarnings(trials, best)])],
    seconds: { search: summary.seconds?.search ?? 0 },
  };
}
