import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, describe, expect, test } from 'vitest';
import { parseExperiment, writeExperimentFile } from '../../core/experiment/experiment.ts';
import type { RunResult } from '../../core/run/run.ts';
import { cliJson, runCli, scratchFolder } from '../../testing/cli.ts';
import { recordedFiles, SAVED_MODEL_ZIP } from '../../testing/spark-recorded.ts';

const cwd = scratchFolder(afterAll);
const read = (path: string) => readFileSync(join(cwd, path), 'utf8');
for (const [name, text] of Object.entries(recordedFiles)) writeFileSync(join(cwd, name), text);
writeFileSync(join(cwd, 'ratings.zip'), zipSync({ 'ratings.csv': Buffer.from(recordedFiles['ratings.csv']) }));

function save(name: string, ratings: string, settings: object = {}, prepare?: object) {
  const data = { source: { kind: 'files', ratings: [ratings] }, prepare };
  writeFileSync(join(cwd, name), writeExperimentFile(parseExperiment({ data, ...settings })));
  return name;
}

const plain = save('plain.json', 'ratings.csv');

/** A PATH that holds only these shell scripts. */
function pathWith(name: string, scripts: Record<string, string>): NodeJS.ProcessEnv {
  const folder = join(cwd, name);
  mkdirSync(folder);
  for (const [script, text] of Object.entries(scripts))
    writeFileSync(join(folder, script), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  return { PATH: folder, TMPDIR: cwd };
}

describe.skipIf(process.platform === 'win32')('run --engine spark, with no real Spark', () => {
  const standIn = pathWith('both', { java: '', 'spark-submit': 'echo "$@" java.lang.OutOfMemoryError >&2; exit 1' });

  async function refusal(env: NodeJS.ProcessEnv, ...args: string[]) {
    const { status, stdout, stderr } = await runCli(['run', ...args, '--engine', 'spark', '--json'], { cwd, env });
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(readdirSync(cwd).filter((name) => name.startsWith('spark-result'))).toEqual([]);
    return stderr;
  }

  test('says how to get PySpark, and Java', async () => {
    expect(await refusal(pathWith('java', { java: '' }), plain)).toMatch(/PySpark is not installed.*pip install/);
    expect(await refusal(pathWith('pyspark', { 'spark-submit': '' }), plain)).toMatch(/Install Java 17/);
  });

  test('says that a master does not answer', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const master = `spark://127.0.0.1:${(server.address() as AddressInfo).port}`;
    await once(server.close(), 'close');
    expect(await refusal(standIn, plain, '--master', master)).toContain(`${master} does not answer. Check`);
  });

  test("passes settings on after its own, and keeps a failed job's log", async () => {
    const said = await refusal(standIn, plain, '--master', 'local[3]', '--conf', 'spark.driver.memory=512m');
    expect(said).toMatch(/ran out of memory.*\nNo result was written/);
    expect(readFileSync(/log is in (.*)/.exec(said)?.[1] ?? '', 'utf8')).toMatch(
      /^--master local\[3\] .*bindAddress=127\.0\.0\.1 .*--conf spark\.driver\.memory=512m \S+driver\.py/,
    );
  });

  test('refuses what Spark cannot do or read, and never overwrites', async () => {
    const bayesian = save('bayesian.json', 'ratings.csv', { model: { model: 'bayesian' } });
    expect(await refusal({ PATH: '' }, bayesian)).toMatch(/no bayesian model\. The nearest is/);
    expect(await refusal(standIn, plain, '--data', 'ratings.zip')).toMatch(/cannot read.*latent-lab export/);
    expect(await refusal(standIn, plain, '--out', 'movies.csv')).toMatch(/exists already/);
  });
});

describe('export', () => {
  test('points an experiment that was designed on a subsample at the full data', async () => {
    const small = save('small.json', 'ratings.csv', {}, { subsample: { share: 0.5, seed: 1 } });
    copyFileSync(join(cwd, 'ratings.csv'), join(cwd, 'all.csv'));
    await cliJson(['export', small, '--to', 'small'], { cwd });
    await cliJson(['export', small, '--to', 'full', '--data', 'all.csv'], { cwd });
    expect(readdirSync(join(cwd, 'full')).sort()).toEqual(
      ['dataframe', 'rdd'].flatMap((api) => [`als_${api}.ipynb`, `als_${api}.py`]),
    );
    expect(read('small/als_rdd.py')).toContain('Keep a share of the users');
    expect(read('full/als_rdd.py')).not.toContain('Keep a share of the users');
    expect(read('full/als_rdd.py')).toMatch(/^RATINGS = \[\s*".*all\.csv"/m);
  });

  test('copies what Spark cannot read, with an experiment that gives the same numbers', async () => {
    const packed = save('packed.json', 'ratings.zip');
    const { warnings } = await cliJson<{ warnings: string[] }>(['export', packed, '--to', 'packed'], { cwd });
    expect(warnings.join()).toContain('a plain copy');
    const [original, copy] = await Promise.all(
      [packed, 'packed/experiment-for-spark.json'].map((path) => cliJson<RunResult>(['run', path], { cwd })),
    );
    expect(copy.test).toEqual(original.test);
  });

  test('says what it assumes of a URI, which it does not open', async () => {
    const args = ['export', plain, '--to', 'remote', '--data', 'viewfs:///lake/ratings.tsv'];
    expect((await cliJson<{ warnings: string[] }>(args, { cwd })).warnings.join()).toMatch(/cannot look inside/);
    expect(read('remote/als_dataframe.py')).toContain('RATINGS = ["viewfs:///lake/ratings.tsv"]');
  });
});

test('recommend folds a newcomer into a model that Spark saved', async () => {
  writeFileSync(join(cwd, 'mine.csv'), 'user,item,rating\nme,1,5\nme,8,1\nme,15,4\n');
  const args = ['recommend', SAVED_MODEL_ZIP, '--ratings', 'mine.csv', '--top', '30'];
  const [{ items }] = await cliJson<{ items: { id: string }[] }[]>(args, { cwd });
  expect(items).toHaveLength(27);
  expect(items.filter(({ id }) => ['1', '8', '15'].includes(id))).toEqual([]);
});
