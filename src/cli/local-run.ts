import { ratingsFingerprint } from '../core/data/dataset-file.ts';
import { prepareDataset } from '../core/data/prepare.ts';
import type { Experiment } from '../core/experiment/experiment.ts';
import { testDataSpec } from '../core/experiment/test-data.ts';
import { executeFit, executeSweep, type Inputs } from '../core/library/execute.ts';
import type { TrainedModel } from '../core/models/model.ts';
import { terminalJob } from './io/output.ts';
import { printRun, printSweep } from './io/report.ts';
import { loadFromDisk, warningsOf } from './options/data.ts';

export interface FileInputs extends Inputs {
  /** Of the ratings as read, before any filter. */
  fingerprint: string;
}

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
): Promise<FileInputs> {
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
  const report = { json, k: experiment.evaluation.k, read: inputs.read };
  const work = { ...terminalJob, threads };
  if (experiment.search) {
    const result = await executeSweep(experiment, inputs, work);
    await keep?.();
    return printSweep(result, report);
  }
  const { result, trained } = await executeFit(experiment, inputs, work);
  await keep?.(trained);
  return printRun(result, report);
}
