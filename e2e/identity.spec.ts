import { rmSync } from 'node:fs';
import { threeCamps } from '../src/testing/three-camps.ts';
import { expectCount } from './journey.ts';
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

const ratingsOf = (users: number, path: string) => tempFile(path, threeCamps({ users })['ratings.csv']);

test('a link waits for its own ratings, whatever they and others are called', async ({ page, browser }) => {
  await page.goto('#/train?rank=3&data=tiny');
  await dropFiles(page, [ratingsOf(12, 'ratings.csv')]);
  await expect(page).toHaveURL(/fingerprint=/);

  const other = await browser.newPage();
  await other.goto(`${page.url()}&binary=4`);
  await expect(other.getByText('Drop ratings.csv here')).toBeVisible();
  await expect(await fromMenu(other, 'Run on Spark')).toBeDisabled();
  await dropFiles(other, [ratingsOf(11, 'older/ratings.csv')]);
  await expect(other.getByText('ratings.csv holds other ratings')).toBeVisible();
  await expect(button(other, 'Run it on ratings.csv')).toBeVisible();
  await dropFiles(other, [ratingsOf(12, 'ratings (1).csv')]);
  await expect(dataInUse(other)).toContainText('ratings (1).csv (120 interactions)');
  await expect(await fromMenu(other, 'Run on Spark')).toBeEnabled();
  await other.reload();
  await expect(button(other, 'Restore the values')).toBeVisible();
  await button(other, 'Restore the values').click();
  await expect(dataInUse(other)).toContainText('(360 ratings)');
  await expect(other).toHaveURL(/rank=3/);
  await other.close();
});

test('a catalogue of other items is asked about, and Your work undoes it after a reload', async ({ page }) => {
  await page.goto('#/train');
  await goTo(page, 'Data');
  await dropFiles(page, [ratingsOf(12, 'ratings.csv'), tempFile('movies.csv', threeCamps()['movies.csv'])]);
  await expectCount(page, '360');
  await dropFiles(page, [tempFile('books.csv', threeCamps({ title: (item) => `Book${item}` })['movies.csv'])]);
  await expect(page.getByRole('dialog')).toContainText('gives other titles to 45');
  await expectAccessible(page);
  await button(page, 'Replace all the titles').click();
  await expect(button(page, 'Undo')).toBeVisible();
  await page.reload();
  const files = page.getByRole('list', { name: 'Files' });
  await expect(files).toContainText('books.csv');
  await button(page, 'Your work').click();
  await page.getByText('Changes that can be undone').click();
  await expectAccessible(page);
  await button(page, 'Undo: Added books.csv to ratings.csv').click();
  await button(page, 'Close').click();
  await expect(files).toContainText('movies.csv');
});

test('a project that was opened in a private window outlives its file', async ({ page, browser }) => {
  await page.goto('#/train');
  await dropFiles(page, [ratingsOf(12, 'ratings.csv')]);
  await expect(dataInUse(page)).toContainText('(360 ratings)');
  await button(page, 'Your work').click();
  const { path } = await downloadBy(button(page, 'Save project'));

  const other = await browser.newPage();
  await other.goto('#/learn');
  await dropFiles(other, [path]);
  await expect(dataInUse(other)).toContainText('(360 ratings)');
  rmSync(path);
  await other.reload();
  await goTo(other, 'Train');
  await expect(dataInUse(other)).toContainText('(360 ratings)');
  await expect(other.getByTestId('run-status')).toHaveText(/^Finished/);
  await other.close();
});

test('“Say how to read it” remembers a try that failed', async ({ page }) => {
  await page.goto('#/train');
  await goTo(page, 'Data');
  await dropFiles(page, [tempFile('odd.csv', 'a,b\nAnn,Up\nBob,Heat\n')]);
  await button(page, 'Say how to read it').click();
  await page.getByLabel('User column').fill('nobody');
  await button(page, 'Read it again').click();
  await expect(page.getByRole('alert').filter({ hasText: 'nobody' })).toBeVisible();
  await button(page, 'Say how to read it').click();
  await expect(page.getByLabel('User column')).toHaveValue('nobody');
});
