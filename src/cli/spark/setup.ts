import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../core/errors.ts';
import { WINDOWS } from './spawn.ts';

const ANSWER_WITHIN_MS = 5000;
const SUBMIT = WINDOWS ? 'spark-submit.cmd' : 'spark-submit';

const onPath = (name: string): string | undefined =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

export interface SparkInstall {
  submit: string;
  /** The Python of the same environment, which need not be the first on PATH. */
  python: string | undefined;
}

/** Finds spark-submit, and checks that there is a Java to run it. */
export async function findSpark(): Promise<SparkInstall> {
  const { SPARK_HOME, JAVA_HOME } = process.env;
  const submit = SPARK_HOME ? join(SPARK_HOME, 'bin', SUBMIT) : onPath(SUBMIT);
  if (!submit || !existsSync(submit)) {
    const place = SPARK_HOME ? `in SPARK_HOME (${SPARK_HOME})` : 'on PATH';
    throw new InputError(
      `PySpark is not installed: there is no spark-submit ${place}. Run "pip install pyspark numpy", activate the environment that has it, or set SPARK_HOME.`,
    );
  }
  await promisify(execFile)(JAVA_HOME ? join(JAVA_HOME, 'bin', 'java') : 'java', ['-version']).catch(() => {
    const place = JAVA_HOME ? `in JAVA_HOME (${JAVA_HOME})` : 'on PATH';
    throw new InputError(
      `Spark needs Java, and none runs ${place}. Install Java 17 or later (on Debian or Ubuntu, default-jre-headless), or set JAVA_HOME.`,
    );
  });
  return { submit, python: [join(dirname(submit), WINDOWS ? 'python.exe' : 'python3')].find(existsSync) };
}

const addressesOf = (master: string): URL[] =>
  master
    .replace('spark://', '')
    .split(',')
    .map((address) => {
      const url = URL.canParse(`spark://${address}`) ? new URL(`spark://${address}`) : null;
      if (!url?.port) throw new InputError(`${master} is not a master's address. Write it as spark://HOST:PORT.`);
      return url;
    });

export const isLocal = (master: string): boolean => /^local(\[.*\])?$/.test(master);

/** Whether the whole of Spark is on this machine, so that it need listen on loopback only. */
export const isLoopback = (master: string): boolean =>
  master.startsWith('local') ||
  (master.startsWith('spark://') &&
    addressesOf(master).every(({ hostname }) => /^(localhost|127(\.\d+){3})$/.test(hostname)));

/** Spark itself would try a silent standalone master for a minute, and then fail obscurely. */
export async function checkMaster(master: string): Promise<void> {
  if (!master.startsWith('spark://')) return;
  if ((await Promise.all(addressesOf(master).map(answers))).includes(true)) return;
  throw new InputError(
    `The master ${master} does not answer. Check its address and that it is running, or use --master "local[*]".`,
  );
}

function answers({ hostname, port }: URL): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port), timeout: ANSWER_WITHIN_MS });
    const settle = (answered: boolean) => (): void => {
      socket.destroy();
      resolve(answered);
    };
    socket.on('connect', settle(true)).on('error', settle(false)).on('timeout', settle(false));
  });
}
