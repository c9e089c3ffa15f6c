import { totalmem } from 'node:os';
import type { Dataset } from '../core/data/dataset.ts';
import { ratingsFingerprint, writeDataset } from '../core/data/dataset-file.ts';
import { prepareDataset } from '../core/data/prepare.ts';
import { summarise } from '../core/data/summary.ts';
import type { Experiment } from '../core/experiment/experiment.ts';
import { protocolOf } from '../core/experiment/experiment.ts';
import { testDataSpec } from '../core/experiment/test-data.ts';
import { checkFits } from '../core/memory.ts';
import type { TrainedModel } from '../core/models/model.ts';
import { runExperiment } from '../core/run/run.ts';
import { runSweep, sweep } from '../core/run/sweep.ts';
import type { SweepResult } from '../core/run/sweep-result.ts';
import { workersFor } from '../core/search/cost.ts';
import type { SessionApi } from '../workers/api/session.ts';
import { setThreads } from '../workers/transport/helpers.ts';
import { WorkerPool } from '../workers/transport/pool.ts';
import { createPoolEngine } from '../workers/transport/pool-engine.ts';
import { terminalJob } from './io/output.ts';
import { printRun, printSweep, type ReportOptions } from './io/report.ts';
import { loadFromDisk, warningsOf } from './options/data.ts';
import { allowHelperThreads } from './threads/helper-threads.ts';
import { nodeThread } from './threads/node-thread.ts';

export interface Inputs {
  dataset: Dataset;
  /** Of the ratings as read, before any filter. */
  fingerprint: string;
  testData?: Dataset;
  read: ReportOptions['read'];
}

/** A container may be allowed far less than the machine has. */
const memoryForFits = (): number => 0.75 * Math.min(totalmem(), process.constrainedMemory() || Infinity);

function otherRatingsWarning({ source }: Experiment['data'], fingerprint: string): string[] {
  if (source.kind !== 'files' || (source.fingerprint ?? fingerprint) === fingerprint) return [];
  return [
    `The ratings in ${source.ratings.join(', ')} are not those that this experiment was made on, so its figures will differ.`,
  ];
}

/** `base` is the folder that the experiment's paths start from. */
export async function loadInputs(
  { data, split }: Pick<Experiment, 'data' | 'split'>,
  threads: number,
  base?: string,
): Promise<Inputs> {
  const start = performance.now();
  const options = { base, threads, ...terminalJob };
  const { dataset: whole, report } = await loadFromDisk({ ...data, prepare: undefined }, options);
  const fingerprint = ratingsFingerprint(whole);
  const dataset = prepareDataset(whole, data.prepare);
  const test =
    split.kind === 'file' ? await loadFromDisk(testDataSpec(data, split.test, dataset.feedback), options) : null;
  const warnings = [
    ...otherRatingsWarning(data, fingerprint),
    ...warningsOf(report),
    ...(test ? warningsOf(test.report) : []).map((text) => `Test file: ${text}`),
  ];
  return {
    dataset,
    fingerprint,
    testData: test?.dataset,
    read: { seconds: (performance.now() - start) / 1000, warnings },
  };
}

/** Runs one fit or a sweep on this machine. `keep` writes any files before the result is printed. */
export async function runLocally(
  experiment: Experiment,
  inputs: Inputs,
  { threads, json }: { threads: number; json?: boolean },
  keep?: (trained?: TrainedModel) => Promise<void>,
): Promise<void> {
  allowHelperThreads();
  const report = { json, k: experiment.evaluation.k, read: inputs.read };
  if (experiment.search) {
    const result = await sweepOnThreads(experiment, inputs, threads);
    await keep?.();
    return printSweep(result, report);
  }
  checkFits(summarise(inputs.dataset), experiment.model, memoryForFits());
  await setThreads(threads);
  const { result, trained } = await runExperiment(inputs.dataset, experiment, terminalJob, inputs.testData);
  await keep?.(trained);
  return printRun(result, report);
}

async function sweepOnThreads(
  experiment: Experiment,
  { dataset, testData }: Inputs,
  threads: number,
): Promise<SweepResult> {
  const workers = workersFor(summarise(dataset), experiment, threads, memoryForFits());
  // Auto-tune's batches are small, so threads within a fit serve it better than workers that must first start.
  if (workers === 1 || experiment.search?.strategy === 'auto') {
    await setThreads(threads);
    return runSweep(dataset, experiment, {}, terminalJob, testData);
  }
  const pool = new WorkerPool<SessionApi>(() => nodeThread('session'), workers);
  const engine = createPoolEngine(pool, await writeDataset(dataset), protocolOf(experiment), threads);
  return sweep(engine, experiment, {}, terminalJob, testData).finally(() => pool.stop());
}
