import type { Dataset } from '../data/dataset.ts';
import type { Experiment } from '../experiment/experiment.ts';
import { protocolOf } from '../experiment/experiment.ts';
import type { Job } from '../job.ts';
import type { SweepEngine } from '../search/engine.ts';
import { type SearchOptions, search } from '../search/search.ts';
import { modelsOf, plannedTrials } from '../search/space.ts';
import { localEngine } from './local-engine.ts';
import { withSession } from './run.ts';
import { concludeSweep, type SweepResult, winnerOf } from './sweep-result.ts';

/** A whole sweep: the search, then one look at the test part for its winner. */
export async function sweep(
  engine: SweepEngine,
  experiment: Experiment,
  options: SearchOptions = {},
  job: Job = {},
  testData?: Dataset,
): Promise<SweepResult> {
  plannedTrials(experiment);
  const start = performance.now();
  const context = await engine.context(modelsOf(experiment), job);
  const { measure } = context;
  const trials = await search(engine, experiment, context, options, job);
  const seconds = { search: (performance.now() - start) / 1000 };
  const run = await engine.test(winnerOf(trials, measure).params, measure, job, testData);
  return concludeSweep(experiment, trials, run, context, seconds);
}

/** A whole sweep in this thread. */
export const runSweep = async (
  data: Dataset,
  experiment: Experiment,
  options: SearchOptions = {},
  job: Job = {},
  testData?: Dataset,
): Promise<SweepResult> =>
  withSession(data, protocolOf(experiment), (session) =>
    sweep(localEngine(session), experiment, options, job, testData),
  );
