import type { Dataset } from '../data/dataset.ts';
import { summarise } from '../data/summary.ts';
import { type EvaluationSpec, type Experiment, type Protocol, protocolOf } from '../experiment/experiment.ts';
import type { Job } from '../job.ts';
import { checkFits } from '../memory.ts';
import type { TrainedModel } from '../models/model.ts';
import { compare } from '../run/compare/compare.ts';
import { compareWorkers } from '../run/compare/effort.ts';
import type { CompareEngine } from '../run/compare/engine.ts';
import { type CompareChoices, planComparison } from '../run/compare/plan.ts';
import type { CompareResult } from '../run/compare/result.ts';
import { localEngine } from '../run/local-engine.ts';
import { fitOnAll, runExperiment, type ScoredModel, withSession } from '../run/run.ts';
import { sweep } from '../run/sweep.ts';
import type { SweepResult } from '../run/sweep-result.ts';
import { workersFor } from '../search/cost.ts';
import { platform } from './platform.ts';
import type { ReadFacts } from './reports.ts';

// How the library and the command run an experiment on this machine's threads.

export interface Inputs {
  dataset: Dataset;
  testData?: Dataset;
  read: ReadFacts;
}

export type Work = Job & { threads: number };

export async function executeFit(
  experiment: Experiment,
  { dataset, testData }: Inputs,
  { threads, ...job }: Work,
): Promise<ScoredModel> {
  checkFits(summarise(dataset), experiment.model, platform.memory());
  await platform.setThreads(threads);
  return runExperiment(dataset, experiment, job, testData);
}

/** On a pool of `workers`, or with one on this thread. */
export async function withEngine<T>(
  data: Dataset,
  protocol: Protocol,
  size: { workers: number; threads: number },
  use: (engine: CompareEngine) => Promise<T>,
): Promise<T> {
  if (size.workers > 1 && platform.withPool) return platform.withPool(data, protocol, size, use);
  await platform.setThreads(size.threads);
  return withSession(data, protocol, (session) => use(localEngine(session)));
}

export function executeSweep(
  experiment: Experiment,
  { dataset, testData }: Inputs,
  { threads, ...job }: Work,
): Promise<SweepResult> {
  const room = workersFor(summarise(dataset), experiment, threads, platform.memory());
  // Auto-tune's batches are small, so threads within a fit serve it better than workers that must first start.
  const workers = experiment.search?.strategy === 'auto' ? 1 : room;
  return withEngine(dataset, protocolOf(experiment), { workers, threads }, (engine) =>
    sweep(engine, experiment, {}, job, testData),
  );
}

export async function executeFitOnAll(
  { model, seed }: Pick<Experiment, 'model' | 'seed'>,
  { dataset }: Inputs,
  { threads, ...job }: Work,
): Promise<TrainedModel> {
  checkFits(summarise(dataset), model, platform.memory());
  await platform.setThreads(threads);
  return fitOnAll(dataset, model, seed, job);
}

/** An experiment has its defaults filled in, so `hasSplit` and `seen` say what the purpose is left to choose. */
export function executeCompare(
  experiment: Experiment,
  {
    hasSplit,
    seen,
    ...choices
  }: Pick<CompareChoices, 'purpose' | 'models'> & Pick<EvaluationSpec, 'seen'> & { hasSplit: boolean },
  { dataset, testData }: Inputs,
  { threads, ...job }: Work,
): Promise<CompareResult> {
  const [data, memory] = [summarise(dataset), platform.memory()];
  const { split, seed, evaluation, filtered } = protocolOf(experiment);
  const plan = planComparison(data, {
    ...choices,
    split: hasSplit ? split : undefined,
    seed,
    evaluation: { ...evaluation, seen },
  });
  const workers = compareWorkers(data, plan, threads, memory);
  return withEngine(dataset, { ...plan.protocol, filtered }, { workers, threads }, (engine) =>
    compare(engine, data, plan, { testData, memory }, job),
  );
}
