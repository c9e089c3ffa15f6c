import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, test, vi } from 'vitest';
import type { RunResult } from '../../src/core/run/run.ts';
import type { SweepResult } from '../../src/core/run/sweep-result.ts';
import { CLI_PATH, cliJson, runCli, scratchFolder } from '../../src/testing/cli.ts';
import { expectSameJson } from '../../src/testing/same-json.ts';
import { asConf, lineMatching, QUICK_SETTINGS, quickEnv, SPARK_BIN, startCluster } from '../../src/testing/spark.ts';
import { awkwardRows, expectSameScores, exportTo, filesSource, saveExperiment, writeTable } from './harness.ts';

const folder = scratchFolder(afterAll);
const ratings = writeTable(join(folder, 'ratings.csv'), [['user', 'item', 'rating', 'timestamp'], ...awkwardRows()]);
const data = { source: filesSource(ratings) };
const split = { kind: 'random', parts: [80, 0, 20] };
const options = { cwd: folder, env: quickEnv };
const onSpark = (path: string, out: string, master = 'local[2]') => [
  ...['run', path, '--engine', 'spark', '--master', master, '--out', out],
  ...asConf(QUICK_SETTINGS),
];
const leftOf = (out: string) => readdirSync(folder).filter((name) => name.startsWith(out));

/** A container may never reap an orphan, so zombies do not count. */
const aliveInGroup = (group: number) =>
  execFileSync('ps', ['-A', '-o', 'pgid=,stat=,comm='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => new RegExp(`^\\s*${group}\\s+[^Z\\s]`).test(line));

describe('run --engine spark', () => {
  test('picks the same winner of a cross-validated grid, and prints the same JSON, on data behind a URI', async () => {
    const search = { space: { rank: [1, 3], lambda: [0.05, 0.6] }, folds: 2 };
    const prepare = { subsample: { share: 0.5, seed: 1 } };
    const settings = { split, search, model: { model: 'als', iterations: 2 }, evaluation: { cold: 'drop' } };
    const designed = saveExperiment(folder, { ...settings, data: { ...data, prepare } });
    // Hadoop's viewfs gives a local folder an address that only Spark can open.
    const mount = asConf([`spark.hadoop.fs.viewfs.mounttable.default.link./lake=file://${folder}`]);
    const args = [...onSpark(designed.path, 'grid'), '--data', 'viewfs:///lake/ratings.csv', ...mount];
    const spark = await cliJson<SweepResult>(args, options);
    const lab = await cliJson<SweepResult>(['run', saveExperiment(folder, { ...settings, data }).path]);
    expect(spark.best.params).toEqual(lab.best.params);
    expectSameJson(spark, lab);
    expect(leftOf('grid')).toEqual(['grid']);
    expect(readdirSync(join(folder, 'grid')).sort()).toEqual(['itemFactors', 'lists', 'summary', 'userFactors']);
  });

  test('prints the same JSON for a log with repeats, cut by date, beside the baselines that shops use', async () => {
    const orders = awkwardRows().map(([user, item, stars, time], at) => [user, item, at % 9 ? 2 * stars : -1, time]);
    const log = writeTable(join(folder, 'orders.csv'), [['user', 'item', 'quantity', 'timestamp'], ...orders]);
    const { path } = saveExperiment(folder, {
      data: { source: filesSource(log) },
      split: { kind: 'date', dates: ['2017-07-24', '2017-07-27'] },
      model: { model: 'implicit', rank: 4, iterations: 2 },
      evaluation: { seen: 'allow' },
    });
    const spark = await cliJson<RunResult>(onSpark(path, 'dated'), options);
    const lab = await cliJson<RunResult>(['run', path]);
    expect(Object.keys(spark.baselines.test)).toEqual(expect.arrayContaining(['trending', 'buy-again']));
    // Spark does not count repeats and first-time hits apart.
    expectSameJson(spark, JSON.parse(JSON.stringify(lab, (key, value) => (key === 'hits' ? undefined : value))));
  });

  test('runs on a standalone master with two workers', async () => {
    // Plain integer ids, and more users than the intervals have groups.
    const source = { kind: 'generated', users: 150, items: 40, rank: 2, noise: 0.3, density: 0.4, mean: 3, seed: 1 };
    const model = { model: 'implicit', rank: 3, iterations: 2 };
    const { path } = saveExperiment(folder, { data: { source }, split, model });
    const cluster = await startCluster(folder, '1g');
    try {
      const spark = await cliJson<RunResult>(onSpark(path, 'clustered', cluster.url), options);
      expectSameJson(spark, await cliJson<RunResult>(['run', path]));
      for (const work of cluster.workFolders) expect(readdirSync(work)).toHaveLength(1);
    } finally {
      await cluster.stop();
    }
  });

  test('a failed job says why, and leaves nothing', async () => {
    const { path } = saveExperiment(folder, { data, model: { model: 'als', rank: 40, lambda: 0 } });
    const { status, stdout, stderr } = await runCli(onSpark(path, 'failed'), {
      ...options,
      env: { ...quickEnv, TMPDIR: folder },
    });
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toContain('Use a lambda above 0');
    expect(stderr).not.toMatch(/Traceback|\tat /);
    expect(leftOf('failed')).toEqual([]);
  });

  test('Ctrl-C stops the job, and leaves nothing', async () => {
    const { path } = saveExperiment(folder, { data, model: { model: 'als', iterations: 10_000 } });
    // A terminal signals the whole process group, so the command gets one of its own.
    const run = spawn(process.execPath, [CLI_PATH, ...onSpark(path, 'stopped')], { ...options, detached: true });
    await lineMatching(run, /Reading the ratings/);
    process.kill(-Number(run.pid), 'SIGINT');
    expect(await once(run, 'exit')).toEqual([130, null]);
    await vi.waitFor(() => expect(aliveInGroup(Number(run.pid))).toEqual([]), { timeout: 60_000 });
    expect(leftOf('stopped')).toEqual([]);
  });
});

describe('an exported program runs as it is', () => {
  test.for([
    ['dataframe', { model: 'als', rank: 3, iterations: 2 }],
    ['rdd', { model: 'implicit', rank: 3, iterations: 2, confidence: 'linear', alpha: 2, nonnegative: true }],
  ] as const)('als_%s.py', async ([api, model]) => {
    const { path } = saveExperiment(folder, { data, split, model });
    const cwd = await exportTo(path);
    await promisify(execFile)(join(SPARK_BIN, 'spark-submit'), [`als_${api}.py`], { ...options, cwd });
    const summaries = join(cwd, 'spark-result', 'summary');
    const [summary] = readdirSync(summaries).filter((name) => name.startsWith('part-'));
    const { test: scores } = JSON.parse(readFileSync(join(summaries, summary), 'utf8'));
    expectSameScores(scores, (await cliJson<RunResult>(['run', path])).test);
  });
});
