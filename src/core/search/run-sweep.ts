import type { Dataset } from '../data/dataset.ts';
import type { Experiment } from '../experiment/experiment.ts';
import type { Job } from '../job.ts';
import { protocolOf } from './engine.ts';
import { createLocalEngine } from './local-engine.ts';
import type { SearchOptions } from './search.ts';
import { type SweepResult, sweep } from './sweep.ts';

/** A whole sweep in this thread. */
export function runSweep(
  dataset: Dataset,
  experiment: Experiment,
  options: SearchOptions = {},
  job: Job = {},
  testData?: Dataset,
): Promise<SweepResult> {
  const engine = createLocalEngine(dataset, protocolOf(experiment));
  return sweep(engine, experiment, options, job, testData).finally(engine.destroy);
}
