import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { constants, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { formatSeconds } from '../../core/format.ts';
import { DEFAULT_OUTPUT } from '../../spark/bundle.ts';
import { planJob, type SparkData } from '../../spark/job.ts';
import { writeProgram } from '../../spark/program/program.ts';
import { runResultOf, sweepResultOf } from '../../spark/results.ts';
import { readSummary, type Summary } from '../../spark/summary.ts';
import { checkSupported } from '../../spark/support.ts';
import { printable } from '../io/output.ts';
import { printRun, printSweep } from '../io/report.ts';
import { stageData } from './data.ts';
import { forSpark, isUri, locate, tableForSpark } from './paths.ts';
import { checkMaster, findSpark } from './setup.ts';
import driverSource from './spark_driver.py?raw';
import { type Submission, submit } from './submit.ts';

export interface SparkOptions {
  master?: string;
  conf?: string[];
  out?: string;
  json?: boolean;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const HEAD_ROWS = { ratings: 20_000, catalogue: 2_000_000 };

/** `base` is the folder that the experiment's paths are relative to. */
export async function runOnSpark(experiment: Experiment, base: string, options: SparkOptions): Promise<void> {
  checkSupported(experiment);
  const { conf = [] } = options;
  const master =
    options.master ?? conf.findLast((setting) => setting.startsWith('spark.master='))?.slice(13) ?? 'local[*]';
  const output = outputOf(options.out);
  const install = await findSpark();
  await checkMaster(master);

  const stopping = new AbortController();
  const stop = (signal: NodeJS.Signals): void => stopping.abort(signal);
  const scratch = await mkdtemp(join(tmpdir(), 'latent-lab-spark-'));
  // Beside the result, so that every worker reaches it and the result can be renamed into place.
  const staging = `${output}.partial-${randomUUID().slice(0, 8)}`;
  const started = performance.now();
  const onProgress = (line: string): void =>
    console.error(printable(`[${formatSeconds((performance.now() - started) / 1000)}] ${line}`));
  const submission = {
    ...install,
    driver: join(scratch, 'driver.py'),
    master,
    conf,
    signal: stopping.signal,
    onProgress,
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    await writeFile(submission.driver, driverSource);
    const { summary, warnings } = await runJob(experiment, { base, scratch, staging, output }, submission);
    onProgress(`The trials, the factors and every user's list are in ${output}`);
    const report = { ...options, k: experiment.evaluation.k, read: { seconds: summary.seconds?.read ?? 0, warnings } };
    await (experiment.search ? printSweep(sweepResultOf(summary), report) : printRun(runResultOf(summary), report));
  } catch (error) {
    if (!stopping.signal.aborted) throw error;
    console.error(existsSync(output) ? 'Stopped.' : 'Stopped. No result was written.');
    process.exitCode = 128 + constants.signals[stopping.signal.reason as NodeJS.Signals];
  } finally {
    for (const folder of isUri(staging) ? [scratch] : [scratch, staging]) {
      await rm(folder, { recursive: true, force: true, maxRetries: 5 });
    }
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

/** A result is never overwritten: without --out it takes the next free name. */
function outputOf(given: string | undefined): string {
  let name = given?.replace(/(?<=.)\/+$/, '') ?? DEFAULT_OUTPUT;
  for (let copy = 2; given === undefined && existsSync(name); copy++) name = `${DEFAULT_OUTPUT}-${copy}`;
  const output = locate(name, '.');
  if (existsSync(output))
    throw new InputError(`${name} exists already. Remove it, or choose another place with --out.`);
  return output;
}

async function runJob(
  experiment: Experiment,
  { base, scratch, staging, output }: Record<'base' | 'scratch' | 'staging' | 'output', string>,
  submission: Submission,
): Promise<{ summary: Summary; warnings: string[] }> {
  const folder = isUri(staging) ? scratch : staging;
  await mkdir(folder, { recursive: true }).catch(() => {
    throw new InputError(`Cannot write in ${dirname(output)}. Choose another place with --out.`);
  });
  const fetchHead = async (uri: string, whole: boolean): Promise<string> => {
    submission.onProgress(`Looking at the head of ${uri}`);
    const head = join(await mkdtemp(join(scratch, 'head-')), basename(uri).replace(/[^\w.-]|^[._]|\.(gz|bz2)$/g, ''));
    const rows = String(HEAD_ROWS[whole ? 'catalogue' : 'ratings']);
    await submit({ ...submission, master: 'local[1]' }, ['head', uri, head, rows]);
    return head;
  };
  const staged = await stageData(experiment, { base, folder, convert: false, fetchHead });
  const { ratings, test } = staged.data;
  const data: SparkData = { ...staged.data, ratings: tableForSpark(ratings), test: test && tableForSpark(test) };
  const job = planJob(experiment, data, { api: 'dataframe', output: `${forSpark(staging)}/result`, report: true });
  const program = join(scratch, 'job.py');
  await writeFile(program, writeProgram(job));
  submission.onProgress(`Starting Spark on ${submission.master}`);
  const told = await submit(submission, ['job', program, forSpark(staging), forSpark(output)]);
  return { summary: readSummary(told.summary ?? ''), warnings: staged.warnings };
}
