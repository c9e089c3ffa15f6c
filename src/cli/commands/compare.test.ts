import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import type { CompareReport } from '../../core/library/reports.ts';
import { cliJson, runCli, scratchFolder } from '../../testing/cli.ts';
import { smallShop } from '../../testing/small-shop.ts';

const cwd = scratchFolder(afterAll);
const read = (name: string): string => readFileSync(join(cwd, name), 'utf8');
const json = <T>(words: string) => cliJson<T>(words.split(' '), { cwd });
const run = (words: string) => runCli(words.split(' '), { cwd });
const [header, ...lines] = smallShop().orders.trimEnd().split('\n');
for (const [name, isTest] of Object.entries({ 'train.csv': false, 'test.csv': true })) {
  writeFileSync(join(cwd, name), [header, ...lines.filter((_, at) => (at % 5 === 0) === isTest), ''].join('\n'));
}

const untimed = (result: unknown): string => JSON.stringify(result, (key, value) => (key === 'seconds' ? 0 : value));

test('the report’s command gives the same result on one thread, and the saved winner is the one that was tested', async () => {
  const outputs = '--report report.html --table table.csv --out best.model';
  const first = await json<CompareReport>(
    `compare train.csv --test test.csv --model ease,rp3beta --threads 2 ${outputs}`,
  );
  expect(first.models.map(({ model }) => model).sort()).toEqual(['ease', 'popular', 'rp3beta']);
  expect(first.best).toEqual(first.models[0]);
  expect(first.counts.test).toBe(Math.ceil(lines.length / 5));
  expect(first.counts.train + first.counts.validation + first.counts.test).toBe(lines.length);
  expect(read('table.csv')).toContain(`${first.best.model},winner,`);

  const [, command] = /<pre>latent-lab (.*)<\/pre>/.exec(read('report.html')) ?? [];
  expect(untimed(await json(`${command} --threads 1 --report report.html`))).toBe(untimed(first));
  expect(existsSync(join(cwd, '.latent-lab-backups'))).toBe(false);

  const [{ items }] = await json<{ items: { id: string }[] }[]>(`recommend best.model --user ${first.people[0].id}`);
  expect(items.map(({ id }) => id)).toEqual(first.best.lists[0].map(({ id }) => id));
});

test.concurrent.each([
  ['--split none', 1, /needs rows to test on/],
  ['--purpose next-order', 1, /does not suit this data/],
  ['--measure rmse --model ease', 1, /ease only ranks/],
  ['--report train.csv', 1, /one of the files being read/],
  ['--table table.xlsx', 2, /must end in \.csv/],
])('%s is refused', async (options, status, message) => {
  expect(await run(`compare train.csv ${options}`)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
