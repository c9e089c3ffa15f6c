import type { Dataset, Feedback, Scale } from '../data/dataset.ts';
import type { Job } from '../job.ts';
import type { Baselines } from '../metrics/baselines.ts';
import type { MeasureName } from '../metrics/registry.ts';
import type { ModelSettings } from '../models/settings.ts';
import type { RunResult } from '../run/run.ts';
import type { Dates } from '../splits/splitter.ts';
import type { Trial } from './trial.ts';

/** What is known before the first trial. None of it comes from a test row. */
export interface SweepContext {
  /** Of each round, where its parts follow one another in time. */
  dates?: Dates[];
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

/** Gives each group's trials, as far as they were run. */
export type RunGroups = (groups: WarmStartGroup[]) => Promise<Trial[][]>;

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
