import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { cliJson, scratchFolder } from '../../src/testing/cli.ts';
import { smallShop } from '../../src/testing/small-shop.ts';
import { SPARK_BIN } from '../../src/testing/spark.ts';

const cwd = scratchFolder(afterAll);
const lab = <T>(words: string) => cliJson<T>(words.split(' '), { cwd });
const python = (...args: string[]) =>
  execFileSync(join(SPARK_BIN, 'python'), args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
  });
writeFileSync(join(cwd, 'orders.csv'), smallShop().orders);

test.for(['--model implicit', '--model biased --feedback explicit'])(
  'the manual’s NumPy lines give the scores of %s',
  async (options) => {
    await lab(`train orders.csv ${options} --split none --out shop.model`);
    await lab('factors shop.model --to factors');
    const [, lines] = /```python\n(.*?)```/s.exec(readFileSync('docs/library.md', 'utf8')) ?? [];
    python('-c', `${lines}\nscores.stack().rename_axis(["user", "item"]).to_csv("numpy.csv")`);
    const scores = readFileSync(join(cwd, 'numpy.csv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => Number(line.split(',')[2]));
    const own = await lab<{ prediction: number }[]>('predict shop.model numpy.csv --no-clip');
    expect(own).toHaveLength(80 * 40);
    expect(Math.max(...own.map(({ prediction }, at) => Math.abs(prediction - scores[at])))).toBeLessThan(1e-4);
  },
);

test('lists by the implicit library get the nDCG that NumPy gives them', async () => {
  await lab('split orders.csv --split random:80,0,20 --to parts');
  const expected = Number(python(resolve('e2e/spark/outside_lists.py')));
  const { test } = await lab<{ test: { ndcg: number } }>('score orders.csv --split random:80,0,20 --lists lists.csv');
  expect(expected).toBeGreaterThan(0.1);
  expect(test.ndcg).toBeCloseTo(expected, 10);
});
