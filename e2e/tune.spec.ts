import type { Page } from '@playwright/test';
import type { SweepResult } from '../src/core/run/sweep-result.ts';
import { cliJson } from '../src/testing/cli.ts';
import { button, downloadBy, endWorker, expect, expectAccessible, tempFile, test } from './lab.ts';

const SMALL = '#/tune?search=grid&try-rank=2,4,8&try-lambda=0.1,0.3,50&try-iterations=2,5';
/** Long enough to interrupt. */
const LONG = '#/tune?search=grid&try-rank=4,5,6&try-lambda=0.05,0.1,0.15,0.2&iterations=100';

const status = (page: Page, name: string | RegExp) => page.getByRole('heading', { name });
const finished = (page: Page) =>
  expect(page.getByText('The sweep has finished. Scored')).toBeVisible({ timeout: 120_000 });

/** The lines of the trials' CSV, each as a record. */
async function savedTrials(page: Page): Promise<Record<string, string>[]> {
  const [header, ...lines] = (await downloadBy(button(page, 'Save as CSV'))).text.trim().split('\n');
  return lines.map((line) => Object.fromEntries(line.split(',').map((cell, at) => [header.split(',')[at], cell])));
}

async function startAndWaitForSome(page: Page, link: string): Promise<void> {
  await page.goto(link);
  await button(page, 'Start sweep').click();
  await expect(status(page, /^[1-9]\d* of \d+ trials done/)).toBeVisible();
}

// With a worker for each trial they would all finish at once, and leave no middle to interrupt.
test.beforeEach(({ context }) =>
  context.addInitScript(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 })),
);

test('a 120-model grid, cancelled and resumed, gives the figures of the command line', async ({ page }) => {
  await page.goto('#/tune');
  await page.getByLabel('Rank', { exact: true }).fill('3..25:2');
  await page.getByLabel('Lambda', { exact: true }).fill('0.01..0.19:0.02');
  await page.getByLabel('Iterations', { exact: true }).fill('10');
  await expect(status(page, '120 trials to run')).toBeVisible();
  await expect(page.getByText(/It will take (about|a second)/)).toBeVisible();
  await startAndWaitForSome(page, page.url());
  await button(page, 'Cancel').click();
  await expect(button(page, 'Resume')).toBeVisible();
  const early = await savedTrials(page);
  expect(early.length).toBeLessThan(120);

  await button(page, 'Resume').click();
  await finished(page);
  await expect(page.getByRole('heading', { name: /^Winner/ })).toBeVisible();
  const trials = await savedTrials(page);
  // A trial that had been run again would have another time.
  expect(trials).toEqual(expect.arrayContaining(early));

  const expected = await cliJson<SweepResult>(
    'sweep public/sample/movielens.zip --rank 3..25:2 --lambda 0.01..0.19:0.02 --iterations 10'.split(' '),
  );
  expect(trials.map((trial) => [trial.rank, trial.lambda, trial['validation-rmse']].map(Number))).toEqual(
    expected.trials.map(({ params, validation }) => [params.rank, params.lambda, validation.rmse]),
  );
  await expect(page.getByText('Test RMSE')).toBeHidden();
  await button(page, 'Score on the test set').click();
  await expect(page.getByText(String(expected.test.rmse?.toFixed(4)), { exact: true }).first()).toBeVisible();
});

test('after a reload in mid-sweep no finished trial is lost, and the sweep goes on', async ({ page }) => {
  await startAndWaitForSome(page, LONG);
  await button(page, 'Pause').click();
  await expect(status(page, /done, paused/)).toBeVisible();
  const early = await savedTrials(page);
  await button(page, 'Resume').click();
  await expect(button(page, 'Cancel')).toBeVisible();
  await page.reload();
  await finished(page);
  await expect(page.getByRole('heading', { name: /^Winner/ })).toBeVisible();
  const trials = await savedTrials(page);
  expect(early.length).toBeLessThan(12);
  expect(trials).toHaveLength(12);
  expect(trials).toEqual(expect.arrayContaining(early));
});

test('a dead worker’s trial is shown as failed, the rest go on, and it can be retried', async ({ page }) => {
  await startAndWaitForSome(page, LONG);
  await endWorker(page, 'session');
  await finished(page);
  await expect(page.getByText(/1 trial failed\. A worker stopped/)).toBeVisible();
  await expect(page.getByRole('cell', { name: 'failed' })).toHaveCount(1);
  await button(page, 'Retry failed trials').click();
  await finished(page);
  await expect(page.getByRole('cell', { name: 'failed' })).toHaveCount(0);
  await expect(status(page, '12 of 12 trials done')).toBeVisible();
});

test('a trial is chosen, tested, counted, opened in Train and used; the grid is extended', async ({ page }) => {
  await page.goto(SMALL);
  await button(page, 'Start sweep').click();
  await finished(page);
  for (const name of [
    'RMSE against rank',
    'RMSE against lambda',
    'RMSE against iterations',
    'Rank by lambda',
    'RMSE against time spent',
    'What matters most',
  ]) {
    await expect(page.getByRole('figure', { name })).toBeVisible();
  }
  await expect(page.getByText(/trials collapsed/)).toBeVisible();
  await expect(page.getByRole('figure', { name: 'RMSE against lambda' })).toContainText('off the scale');

  await button(page, 'Score on the test set').click();
  await expect(page.getByText('1 look at this test set')).toBeVisible();
  await page.getByRole('row', { name: /^8 0.3 2 / }).click();
  await expect(status(page, 'Chosen: ALS, rank 8, lambda 0.3, 2 iterations')).toBeVisible();
  await expect(page.getByRole('figure', { name: 'Rank by lambda' })).toContainText('All at 2 iterations');
  await button(page, 'Score on the test set').click();
  await expect(page.getByText('2 looks at this test set')).toBeVisible();
  await expectAccessible(page);

  await button(page, 'Open in Train').last().click();
  await expect(page).toHaveURL(/#\/train\?model=als&rank=8&lambda=0.3&iterations=2/);
  await page.goBack();
  await page.reload();
  await expect(page.getByText('2 looks at this test set')).toBeVisible();
  await button(page, 'Extend the grid').click();
  await expect(page).toHaveURL(/try-iterations=2,5,13,31/);
  await finished(page);
  await button(page, 'Use this model').click();
  await expect(page.getByRole('button', { name: 'See my list' })).toBeVisible();

  await page.setViewportSize({ width: 390, height: 800 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(() => expectAccessible(page)).toPass();
});

test('the Purchases exercise names its trap, and offers the way out', async ({ page }) => {
  await page.goto('#/tune?data=generated:60,40,2,0.3,0.3,3,1');
  await page.getByText('Classic exercises').click();
  await button(page, /^Purchases/).click();
  await finished(page);
  await expect(status(page, '120 of 120 trials done')).toBeVisible();
  await expect(page.getByText(/constant prediction would win/)).toBeVisible();
  await button(page, 'Tune implicit ALS by nDCG').click();
  await expect(page.getByRole('figure', { name: 'nDCG@10 against rank' })).toBeVisible();
  await button(page, /^Pick a rank/).click();
  await expect(status(page, '3 of 3 trials done')).toBeVisible();
  await expect(page).not.toHaveURL(/binary/);

  // The exercise’s RMSE does not follow to a model that only ranks.
  await page.getByLabel('Model', { exact: true }).selectOption('implicit');
  await expect(page.getByText(/Scored by nDCG@10/)).toBeVisible();
  await page.getByLabel('Lambda', { exact: true }).fill('0,1');
  await expect(page.getByText('0,1 is read as two values, 0 and 1. For a fraction, write 0.1.')).toBeVisible();
  // Many small trials take time, however little arithmetic they need.
  await page.getByLabel('Lambda', { exact: true }).fill('1..40:1');
  await expect(page.getByText(/It will take about/)).toBeVisible();
});

test('a winner that loses to the mean says why', async ({ page }) => {
  await page.goto('#/tune?lambda-scaling=none&search=grid&try-rank=2&try-lambda=10&iterations=3');
  await button(page, 'Start sweep').click();
  await expect(page.getByText(/Plain ALS has no biases.*One lambda for all/)).toBeVisible();
});

test('settings that cannot run say why, and folds with a separate test file do run', async ({ page }) => {
  await page.goto('#/tune?data=generated:60,40,2,0.3,0.5,3,1&search=auto&test=other.csv');
  await expect(page.getByRole('alert').filter({ hasText: 'validation part or folds' })).toBeVisible();
  await page.getByText('Folds', { exact: true }).click();
  await button(page, 'Start sweep').click();
  await finished(page);
  await expect(page.getByRole('figure', { name: 'Progress of the search' })).toBeVisible();
  await page.getByText('Split and scoring').click();
  const chooser = page.waitForEvent('filechooser');
  await button(page, 'Choose the test file').click();
  await (await chooser).setFiles(tempFile('other.csv', 'user,item,rating\n1,1,3.5\n2,2,2\n3,3,4\n'));
  await button(page, 'Score on the test set').click();
  await expect(page.getByText('Test RMSE')).toBeVisible();
});
