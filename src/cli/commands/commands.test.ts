import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Prediction } from '../../core/models/predict-pairs.ts';
import { createRandom } from '../../core/random.ts';
import type { RunResult } from '../../core/run/run.ts';
import type { SweepResult } from '../../core/run/sweep-result.ts';
import { CLI_PATH, cliJson, runCli, scratchFolder } from '../../testing/cli.ts';

const cwd = scratchFolder(afterAll);
const run = (line: string) => runCli(line.split(' '), { cwd });
const json = <T>(line: string): Promise<T> => cliJson<T>(line.split(' '), { cwd });
const untimed = (result: unknown): unknown =>
  JSON.parse(JSON.stringify(result, (key, value) => (key === 'seconds' ? undefined : value)));

beforeAll(() => {
  const random = createRandom(1);
  const pairs = Array.from({ length: 2400 }, (_, at) => [Math.floor(at / 40), at % 40]).filter(
    () => random.next() < 0.6,
  );
  const files = {
    'ratings.csv': `user,item,rating\n${pairs.map(([u, i]) => `u${u},i${i},${1 + 3 * ((u + i) % 2) + random.below(2)}`).join('\n')}`,
    'timed.csv': `when,stars,what,who\n${pairs
      .slice(0, 1000)
      .map(([u, i], row) => `${1e9 + row},${1 + (row % 5)},${i},${u}`)
      .join('\n')}`,
    'spark.csv': 'user,item,rating\n0,0,4\n0,1,2\n1,1,3\n1,2,4\n2,1,1\n2,2,5\n',
    'other.csv': 'user,item,rating\n0,2,1\n7,0,3\n',
    'pairs.csv': 'user,item\n0,2\n1,0\n2,0\n__proto__,0\n',
    'many.csv': `user,item\n${'0,2\n'.repeat(50_000)}`,
    'empty.csv': '',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  mkdirSync(join(cwd, 'saved'));
  return json('train spark.csv --split none --iterations 5 --out spark.model');
});

test('predict gives the three figures in Spark’s documentation', async () => {
  const predictions = await json<Prediction[]>('predict spark.model pairs.csv --no-clip --cold drop');
  expect(predictions.map(({ user, item }) => user + item)).toEqual(['02', '10', '20']);
  for (const [at, expected] of [0.69291, 3.473569, -0.899198].entries())
    expect(predictions[at].prediction).toBeCloseTo(expected, 4);
});

test('predict clips, answers for a stranger and says so', async () => {
  const { stdout, stderr } = await run('predict spark.model pairs.csv');
  expect(stdout).toMatch(/^user,item,prediction\n0,2,1\n1,0,3.47\d+\n2,0,1\n__proto__,0,3.3\d+\n$/);
  expect(stderr).toMatch(/1 of 4 pairs/);
});

test('train reports against the baselines, and its saved experiment runs the same from another folder', async () => {
  const trained = await json<RunResult>('train ratings.csv --rank 2 --seed 3 --save-experiment saved/train.json');
  expect(trained).toMatchObject({ seconds: { read: expect.any(Number), fit: expect.any(Number) } });
  const mean = trained.baselines.test.mean.rmse ?? 0;
  expect(trained).toHaveProperty(
    'percentBetter.test.mean',
    expect.closeTo((100 * (mean - (trained.test.rmse ?? 0))) / mean, 6),
  );
  expect(untimed(await cliJson(['run', join(cwd, 'saved/train.json')]))).toEqual(untimed(trained));
  expect((await run('run saved/train.json')).stdout).toMatch(/Mean +RMSE 1\.\d+ +the model is \d\d\.\d% better/);
});

test('run warns when the ratings are no longer those that the experiment was saved on', async () => {
  const ratings = (last: number) => `user,item,rating\n0,0,4\n0,1,2\n1,1,3\n1,2,4\n2,1,1\n2,2,${last}\n`;
  writeFileSync(join(cwd, 'edition.csv'), ratings(5));
  await run('train edition.csv --model mean --split none --min-user-ratings 2 --save-experiment edition.json');
  expect((await run('run edition.json')).stderr).not.toMatch(/not those/);
  writeFileSync(join(cwd, 'edition.csv'), ratings(3));
  expect(await run('run edition.json')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/edition.csv are not those/),
  });
});

const COLUMNS = 'timed.csv --columns user=who,item=3,value=stars,time=1';

test.each([
  ['--split time:70,10,20', { counts: { train: 700, validation: 100, test: 200 } }],
  ['--split digit', { counts: { train: 600, validation: 200, test: 200 } }],
  ['--split user-time:50,0,50', { counts: { validation: 0 }, validation: { rmse: null, ndcg: null } }],
  ['--split none --binary 4', { counts: { train: 400 }, params: { model: 'implicit' }, measure: 'ndcg' }],
  ['--model popular', { test: { rmse: null, mae: null, ndcg: expect.any(Number) } }],
  [
    '--model implicit --alpha 3 --confidence linear --solver cg --lambda-scaling none',
    { params: { alpha: 3, confidence: 'linear', solver: 'cg', lambdaScaling: 'none' } },
  ],
  [
    '--model biased --biases first --damping 0 --nonnegative --reduce kmeans:5,0',
    { params: { biases: 'first', damping: 0, nonnegative: true, reduce: 'kmeans:5,0' } },
  ],
])('train takes %s', async (flags, expected) => {
  expect(await json(`train ${COLUMNS} ${flags} --threads 1`)).toMatchObject(expected);
});

test('train tests on another file', async () => {
  const { counts, test } = await json<RunResult>(
    'train spark.csv --test other.csv --iterations 5 --cold drop --no-clip',
  );
  expect(counts).toEqual({ train: 6, validation: 0, test: 2 });
  expect(test).toMatchObject({ cold: 1, rmse: expect.closeTo(1 - 0.69291, 4) });
});

test.each([
  '--rank 1..3 --iterations 2,4 --folds 2',
  '--rank 1,8 --search random --trials 4 --measure map',
  '--search auto',
])('sweep %s is the same on any number of threads, and from its saved experiment', async (flags) => {
  const result = await json<SweepResult>(`sweep ratings.csv ${flags} --threads 1 --save-experiment sweep.json`);
  expect(result.trials).toContainEqual(result.best);
  expect(result.test[result.measure]).toBeGreaterThan(0);
  expect(untimed(await json('run sweep.json --threads 3'))).toEqual(untimed(result));
});

test('RMSE on implicit data works, with a warning', async () => {
  const { status, stdout, stderr } = await run('sweep ratings.csv --binary --rank 2 --measure rmse --no-clip --json');
  expect([status, JSON.parse(stdout).best.params.model]).toEqual([0, 'implicit']);
  expect(stderr).toMatch(/constant prediction would win/);
});

describe('failures', () => {
  test.each([
    ['train missing.csv', 1, /missing\.csv/],
    ['train empty.csv --out never.model', 1, /empty/],
    ['train ratings.csv --rank 0', 1, /Rank must be/],
    ['train ratings.csv --lambda -1', 1, /Lambda must be .* not -1/],
    ['sweep ratings.csv --model mean --rank 2,4', 1, /does not use rank/],
    ['train ratings.csv --alpha 3', 1, /does not use alpha/],
    ['train ratings.csv --split time:60,20,20', 1, /no times/],
    ['train ratings.csv --out ratings.csv', 1, /being read/],
    ['train ratings.csv --out nowhere/m', 1, /no such file or folder/],
    ['sweep ratings.csv --split none', 1, /validation part or folds/],
    ['predict ratings.csv pairs.csv', 1, /not a Latent Lab model/],
    ['run ratings.csv', 1, /not a Latent Lab experiment/],
    ['trian ratings.csv', 2, /unknown command 'trian'/],
    ['train', 2, /missing required argument/],
    ['train ratings.csv --rank 4,8', 2, /must be a number/],
    ['train ratings.csv --split halves', 2, /random:60,20,20/],
    ['train ratings.csv --test other.csv --split digit', 2, /cannot be used with/],
    ['sweep ratings.csv --model deep', 2, /The models are/],
  ])('%s exits with %i', async (line, expected, message) => {
    const before = readdirSync(cwd);
    const { status, stdout, stderr } = await run(line);
    expect({ status, stdout }).toEqual({ status: expected, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(readdirSync(cwd)).toEqual(before);
  });

  test('a failed run leaves an earlier model as it was', async () => {
    const before = readFileSync(join(cwd, 'spark.model'));
    expect((await run('train spark.csv --model content --split none --out spark.model')).status).toBe(1);
    expect(readFileSync(join(cwd, 'spark.model'))).toEqual(before);
  });

  test('a pipe that closes early is no failure', async () => {
    const child = spawn(process.execPath, [CLI_PATH, 'predict', 'spark.model', 'many.csv', '--json'], { cwd });
    const complaints: Buffer[] = [];
    child.stderr.on('data', (chunk) => complaints.push(chunk));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], complaints.join('')]).toEqual([0, '']);
  });
});
