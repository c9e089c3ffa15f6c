import { protocolOf } from '../core/experiment/experiment.ts';
import { BASELINE_NAMES, type Baselines, meanBaselines } from '../core/metrics/baselines.ts';
import { type Estimates, GroupedMean } from '../core/metrics/estimate.ts';
import type { Assessment } from '../core/metrics/evaluator.ts';
import { MEASURE_NAMES, MEASURES } from '../core/metrics/registry.ts';
import type { Scores } from '../core/metrics/scores.ts';
import { scoresOf } from '../core/metrics/scores.ts';
import type { RunResult } from '../core/run/run.ts';
import type { SweepResult } from '../core/run/sweep-result.ts';
import { concludeSweep, winnerOf } from '../core/run/sweep-result.ts';
import { OUTDATED_WARNING, warningsOf } from '../core/run/warnings.ts';
import { trialOf } from '../core/search/fold-results.ts';
import { modelsOf } from '../core/search/space.ts';
import { failedTrial, type Trial } from '../core/search/trial.ts';
import { SPLITS } from '../core/splits/registry.ts';
import { paramsIn, type SparkScores, type Summary } from './summary.ts';

/** Every result has these, if only with null scores. */
const SPARK_BASELINES = ['mean', 'item-mean', 'bias', 'popular'];
const SINGULAR = 'At lambda 0 Spark met a system with no solution. Use a lambda above 0.';

/** The scores are Spark's own. Its sums by group, where the job made them, give the intervals. */
function assessmentOf(found: SparkScores = { cold: 0 }): Assessment {
  const estimates: Estimates = {};
  for (const name of MEASURE_NAMES) {
    const mean = new GroupedMean();
    for (const [group, sum, count] of found[`${name}_groups`] ?? []) mean.add(group, sum, count);
    const [estimate, metric] = [mean.estimate(), MEASURES[name]];
    if (estimate) estimates[name] = (metric.input === 'pairs' && metric.finish?.(estimate)) || estimate;
  }
  const scores: Scores = { ...scoresOf(estimates), cold: found.cold, popularity: found.popularity ?? null };
  for (const name of MEASURE_NAMES) scores[name] = found[name] ?? scores[name];
  return { scores, estimates };
}

function baselinesOf(folds: Record<string, SparkScores>[] = [{}]): Baselines {
  const names = BASELINE_NAMES.filter((name) => SPARK_BASELINES.includes(name) || name in folds[0]);
  return meanBaselines(
    folds.map((fold) => Object.fromEntries(names.map((name) => [name, assessmentOf(fold[name]).scores]))),
  );
}

/** `validation` is the part or the folds that were scored. */
function warningsIn(
  summary: Summary,
  validation = { rows: summary.counts.validation, cold: summary.validation?.cold ?? 0 },
): string[] {
  const {
    experiment,
    measure,
    feedback,
    scale: [min, max],
    counts,
    test,
  } = summary;
  const hasErrors = typeof (summary.validation?.rmse ?? test?.rmse) === 'number';
  const isOutdated =
    !summary.rules && counts.validation > 0 && !experiment.search?.folds && typeof test?.ndcg === 'number';
  const warnings = warningsOf({
    ...protocolOf(experiment),
    hasTimes: summary.hasTimes,
    data: { feedback, scale: { min, max } },
    measure: hasErrors ? (experiment.evaluation.measure ?? 'rmse') : measure,
    models: modelsOf(experiment),
    validation,
    test: { rows: counts.test, cold: test?.cold ?? 0 },
  });
  return isOutdated ? [...warnings, OUTDATED_WARNING] : warnings;
}

/** One fit, as the local engine reports it. */
export function runResultOf(summary: Summary): RunResult {
  const { split } = summary.experiment;
  const { fit = 0, score = 0 } = summary.seconds ?? {};
  return {
    params: paramsIn(summary, summary.settings),
    measure: summary.measure,
    counts: summary.counts,
    ...(summary.dates && { dates: summary.dates }),
    ...(SPLITS[split.kind].refits && summary.counts.validation > 0 && summary.test && { refitted: true }),
    validation: assessmentOf(summary.validation).scores,
    test: assessmentOf(summary.test).scores,
    baselines: { validation: baselinesOf(summary.baselines?.validation), test: baselinesOf(summary.baselines?.test) },
    warnings: warningsIn(summary),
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
  const [trials, run] = [trialsOf(summary), runResultOf(summary)];
  const all = counts.train + counts.validation;
  const folds = experiment.search?.folds;
  const warnings = warningsIn(summary, {
    rows: folds ? all : counts.validation,
    cold: winnerOf(trials, measure).validation.cold,
  });
  const tested = { ...run, warnings, counts: folds ? { ...counts, train: all, validation: 0 } : counts };
  return concludeSweep(
    experiment,
    trials,
    tested,
    { baselines: run.baselines.validation, warnings },
    { search: summary.seconds?.search ?? 0 },
  );
}
