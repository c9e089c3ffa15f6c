/**
 * Ten million ratings on a master and two workers, one of which is killed while ALS trains, against the local engine.
 * It takes too long for the test suite: `npm run test:spark:failover`.
 * Add `-- USERS` for another size: each user has about 500 ratings.
 */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseExperiment, writeExperimentFile } from '../src/core/experiment/experiment.ts';
import { MEASURE_NAMES } from '../src/core/metrics/registry.ts';
import type { RunResult } from '../src/core/run/run.ts';
import { CLI_PATH, cliJson } from '../src/testing/cli.ts';
import { asConf, end, lineMatching, sparkEnv, startCluster } from '../src/testing/spark.ts';

const users = Number(process.argv[2] ?? 20_000);
const INTO_TRAINING_MS = 3000 + users / 2;
const TOLERANCE = 1e-4;

const folder = mkdtempSync(join(tmpdir(), 'latent-lab-'));
const path = join(folder, 'experiment.json');
const source = { kind: 'generated', users, items: 5000, rank: 4, noise: 0.5, density: 0.1, mean: 3.5, seed: 1 };
const experiment = {
  data: { source },
  split: { kind: 'random', parts: [90, 0, 10] },
  model: { model: 'als', rank: 5, lambda: 0.02, iterations: 6 },
};
writeFileSync(path, writeExperimentFile(parseExperiment(experiment)));

const cluster = await startCluster(folder, '4g');
try {
  const settings = asConf(['spark.executor.memory=4g', 'spark.sql.shuffle.partitions=4', 'spark.locality.wait=0']);
  const args = ['run', path, '--engine', 'spark', '--master', cluster.url, '--out', join(folder, 'result'), '--json'];
  const run = spawn(process.execPath, [CLI_PATH, ...args, ...settings], { env: sparkEnv });
  run.stderr.pipe(process.stderr);
  const printed = text(run.stdout);
  await lineMatching(run, /Training/);
  await sleep(INTO_TRAINING_MS);
  await end(cluster.workers[0], 'SIGKILL');
  console.error(`Killed the first worker, process ${cluster.workers[0].pid}.`);

  const spark: RunResult = JSON.parse(await printed);
  const lab = await cliJson<RunResult>(['run', path]);
  const row = ({ counts, test }: RunResult): object => ({ ...counts, rmse: test.rmse, mae: test.mae, ndcg: test.ndcg });
  console.table({ spark: row(spark), lab: row(lab) });
  assert.ok(spark.seconds.fit * 1000 > INTO_TRAINING_MS, 'The fit had ended before the worker was killed.');
  assert.deepEqual(spark.counts, lab.counts);
  for (const name of MEASURE_NAMES) {
    assert.ok(Math.abs(Number(spark.test[name]) - Number(lab.test[name])) < TOLERANCE, `The ${name} differs.`);
  }
} finally {
  await cluster.stop();
  rmSync(folder, { recursive: true, force: true });
}
