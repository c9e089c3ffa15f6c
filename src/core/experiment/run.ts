import type { Dataset } from '../data/dataset.ts';
import { checkpoint, type Job } from '../job.ts';
import type { Baselines } from '../metrics/baselines.ts';
import { createEvaluator } from '../metrics/evaluator.ts';
import { measureFor } from '../metrics/measure.ts';
import { scoreBaselines } from '../metrics/score-baselines.ts';
import type { Scores } from '../metrics/scores.ts';
import { COLLAPSE_WARNING, coldWarning, isCollapsed, measureWarning } from '../metrics/warnings.ts';
import type { TrainedModel } from '../models/model.ts';
import { fit } from '../models/train.ts';
import { createTrainingSet, type TrainingSet } from '../models/training-set.ts';
import type { Parts } from '../splits/parts.ts';
import { splitDataset } from '../splits/split.ts';
import type { Experiment, MeasureName } from './experiment.ts';
import type { ModelSettings } from './models.ts';

export type RunSettings = Pick<Experiment, 'split' | 'model' | 'evaluation' | 'seed'>;

export interface RunResult {
  params: ModelSettings;
  /** The measure that suits this model and data best, unless another was asked for. */
  measure: MeasureName;
  counts: { train: number; validation: number; test: number };
  /** A part with no rows has nulls. */
  validation: Scores;
  test: Scores;
  baselines: { validation: Baselines; test: Baselines };
  warnings: string[];
  seconds: { fit: number; score: number };
}

export interface Run {
  result: RunResult;
  trained: TrainedModel;
}

/** Splits the data, fits one model and scores it beside the baselines. */
export const runExperiment = async (
  dataset: Dataset,
  settings: RunSettings,
  job: Job = {},
  testData?: Dataset,
): Promise<Run> => runOnParts(splitDataset(dataset, settings.split, settings.seed, testData), settings, job);

export async function runOnParts(parts: Parts, settings: RunSettings, job: Job = {}): Promise<Run> {
  const set = createTrainingSet(parts.train);
  const start = performance.now();
  const model = await fit(set, settings.model, settings.seed, job).finally(() => set.destroy());
  const fitted = performance.now();
  const trained = { model, data: set.data, itemCounts: set.itemCounts };
  const scored = await scoreParts(set, trained, parts, settings, job);
  const seconds = { fit: (fitted - start) / 1000, score: (performance.now() - fitted) / 1000 };
  return { trained, result: { params: model.settings, ...scored, seconds } };
}

async function scoreParts(
  set: TrainingSet,
  { model }: TrainedModel,
  parts: Parts,
  { split, evaluation }: RunSettings,
  job: Job,
): Promise<Omit<RunResult, 'params' | 'seconds'>> {
  const onValidation = createEvaluator(set, parts.validation, evaluation);
  const onTest = createEvaluator(set, parts.test, evaluation);
  await checkpoint(job, { label: 'Scoring', fraction: 0 });
  const validation = onValidation.score(model);
  await checkpoint(job, { label: 'Scoring', fraction: 0.4 });
  const test = onTest.score(model);
  await checkpoint(job, { label: 'Scoring', fraction: 0.8 });
  const baselines = await scoreBaselines(set, [onValidation, onTest], {}, job);

  const data = { feedback: set.data.feedback, scale: set.scale };
  const measure = measureFor(evaluation, data, [model.settings.model]);
  const warnings = [
    measureWarning((validation.rmse ?? test.rmse) === null ? measure : (evaluation.measure ?? 'rmse'), data),
    coldWarning(split, 'test', onTest) ?? coldWarning(split, 'validation', onValidation),
    isCollapsed(set, model) ? COLLAPSE_WARNING : null,
  ];
  return {
    measure,
    counts: { train: set.data.ratings.values.length, validation: onValidation.rows, test: onTest.rows },
    validation,
    test,
    baselines: { validation: baselines[0], test: baselines[1] },
    warnings: warnings.filter((warning) => warning !== null),
  };
}
