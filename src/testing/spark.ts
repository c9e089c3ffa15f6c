import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { LOOPBACK_SETTINGS } from '../spark/program/setup.ts';

/** `npm run test:spark` makes this environment. */
export const SPARK_BIN = resolve('.cache/spark-venv/bin');

/**
 * Tests run many small jobs, for which compiling, compressing and replanning cost more than they save.
 * Code from the quick compiler alone needs more stack.
 */
const QUICK_JAVA = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m -Xss2m';
export const QUICK_SETTINGS = [
  'spark.sql.shuffle.partitions=2',
  'spark.sql.adaptive.enabled=false',
  'spark.sql.codegen.wholeStage=false',
  'spark.sql.codegen.factoryMode=NO_CODEGEN',
  'spark.sql.constraintPropagation.enabled=false',
  'spark.sql.ui.explainMode=simple',
  'spark.sql.maxPlanStringLength=100',
  'spark.python.sql.dataFrameDebugging.enabled=false',
  'spark.shuffle.sort.bypassMergeThreshold=1',
  'spark.shuffle.checksum.enabled=false',
  'spark.shuffle.compress=false',
  'spark.shuffle.spill.compress=false',
  'spark.buffer.pageSize=1m',
  'spark.locality.wait=0',
  'spark.ui.showConsoleProgress=false',
];

const { SPARK_HOME: _home, PYSPARK_PYTHON: _python, PYSPARK_DRIVER_PYTHON: _driver, ...inherited } = process.env;

/** Only the test environment's Spark, and only on loopback. */
export const sparkEnv: NodeJS.ProcessEnv = {
  ...inherited,
  PATH: `${SPARK_BIN}${delimiter}${process.env.PATH}`,
  SPARK_LOCAL_IP: '127.0.0.1',
  OPENBLAS_NUM_THREADS: '1',
};

export const quickEnv: NodeJS.ProcessEnv = { ...sparkEnv, JDK_JAVA_OPTIONS: QUICK_JAVA };

export const asConf = (settings: readonly string[]): string[] => settings.flatMap((setting) => ['--conf', setting]);

/** The first line of a process's output that matches. It rejects, with the output so far, if the process ends first. */
export function lineMatching(child: ChildProcess, pattern: RegExp): Promise<RegExpExecArray> {
  return new Promise((found, failed) => {
    const recent: string[] = [];
    for (const input of [child.stdout, child.stderr]) {
      if (!input) continue;
      createInterface({ input }).on('line', (line) => {
        if (recent.push(line) > 60) recent.shift();
        const match = pattern.exec(line);
        if (match) found(match);
      });
    }
    child.on('error', failed);
    child.on('close', () => failed(new Error(`It ended before ${pattern}:\n${recent.join('\n')}`)));
  });
}

export async function end(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
  if (child.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, 'exit');
}

export interface Cluster {
  url: string;
  workers: ChildProcess[];
  /** Each worker's folder, in which it makes one for every application that it serves. */
  workFolders: string[];
  stop(): Promise<void>;
}

/** A standalone master and two one-core workers. Spark cannot turn their status pages off, so those are on loopback too. */
export async function startCluster(folder: string, memory: string): Promise<Cluster> {
  const started: ChildProcess[] = [];
  const stop = async (): Promise<void> => {
    for (const child of started.toReversed()) await end(child);
  };
  const daemon = (name: string, ...args: string[]): ChildProcess => {
    const options = `${QUICK_JAVA} -Dspark.master.rest.enabled=false -Dspark.ui.enabled=false`;
    const address = ['--host', '127.0.0.1', '--port', '0', '--webui-port', '0'];
    const child = spawn(join(SPARK_BIN, 'spark-class'), [`org.apache.spark.deploy.${name}`, ...address, ...args], {
      env: { ...sparkEnv, SPARK_DAEMON_JAVA_OPTS: options, SPARK_LOCAL_DIRS: folder },
    });
    started.push(child);
    return child;
  };
  try {
    const [url] = await lineMatching(daemon('master.Master'), /spark:\/\/127\.0\.0\.1:[1-9]\d*/);
    const workFolders = ['first', 'second'].map((name) => join(folder, `${name}-worker`));
    const workers = workFolders.map((work) => daemon('worker.Worker', '-c', '1', '-m', memory, '-d', work, url));
    await Promise.all(workers.map((worker) => lineMatching(worker, /Successfully registered with master/)));
    return { url, workers, workFolders, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** A Spark Connect server on loopback, with no folder for checkpoints. */
export async function startConnectServer(folder: string): Promise<{ url: string; stop(): Promise<void> }> {
  const settings = asConf([
    ...QUICK_SETTINGS,
    ...Object.entries(LOOPBACK_SETTINGS).map((setting) => setting.join('=')),
    'spark.connect.grpc.binding.address=127.0.0.1',
    'spark.connect.grpc.binding.port=0',
  ]);
  const main = ['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer', 'spark-internal'];
  const server = spawn(join(SPARK_BIN, 'spark-submit'), ['--master', 'local[2]', ...settings, ...main], {
    cwd: folder,
    env: quickEnv,
  });
  const [, port] = await lineMatching(server, /Spark Connect server started at: .*:(\d+)/);
  return { url: `sc://127.0.0.1:${port}`, stop: () => end(server) };
}
