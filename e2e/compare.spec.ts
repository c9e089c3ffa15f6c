import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Page } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { createRandom } from '../src/core/random.ts';
import type { CompareResult } from '../src/core/run/compare/result.ts';
import { cliJson } from '../src/testing/cli.ts';
import { button, downloadBy, dropFiles, expect, expectAccessible, fromMenu, goTo, tempFile, test } from './lab.ts';

const results = (page: Page) => page.getByRole('table', { name: 'Results' });
const rowOf = (page: Page, name: string) => results(page).getByRole('row').filter({ hasText: name });
const verdict = (page: Page) => page.locator('.compare-verdict h2');

/** Four kinds of customer, each of whom mostly buys from one shelf. The products' ids are markup. */
function orders() {
  const random = createRandom(1);
  const lines = ['customer,product'];
  for (let user = 0; user < 150; user++) {
    for (let item = 0; item < 60; item++) {
      if (random.next() < (item % 4 === user % 4 ? 0.6 : 0.03)) lines.push(`c${user},<img src=p${item}>`);
    }
  }
  return lines.join('\n');
}

test('one click gives the command’s result, which is kept, takes a file as a row, and leaves as a report', async ({
  page,
  context,
}) => {
  const file = tempFile('orders.csv', orders());
  await page.goto('#/data');
  await dropFiles(page, [file]);
  await expect(page.getByRole('heading', { name: 'orders.csv' })).toBeVisible();
  await goTo(page, 'Compare');
  await button(page, 'Compare the methods').dblclick();
  const command = await cliJson<CompareResult>(['compare', 'orders.csv'], { cwd: dirname(file) });
  await expect(verdict(page)).toHaveText(command.verdict, { timeout: 90_000 });
  await expect(rowOf(page, 'winner')).toContainText(String(command.best.test.ndcg?.toFixed(4)));
  await expect(page.getByText('1 look at this test set so far.')).toBeVisible();
  await expect(page.getByRole('figure', { name: 'Accuracy against coverage' })).toBeVisible();
  await expectAccessible(page);

  // Lists that hold just the test rows are perfect.
  const parts = unzipSync(readFileSync((await downloadBy(button(page, 'Save the parts'))).path));
  const tested = strFromU8(parts['test.csv']).trim().split('\n').slice(1);
  const lists = tested.map((line, rank) => `${line.split(',').slice(0, 2)},${rank}`);
  await dropFiles(page, [tempFile('today.csv', ['user,item,rank', 'nobody,p1,1', ...lists].join('\n'))]);
  await expect(rowOf(page, 'today.csv').getByRole('cell').nth(1)).toContainText('1.0000');
  await expect(page.getByText(/1 line has a user that the ratings lack/)).toBeVisible();
  await dropFiles(page, [tempFile('guesses.csv', 'user,item,prediction\nc1,p1,3')]);
  await expect(page.getByRole('alert').filter({ hasText: 'guesses.csv holds predictions' })).toBeVisible();

  const second = await context.newPage();
  await second.goto('#/compare');
  await expect(verdict(second)).toHaveText(command.verdict);
  await expect(second.getByText(/^2 looks at this test set/)).toBeVisible();
  expect((await downloadBy(await fromMenu(second, 'Table as CSV'))).text).toMatch(/^today\.csv,file,/m);
  const report = await downloadBy(button(second, 'Save the report'));
  expect(report.text).toContain('latent-lab compare orders.csv');
  expect(report.text).toContain('&#60;img src=p');
  expect(report.text).not.toContain('<img');
  await second.close();

  await rowOf(page, 'EASE').click();
  await button(page, 'Use this model').click();
  await expect(page.getByLabel('Model in use').locator('option:checked')).toContainText('EASE');
  await button(page, 'Open in Train').click();
  const ease = command.models.find(({ model }) => model === 'ease');
  await expect(page.locator('.train-result .stat-value').first()).toHaveText(String(ease?.validation.ndcg?.toFixed(4)));
});

test('Pause, Cancel and a reload keep what is done, and other settings leave a way back', async ({ page }) => {
  await page.goto('#/compare?purpose=next-order&models=implicit,item-knn&data=shop');
  await button(page, 'Compare the methods').click();
  const board = page.getByRole('table', { name: 'Leaderboard' });
  const scored = board.getByRole('row', { name: /Buy again.*0\.\d{4}/ });
  await expect(scored).toBeVisible();
  await button(page, 'Pause').click();
  await expect(button(page, 'Resume')).toBeEnabled();
  await page.reload();
  await expect(scored).toBeVisible();
  await button(page, 'Resume').click();
  await button(page, 'Cancel').click();
  await expect(scored).toBeVisible();
  await button(page, 'Resume').click();
  await expect(button(page, 'Pause')).toBeVisible();
  await page.reload();
  await expect(verdict(page)).toBeVisible({ timeout: 90_000 });
  await expect(page.getByText('1 look at this test set so far.')).toBeVisible();
  const said = await verdict(page).innerText();

  await page.getByText('Find new things', { exact: true }).click();
  await expect(page).toHaveURL(/purpose=discovery&seed=0&data=shop$/);
  await expect(verdict(page)).toBeHidden();
  await button(page.getByRole('table', { name: 'Other comparisons' }), 'The next order').click();
  await expect(verdict(page)).toHaveText(said);
  await rowOf(page, 'Implicit ALS').click();
  await button(page, 'Open in Tune').click();
  await expect(page).toHaveURL(/#\/tune\?model=implicit.*search=auto.*split=date:.*seen=allow/);
});
