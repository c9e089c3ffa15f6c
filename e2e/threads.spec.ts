import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { readModel } from '../src/core/models/model-file.ts';
import { cliJson } from '../src/testing/cli.ts';
import { button, downloadBy, expect, tempFile, test, workersNamed } from './lab.ts';
import { plainHost } from './plain-host.ts';

const pretend = (page: Page, device: { hardwareConcurrency?: number; deviceMemory?: number }) =>
  page.addInitScript((facts) => {
    for (const [name, value] of Object.entries(facts)) Object.defineProperty(navigator, name, { value });
  }, device);

async function bitsOf(path: string): Promise<string> {
  const { model } = await readModel(new Blob([readFileSync(path)]));
  const hash = createHash('sha256');
  for (const array of Object.values(model.state().arrays)) hash.update(array);
  return hash.digest('hex');
}

const MODELS = [
  { model: 'als', rank: 21, solver: 'exact' },
  { model: 'implicit', rank: 12, solver: 'cg' },
];
const fromNode = new Map<object, string>();

async function bitsFromNode(settings: object): Promise<string | undefined> {
  if (!fromNode.has(settings)) {
    const options = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
    const path = tempFile('node.model', '');
    await cliJson(['train', 'public/sample/movielens.zip', ...options, '--iterations=3', '--threads=1', '--out', path]);
    fromNode.set(settings, await bitsOf(path));
  }
  return fromNode.get(settings);
}

for (const [cores, isolated] of [
  [1, true],
  [3, true],
  [3, false],
] as const) {
  test(`${cores} cores ${isolated ? 'with' : 'without'} shared memory give the bits of Node`, async ({ page }) => {
    const host = isolated ? null : await plainHost();
    await pretend(page, { hardwareConcurrency: cores });
    for (const settings of MODELS) {
      await page.goto(`${host?.url ?? ''}#/train?iterations=3&${new URLSearchParams(settings as never)}`);
      await expect(page.getByText(new RegExp(`rank ${settings.rank}, .*3 iterations`)).first()).toBeVisible();
      const { path } = await downloadBy(button(page, 'Download model'));
      expect(await bitsOf(path)).toBe(await bitsFromNode(settings));
    }
    expect(await page.evaluate(() => typeof SharedArrayBuffer === 'function')).toBe(isolated);
    expect(await workersNamed(page, 'helper')).toHaveLength(isolated ? cores - 1 : 0);
    host?.close();
  });
}

test('without shared memory a sweep still uses every core', async ({ page }) => {
  const host = await plainHost();
  await pretend(page, { hardwareConcurrency: 3 });
  // They are counted as they start, since a short sweep has ended its workers before they could be asked their names.
  await page.addInitScript(() => {
    const started: unknown[] = [];
    const construct = (target: typeof Worker, [url, options]: [URL, WorkerOptions]) => {
      started.push(options.name);
      return new target(url, options);
    };
    Object.assign(window, { started, Worker: new Proxy(Worker, { construct }) });
  });
  await page.goto(`${host.url}#/tune?data=generated:60,40,2,0.3,0.3,3,1&search=grid&try-rank=1,2,3,4`);
  await button(page, 'Start sweep').click();
  await expect(page.getByRole('heading', { name: '4 of 4 trials done' })).toBeVisible();
  const started = await page.evaluate<string[]>('started');
  expect(started.filter((name) => name === 'session').length).toBeGreaterThanOrEqual(3);
  host.close();
});

test('a fit or a sweep that cannot fit in memory is refused, and a lower rank then runs', async ({ page }) => {
  await pretend(page, { deviceMemory: 0.04 });
  const refusal = page.getByText(/needs about .* of memory.*Subsample.*lower the rank to \d+ or run .* on Spark/);
  await page.goto('#/tune?search=grid&try-rank=4,200');
  await button(page, 'Start sweep').click();
  await expect(refusal).toBeVisible();
  await page.goto('#/train?model=als&rank=200&iterations=2');
  await expect(page.getByText('This model could not be trained')).toBeVisible();
  await expect(refusal).toBeVisible();
  await page.getByLabel('Rank', { exact: true }).fill('4');
  await expect(page.getByText('Finished: 2 of 2')).toBeVisible();
});

test('a worker keeps to the page’s memory budget, since only the page can tell an iPad from a Mac', async ({
  page,
}) => {
  await pretend(page, { deviceMemory: 0.001 });
  await page.goto('#/train?data=generated:1000,100,3,0.3,0.5,3,1');
  await expect(page.getByText(/Loading about 50,000 ratings needs 1.6 MB of memory/).first()).toBeVisible();
});
