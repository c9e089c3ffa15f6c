import type { Dataset } from '../data/dataset.ts';
import type { Experiment } from '../experiment/experiment.ts';
import type { ModelSettings } from '../experiment/models.ts';
import { checkpoint, type Job } from '../job.ts';
import type { Baselines } from '../metrics/baselines.ts';
import { type Assessment, createEvaluator, type Evaluator } from '../metrics/evaluator.ts';
import { scoreBaselines } from '../metrics/score-baselines.ts';
import { fit } from '../models/train.ts';
import { createTrainingSet, type TrainingSet } from '../models/training-set.ts';
import { splitDataset } from '../splits/split.ts';

export type Protocol = Pick<Experiment, 'split' | 'evaluation' | 'seed'>;

/** One split, ready for fit after fit. It does not keep the test part, so nothing built on it can look there. */
export interface Workbench {
  set: TrainingSet;
  seed: number;
  onTrain: Evaluator;
  onValidation: Evaluator;
  /** On the validation part. */
  baselines(job: Job): Promise<Baselines>;
}

export function createWorkbench(dataset: Dataset, { split, evaluation, seed }: Protocol): Workbench {
  // A separate test file leaves all of the data to train on, and need not be read.
  const { train, validation } = splitDataset(dataset, split.kind === 'file' ? { kind: 'none' } : split, seed);
  const set = createTrainingSet(train);
  const onValidation = createEvaluator(set, validation, evaluation);
  let baselines: Baselines | undefined;
  return {
    set,
    seed,
    onTrain: createEvaluator(set, train.ratings, evaluation),
    onValidation,
    async baselines(job) {
      baselines ??= (await scoreBaselines(set, [onValidation], {}, job))[0];
      return baselines;
    },
  };
}

export interface Assessed extends Assessment {
  /** Of the fit alone. */
  seconds: number;
}

/** Fits a model to its end, and scores it on the validation part. */
export async function assessModel(bench: Workbench, settings: ModelSettings, job: Job = {}): Promise<Assessed> {
  const start = performance.now();
  const model = await fit(bench.set, settings, bench.seed, job);
  const seconds = (performance.now() - start) / 1000;
  await checkpoint(job, { label: 'Scoring', fraction: 1 });
  return { ...bench.onValidation.assess(model), seconds };
}
