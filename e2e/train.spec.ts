import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import type { RunResult } from '../src/core/run/run.ts';
import { cliJson } from '../src/testing/cli.ts';
import {
  button,
  dataInUse,
  downloadBy,
  dropFiles,
  expect,
  expectAccessible,
  fromMenu,
  goTo,
  tempFile,
  test,
} from './lab.ts';

const SMALL = 'data=generated:120,80,3,0.3,0.4,3,1';

const box = (page: Page, name: string) => page.getByRole('textbox', { name, exact: true });
const status = (page: Page) => page.getByTestId('run-status');
const curve = (page: Page) => page.getByRole('figure', { name: 'Learning curve' });
const result = (page: Page) => page.getByRole('region', { name: 'What this run says' });

async function settled(page: Page, text: string | RegExp = /^Finished/) {
  await expect(status(page)).toHaveText(text);
  await expect(button(page, 'Download model')).toBeEnabled();
}

/** A chart's table view, as its columns of numbers by heading. */
async function columnsOf(chart: Locator) {
  await button(chart, 'Show as a table').click();
  const headings = await chart.locator('th').allTextContents();
  const cells = await chart.locator('td').allTextContents();
  await button(chart, 'Show as a table').click();
  const column = (at: number) =>
    cells.filter((_, index) => index % headings.length === at).map((cell) => Number(cell.replaceAll(',', '')));
  return Object.fromEntries(headings.map((heading, at) => [heading, column(at)]));
}

test('the built-in films train by themselves, overfit on request, and pass axe', async ({ page }) => {
  await page.goto('#/train');
  await settled(page);
  const usual = await columnsOf(curve(page));
  const [training, validation] = [usual['Training (seen)'], usual['Validation (unseen)']];
  expect(training).toHaveLength(10);
  expect(training).toEqual(training.toSorted((a, b) => b - a));
  expect(validation[9]).toBeLessThan(Math.min(validation[0], usual.Mean[0]));
  await expectAccessible(page);

  await button(page, 'Pin').click();
  await button(page, 'Too free').click();
  await expect(result(page)).toContainText('rank 30');
  await expect(result(page)).toContainText('Overfitting');
  const free = await columnsOf(curve(page));
  expect(free['1: ALS, rank 10, lambda 0.1']).toEqual(validation);
  expect(free['Training (seen)'][9]).toBeLessThan(training[9]);
  expect(free['Validation (unseen)'][9]).toBeGreaterThan(validation[9]);
  await page.setViewportSize({ width: 390, height: 800 });
  await expectAccessible(page);
});

test('step, play, pause and early stopping follow one curve', async ({ page }) => {
  await page.goto('#/train?rank=12&lambda=0.001&iterations=40&data=generated:120,80,3,1,0.4,0,1&clip=false');
  await settled(page);
  const whole = (await columnsOf(curve(page)))['Validation (unseen)'];
  await button(page, 'Reset').click();
  await button(page, 'Step').dblclick();
  await settled(page, 'Paused: 2 of 40');
  expect((await columnsOf(curve(page)))['Validation (unseen)']).toEqual(whole.slice(0, 2));
  // Both presses are made in the page, where no delay of the test's can let the run finish between them.
  await button(page, 'Play').evaluate(async (play: HTMLButtonElement) => {
    play.click();
    while (play.textContent !== 'Pause') await new Promise(requestAnimationFrame);
    play.click();
  });
  await settled(page, /^Paused/);

  await page.getByLabel('Stop early').check();
  await settled(page, /^Stopped early/);
  const stopped = (await columnsOf(curve(page)))['Validation (unseen)'];
  const { model } = JSON.parse((await downloadBy(await fromMenu(page, 'Save experiment'))).text);
  expect(model.iterations).toBe(stopped.length - 3);
  expect(stopped[model.iterations - 1]).toBe(Math.min(...stopped));
});

test('Cancel stops a long run, and the next one works', async ({ page }) => {
  await page.goto('#/train?rank=512&iterations=10000&data=sample');
  await expect(status(page)).toHaveText(/^Training/);
  await button(page, 'Cancel').click();
  await expect(page.getByRole('progressbar')).toHaveCount(0);
  await expect(button(page, 'Play')).toBeVisible();
  await button(page, 'Defaults').click();
  await settled(page, 'Finished: 10 of 10');
});

test('a link reproduces a run, and Back undoes a whole drag', async ({ page, browser }) => {
  await page.goto(`#/train?rank=4&seed=7&${SMALL}`);
  await settled(page);
  await page.getByRole('slider', { name: 'Rank slider' }).evaluate((slider: HTMLInputElement) => {
    for (let tick = 0; tick < 4; tick++) {
      slider.stepUp();
      slider.dispatchEvent(new Event('input', { bubbles: true }));
    }
  });
  await expect(page).toHaveURL(/rank=8&/);
  await settled(page);

  const other = await browser.newPage();
  await other.goto(page.url());
  await settled(other);
  expect(await columnsOf(curve(other))).toEqual(await columnsOf(curve(page)));
  await other.close();

  await page.goBack();
  await expect(box(page, 'Rank')).toHaveValue('4');
  await page.goForward();
  await expect(box(page, 'Rank')).toHaveValue('8');
});

test('a damaged link and unusable numbers get a message, and the run stays', async ({ page }) => {
  await page.goto('#/train?rank=banana');
  await expect(page.getByText(/This link is damaged.*Rank must be a whole number/)).toBeVisible();
  await settled(page);
  await box(page, 'Rank').fill('0');
  await box(page, 'Lambda').fill('-1');
  await expect(page.getByText('Rank must be a whole number from 1 to 512, not 0.')).toBeVisible();
  await expect(page.getByText('Lambda must be a number of 0 or more, not -1.')).toBeVisible();
  await expect(page).toHaveURL(/rank=10&lambda=0.1&/);
  await settled(page);
});

test('a link names the file that it needs, and never replaces it unasked', async ({ page }) => {
  const rows = Array.from({ length: 600 }, (_, row) => `u${row % 29},i${row % 31},${1 + (row % 5)}`);
  await page.goto('#/train?model=implicit&rank=3&file=mine.csv&binary=3');
  await expect(page.getByText('Drop mine.csv here')).toBeVisible();
  await dropFiles(page, [tempFile('mine.csv', `user,item,rating\n${rows.join('\n')}`)]);
  await expect(dataInUse(page)).toContainText('mine.csv (360 interactions)');
  await settled(page);
  await expect(result(page)).toContainText('Validation nDCG@10');

  await page.goto('#/train?data=sample');
  await button(page, 'Run it on mine.csv').click();
  await expect(page).toHaveURL(/file=mine.csv/);
});

test('data with no times says why it cannot be split by them, and new data gets a split that works', async ({
  page,
}) => {
  await page.goto(`#/train?split=time:60,20,20&${SMALL}`);
  await expect(page.getByRole('alert').filter({ hasText: 'this data has no times' })).toBeVisible();
  const rows = Array.from({ length: 600 }, (_, row) => `u${row % 29},i${row % 31},${1 + (row % 5)}`);
  await dropFiles(page, [tempFile('mine.csv', `user,item,rating\n${rows.join('\n')}`)]);
  await expect(dataInUse(page)).toContainText('mine.csv');
  await goTo(page, 'Train');
  await settled(page);
  await expect(page).toHaveURL(/split=random/);
});

test('a reduction is costed', async ({ page }) => {
  await page.goto(`#/train?rank=4&lambda=0.02&iterations=20&${SMALL}`);
  await settled(page);
  const own = await result(page).locator('.stat-value').first().innerText();
  await page.getByText('Reduce the matrix first').click();
  await box(page, 'User clusters').fill('6');
  await box(page, 'Item clusters').fill('5');
  await button(page, 'Reduce').click();
  await expect(page.getByRole('row', { name: /^Reduced/ })).toContainText('6 × 5');
  await expect(page.getByRole('row', { name: /^Whole/ })).toContainText(own);
  expect((await downloadBy(button(page, 'Download the reduced matrix'))).text).toMatch(
    /^user,item,rating\nuser-cluster-1,/,
  );
  await expectAccessible(page);
});

test('charts, the experiment and the model leave the page, and work elsewhere', async ({ page }) => {
  await page.goto(`#/train?rank=5&${SMALL}`);
  await settled(page);
  const svg = (await downloadBy(button(curve(page), 'Save as SVG'))).text;
  expect(svg).toContain('Validation (unseen)');
  expect(svg).not.toContain('var(--');
  const png = await downloadBy(button(page.getByRole('figure', { name: 'Predicted against actual' }), 'Save as PNG'));
  expect(readFileSync(png.path).subarray(1, 4).toString()).toBe('PNG');

  const experiment = await downloadBy(await fromMenu(page, 'Save experiment'));
  await expect(result(page).locator('.stat-value').first()).toHaveText(
    Number((await cliJson<RunResult>(['run', experiment.path])).validation.rmse).toFixed(4),
  );
  const model = await downloadBy(button(page, 'Download model'));
  expect(await cliJson(['recommend', model.path, '--user', '1', '--top', '3'])).toMatchObject([
    { items: { length: 3 } },
  ]);

  await button(page, 'Use this model').click();
  await expect(page.getByText(/For you and Explore now use ALS, rank 5/)).toBeVisible();
  await box(page, 'Rank').fill('2');
  await goTo(page, 'Learn');
  await dropFiles(page, [experiment.path]);
  await expect(box(page, 'Rank')).toHaveValue('5');
});
