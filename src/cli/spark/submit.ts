import { once } from 'node:events';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError } from '../../core/errors.ts';
import { explainFailure } from '../../spark/failure.ts';
import { LOOPBACK_SETTINGS } from '../../spark/program/setup.ts';
import { isLocal, isLoopback, type SparkInstall } from './setup.ts';
import { spawnScript, stopScript } from './spawn.ts';

const MARK = '@latent-lab ';
const LOG_LINES_KEPT = 400;
/** Lines of Spark's log that explain a wait. */
const NEWS: [sign: RegExp, progress: string][] = [
  [/Initial job has not accepted any resources/, 'Waiting: no worker has free cores and enough memory'],
  [/TaskSchedulerImpl: Lost executor/, 'An executor was lost. Spark repeats its work on the others'],
];

export interface Submission extends SparkInstall {
  /** The path of spark_driver.py. */
  driver: string;
  master: string;
  /** KEY=VALUE. They win over the lab's own. */
  conf: string[];
  signal: AbortSignal;
  onProgress(line: string): void;
}

/** What the driver tells, one to a line. */
type Told = Partial<Record<'progress' | 'summary' | 'refusal' | 'failure', string>>;

function settingsOf({ master, conf }: Submission): string[] {
  const own: Record<string, string> = { 'spark.log.level': 'WARN', ...(isLoopback(master) && LOOPBACK_SETTINGS) };
  if (isLocal(master)) {
    // A local master does all its work in the driver, which would otherwise have 1 GB.
    own['spark.driver.memory'] = `${Math.min(8, Math.max(1, Math.floor(totalmem() / 2 ** 31)))}g`;
    own['spark.sql.shuffle.partitions'] = '4';
  }
  return [...Object.entries(own).map((setting) => setting.join('=')), ...conf].flatMap((setting) => [
    '--conf',
    setting,
  ]);
}

/** Runs the driver to its end. Aborting stops Spark, and rejects only once it has gone. A failure keeps its log. */
export async function submit(submission: Submission, driverArguments: string[]): Promise<Told> {
  const { master, python, signal, onProgress } = submission;
  signal.throwIfAborted();
  const args = ['--master', master, ...settingsOf(submission), submission.driver, ...driverArguments];
  const env = {
    ...(python && { PYSPARK_DRIVER_PYTHON: process.env.PYSPARK_PYTHON ?? python }),
    ...(python && isLoopback(master) && { PYSPARK_PYTHON: python }),
    ...process.env,
    ...(isLoopback(master) && { SPARK_LOCAL_IP: '127.0.0.1' }),
  };
  const child = spawnScript(submission.submit, args, env);
  const logFolder = mkdtempSync(join(tmpdir(), 'latent-lab-log-'));
  const log = createWriteStream(join(logFolder, 'spark.log'));
  const told: Told = {};
  const tail: string[] = [];
  const hear = (line: string): void => {
    log.write(`${line}\n`);
    if (line.startsWith(MARK)) {
      const message: Told = JSON.parse(line.slice(MARK.length));
      Object.assign(told, message);
      if (message.progress) onProgress(message.progress);
      return;
    }
    for (const [sign, progress] of NEWS) if (sign.test(line)) onProgress(progress);
    if (!/^\s+at /.test(line) && tail.push(line) > LOG_LINES_KEPT) tail.shift();
  };
  for (const input of [child.stdout, child.stderr]) createInterface({ input }).on('line', hear);
  const stop = (): void => stopScript(child);
  signal.addEventListener('abort', stop);
  const [status] = await once(child, 'close').catch(() => [null]);
  signal.removeEventListener('abort', stop);
  await once(log.end(), 'close');

  if (status !== 0 && !signal.aborted && !told.refusal) {
    const cause = child.pid
      ? explainFailure(told.failure ?? '', tail.join('\n'))
      : `${submission.submit} would not start.`;
    throw new InputError(`${cause}\nNo result was written. Spark's log is in ${log.path}`);
  }
  rmSync(logFolder, { recursive: true });
  signal.throwIfAborted();
  if (told.refusal) throw new InputError(told.refusal);
  return told;
}
