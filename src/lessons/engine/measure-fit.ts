import { clip, type Ratings } from '../../core/data/dataset.ts';
import { describeDataset } from '../../core/data/statistics.ts';
import { summarise } from '../../core/data/summary.ts';
import type { Experiment, MeasureName } from '../../core/experiment/experiment.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import { isWarm, predictRows } from '../../core/metrics/errors.ts';
import { createEvaluator } from '../../core/metrics/evaluator.ts';
import { measureFor } from '../../core/metrics/measure.ts';
import { MEASURES, type Scores } from '../../core/metrics/scores.ts';
import { COLLAPSE_WARNING, coldWarning, isCollapsed, measureWarning } from '../../core/metrics/warnings.ts';
import { startTraining } from '../../core/models/train.ts';
import type { TrainingSet } from '../../core/models/training-set.ts';
import type { RunSpec } from '../format/lesson.ts';
import type { Bench } from './bench.ts';
import { figuresOf, type Measurement } from './measurements.ts';

/** A curve of a ranking measure lists for this many users at each iteration. */
const CURVE_USERS = 200;

const measureOf = ({ evaluation, model }: Experiment, { data, scale }: TrainingSet): MeasureName =>
  measureFor(evaluation, { feedback: data.feedback, scale }, [model.model]);

export async function measureData(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'data'>> {
  const dataset = await bench.dataset(experiment, job);
  const summary = summarise(dataset);
  const { values, users, items } = describeDataset(dataset);
  const tails = {
    medianPerUser: users.median,
    medianPerItem: items.median,
    singleItems: items.singles,
    topTenthShare: items.topTenthShare,
  };
  return {
    summary,
    statistics: { values, items },
    figures: figuresOf({ data: { ...summary, ...summary.scale, ...tails } }),
  };
}

export async function measureError(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'error'>> {
  const { set, trained, ...parts } = await bench.fitted(experiment, job);
  const score = (rows: Ratings): Scores =>
    createEvaluator(set, rows, experiment.evaluation).score(trained.model, { ranking: false });
  const scores = { train: score(set.data.ratings), validation: score(parts.validation), test: score(parts.test) };
  const counts = {
    train: set.data.ratings.values.length,
    validation: parts.validation.values.length,
    test: parts.test.values.length,
  };
  const measure = measureOf(experiment, set);
  const warnings = [
    measureWarning(measure, { feedback: set.data.feedback, scale: set.scale }),
    coldWarning(experiment.split, 'validation', { rows: counts.validation, cold: scores.validation.cold }),
    isCollapsed(set, trained.model) ? COLLAPSE_WARNING : null,
  ].filter((warning) => warning !== null);
  return { ...scores, measure, warnings, figures: figuresOf({ ...scores, counts }) };
}

export async function measureRanking(
  part: 'validation' | 'test',
  bench: Bench,
  { experiment }: RunSpec,
  job: Job,
): Promise<Measurement<'ranking'>> {
  const fitted = await bench.fitted(experiment, job);
  await checkpoint(job, { label: 'Making everyone’s list' });
  const scores = createEvaluator(fitted.set, fitted[part], experiment.evaluation).score(fitted.trained.model);
  return { scores, figures: figuresOf({ [part]: scores }) };
}

/** The validation predictions before any clipping, and what each way of bringing them into the scale does. */
export async function measureRaw(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'raw'>> {
  const { set, trained, validation } = await bench.fitted(experiment, job);
  const { scale } = set;
  const predictions = predictRows(set, trained.model, validation, { cold: experiment.evaluation.cold, clip: false });
  const rows = [...predictions.keys()].filter((row) => !Number.isNaN(predictions[row]));
  const lowest = rows.reduce((least, row) => Math.min(least, predictions[row]), Number.POSITIVE_INFINITY);
  const highest = rows.reduce((most, row) => Math.max(most, predictions[row]), Number.NEGATIVE_INFINITY);
  const rmse = (over: number[], shown: (raw: number) => number): number =>
    Math.sqrt(
      over.reduce((sum, row) => sum + (shown(predictions[row]) - validation.values[row]) ** 2, 0) / over.length,
    );
  const clipped = (raw: number): number => clip(raw, scale);
  const warm = (row: number): boolean => isWarm(set, validation.users[row], validation.items[row]);
  const raw = {
    lowest,
    highest,
    outside: rows.filter((row) => clipped(predictions[row]) !== predictions[row]).length / rows.length,
    rmse: rmse(rows, (value) => value),
    clippedRmse: rmse(rows, clipped),
    rescaledRmse: rmse(rows, (value) => scale.min + ((value - lowest) / (highest - lowest)) * (scale.max - scale.min)),
    warmRmse: rmse(rows.filter(warm), clipped),
    coldRmse: rmse(
      rows.filter((row) => !warm(row)),
      clipped,
    ),
  };
  const details = createEvaluator(set, validation, experiment.evaluation).details(trained.model);
  return { scale, details, figures: figuresOf({ raw }) };
}

export async function measureCurve(bench: Bench, { experiment }: RunSpec, job: Job): Promise<Measurement<'curve'>> {
  const { set, validation } = await bench.split(experiment, job);
  const measure = measureOf(experiment, set);
  const options = { ranking: MEASURES[measure].ranking, maxUsers: CURVE_USERS };
  const evaluators = [set.data.ratings, validation].map((rows) => createEvaluator(set, rows, experiment.evaluation));
  const training = await startTraining(set, experiment.model, experiment.seed, job);
  const points = [];
  try {
    while (training.done < training.steps) {
      await checkpoint(job, { label: 'Training', fraction: training.done / training.steps });
      training.step();
      const model = training.model();
      const [train, validation] = evaluators.map((evaluator) => evaluator.score(model, options)[measure]);
      const parts = training.objective?.();
      points.push({ iteration: training.done, train, validation, objective: parts && parts.fit + parts.penalty });
    }
  } finally {
    training.destroy();
  }
  const curve = Object.fromEntries(points.map((point) => [point.iteration, point]));
  return { measure, points, figures: figuresOf({ curve }) };
}
