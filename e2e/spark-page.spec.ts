import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Page } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { RESULT_ZIP, recordedFiles, SAVED_MODEL_ZIP } from '../src/testing/spark-recorded.ts';
import { expectCount, rate } from './journey.ts';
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
const PROGRAMS = ['als_dataframe.ipynb', 'als_dataframe.py', 'als_rdd.ipynb', 'als_rdd.py'];

async function openOnSmallData(page: Page) {
  await page.goto(`#/train?${SMALL}`);
  await expect(page.getByTestId('run-status')).toContainText('Finished');
  await goTo(page, 'Data');
  await expectCount(page, '120');
}

async function openDialog(page: Page) {
  await (await fromMenu(page, 'Run on Spark')).click();
  return page.getByRole('dialog', { name: 'Run on Spark' });
}

async function downloadFiles(page: Page): Promise<Record<string, string>> {
  const { path } = await downloadBy(button(page.getByRole('dialog'), 'Download'));
  return Object.fromEntries(
    Object.entries(unzipSync(readFileSync(path))).map(([name, data]) => [name, strFromU8(data)]),
  );
}

/** The recorded result as the folder that Spark wrote. */
function resultFolder(change = (text: string) => text) {
  for (const [name, data] of Object.entries(unzipSync(readFileSync(RESULT_ZIP)))) {
    const path = test.info().outputPath(name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, name.includes('/summary/') ? change(strFromU8(data)) : data);
  }
  return test.info().outputPath('spark-result');
}

async function expectListByFoldIn(page: Page) {
  const rated = await rate(page, 3);
  await expect(page.getByText('From your 3 ratings')).toBeVisible();
  await expect(page.getByLabel('Model in use').locator('option:checked')).toContainText('from Spark');
  const listed = await page.getByRole('list', { name: 'Your list' }).locator('.item-title').allInnerTexts();
  expect(listed.length).toBeGreaterThanOrEqual(10);
  expect(listed.filter((title) => rated.includes(title) || !title.startsWith('Reel '))).toEqual([]);
}

test('Train exports its settings, with the ratings where they have no file', async ({ page }) => {
  await page.goto(`#/train?${SMALL}&rank=7&seed=5`);
  const dialog = await openDialog(page);
  await expect(dialog.getByRole('region', { name: 'als_dataframe.py' })).toContainText('SETTINGS = {"rank": 7,');
  await expectAccessible(page);
  await dialog.getByText('RDD', { exact: true }).click();
  const shown = await dialog.getByRole('region', { name: 'als_rdd.py' }).textContent();

  const files = await downloadFiles(page);
  expect(Object.keys(files).sort()).toEqual([...PROGRAMS, 'experiment.json', 'ratings-for-spark.csv']);
  expect(files['als_rdd.py']).toBe(shown);
  expect(shown).toContain('SEED = 5');
  expect(JSON.parse(files['als_rdd.ipynb']).nbformat).toBe(4);

  await page.setViewportSize({ width: 390, height: 800 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(button(page, 'Share')).toBeFocused();
});

test("Tune refuses what Spark lacks, and exports the nearest sweep on the user's own file", async ({ page }) => {
  await openOnSmallData(page);
  await dropFiles(page, [tempFile('mine [1].csv', recordedFiles['ratings.csv'])]);
  await expect(dataInUse(page)).toContainText('mine [1].csv');
  await page.goto('#/tune?model=biased&biases=joint&search=grid&try-rank=2,4&try-lambda=0.1,0.3');
  const dialog = await openDialog(page);
  await expect(dialog).toContainText('The nearest is --biases first');
  await expect(button(dialog, 'Download')).toBeHidden();
  await button(dialog, 'Export the nearest').click();
  await expect(dialog).toContainText('Put mine [1].csv beside them.');

  const files = await downloadFiles(page);
  expect(Object.keys(files).sort()).toEqual([...PROGRAMS, 'experiment.json']);
  expect(files['als_dataframe.py']).toContain(String.raw`RATINGS = ["mine \\[1\\].csv"]`);
  expect(files['als_dataframe.py'].match(/\{"rank": [24], "lambda": 0\.[13],/g)).toHaveLength(4);
  expect(JSON.parse(files['experiment.json']).model.biases).toBe('first');
});

test('a dropped result shows its sweep and recommends, while the tab holds other data', async ({ page }) => {
  await openOnSmallData(page);
  await dropFiles(page, [resultFolder((text) => text.replace('"version": 1', '"version": 9'))]);
  await expect(page.getByText(/from a newer version of Latent Lab/)).toBeVisible();

  await dropFiles(page, [resultFolder()]);
  await expect(page.getByText('4 trials from Spark')).toBeVisible();
  await expect(page.getByRole('region', { name: /^Winner/ })).toContainText(/Test RMSE\d\.\d{4}/);
  await expect(page.getByRole('figure', { name: 'RMSE against lambda' })).toBeVisible();
  await expectAccessible(page);

  await page.reload();
  await expect(page.getByText('4 trials from Spark')).toBeVisible();
  await expectListByFoldIn(page);
  await goTo(page, 'Explore');
  await expect(page.getByRole('heading', { name: 'A map of 30 films' })).toBeVisible();
  await expect(page.getByTestId('me')).toBeVisible();
  await goTo(page, 'Data');
  await expectCount(page, '120');
});

test('a model from ALSModel.save takes its titles from the loaded ratings', async ({ page }) => {
  await openOnSmallData(page);
  await dropFiles(
    page,
    Object.entries(recordedFiles).map(([name, text]) => tempFile(name, text)),
  );
  await expectCount(page, '24');
  await dropFiles(page, [SAVED_MODEL_ZIP]);
  await expect(page.getByText(/Opened ALS from Spark, rank 4/)).toBeVisible();
  await expectListByFoldIn(page);
});
