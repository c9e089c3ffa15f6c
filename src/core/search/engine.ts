import type { Dataset, Feedback, Scale } from '../data/dataset.ts';
import type { EvaluationSpec, Experiment, MeasureName } from '../experiment/experiment.ts';
import type { ModelSettings } from '../experiment/models.ts';
import type { RunResult } from '../experiment/run.ts';
import type { Job } from '../job.ts';
import type { Baselines } from '../metrics/baselines.ts';
import type { Trial } from './trial.ts';

/** All that decides a trial's scores, besides the data and the trial's own settings. */
export interface Protocol extends Pick<Experiment, 'split' | 'seed'> {
  evaluation: EvaluationSpec;
  folds?: number;
}

export const protocolOf = ({ split, seed, evaluation, search }: Experiment): Protocol => ({
  split,
  seed,
  evaluation,
  folds: search?.folds,
});

/** What is known before the first trial. None of it comes from a test row. */
export interface SweepContext {
  measure: MeasureName;
  data: { feedback: Feedback; scale: Scale };
  /** The standard deviation of the training values. */
  spread: number;
  /** On the validation part, or the mean over the folds. */
  baselines: Baselines;
  warnings: string[];
}

/** Trials that differ in their iterations alone, fewest first. One fit serves them all. */
export interface WarmStartGroup {
  trials: ModelSettings[];
  /** If the first trial's loss is above this, it is marked as dropped and the rest are not run. */
  dropAbove?: number;
}

export interface TrialOptions {
  measure: MeasureName;
  /** Also score the training rows. */
  training: boolean;
}

/** Where a sweep's work is done: in this thread, or on a pool of workers. */
export interface SweepEngine {
  context(models: ModelSettings['model'][], job: Job): Promise<SweepContext>;
  /** A trial that fails is reported like any other. Only a cancelled job rejects. */
  run(groups: WarmStartGroup[], options: TrialOptions, onTrial: (trial: Trial) => void, job: Job): Promise<void>;
  /** Fits on the training part, or on all the folds together, and scores the test part or a `file` split’s data. */
  test(params: ModelSettings, measure: MeasureName, job: Job, testData?: Dataset): Promise<RunResult>;
}
