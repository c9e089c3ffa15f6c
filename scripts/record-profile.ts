// Records what release 6dadc99 stores in a browser, by using it: tsx scripts/record-profile.ts BUILT_CHECKOUT
// The steps name that release's buttons, so they do not follow today's pages.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, expect, type Locator, type Page } from '@playwright/test';
import { plainHost } from '../e2e/plain-host.ts';
import { leaveLab, readProfile } from '../e2e/profile.ts';
import { threeCamps } from '../src/testing/three-camps.ts';
import { chromiumPath, QUIET_FLAGS } from './browser.ts';

const FIXTURE = 'e2e/fixtures/profile-v1.json';
const release = process.argv[2];
if (!release) throw new Error('Name the folder in which release 6dadc99 is checked out and built.');

const button = (within: Page | Locator, name: string): Locator => within.getByRole('button', { name, exact: true });
const part = (page: Page, name: string): Locator => page.getByRole('group', { name, exact: true });
const open = (page: Page, route: string): Promise<void> => page.evaluate((hash) => location.assign(hash), route);

async function type(box: Locator, text: string): Promise<void> {
  await box.fill(text);
  await box.press('Enter');
}

async function choose(page: Page, files: Record<string, string | Buffer>): Promise<void> {
  await open(page, '#/data');
  const chosen = Object.entries(files).map(([name, text]) => ({ name, mimeType: '', buffer: Buffer.from(text) }));
  await page.locator('input[type=file][multiple]').first().setInputFiles(chosen);
}

async function sweep(page: Page, grid: string): Promise<Locator> {
  await open(page, `#/tune?search=grid&${grid}`);
  await button(page, 'Start sweep').click();
  const winner = page.getByRole('region', { name: /^Winner/ });
  await button(winner, 'Score on the test set').click();
  await expect(winner).toContainText('Test RMSE');
  return winner;
}

/** Two different datasets under one name, each with a sweep; a model; ratings, a skipped film and a hidden one. */
async function analyse(page: Page): Promise<Record<string, unknown>> {
  await choose(page, { 'ratings.csv': threeCamps({ users: 20 })['ratings.csv'] });
  await page.getByText('600', { exact: true }).first().waitFor();
  const otherWinner = await (await sweep(page, 'try-rank=1,3&try-lambda=0.3&try-iterations=4')).textContent();
  await choose(page, threeCamps());
  await page.getByText('1,800', { exact: true }).first().waitFor();
  const card = await sweep(page, 'try-rank=2,4&try-lambda=0.05,0.2&try-iterations=5');
  const winner = await card.textContent();
  await card.getByRole('button', { name: /^Use / }).click();
  await page.waitForTimeout(3000);

  await open(page, '#/for-you');
  const question = page.locator('.question h3');
  const answers: Record<string, string> = {};
  for (const key of ['5', '1', 'n', '4']) {
    const title = await question.innerText();
    await page.keyboard.press(key);
    await expect(question).not.toHaveText(title);
    answers[title] = key;
  }
  await page.getByText('From your 3 ratings').waitFor();
  const list = page.getByRole('list', { name: 'Your list', exact: true }).locator('.item-title');
  const hidden = await list.nth(1).innerText();
  await page
    .getByRole('button', { name: /^Hide / })
    .nth(1)
    .click();
  await expect(list.nth(1)).not.toHaveText(hidden);
  const model = await page.getByLabel('Model in use').locator(':checked').textContent();
  return { otherWinner, winner, model, answers, hidden, list: await list.allInnerTexts() };
}

/** Answers in the free course, a class with every kind of exercise, and a lesson of one's own. */
async function learn(page: Page): Promise<Record<string, unknown>> {
  await open(page, '#/learn/overfitting');
  await page.getByLabel('Training will keep falling').check();
  await button(page, 'Check my prediction').click();
  await part(page, 'A sweep over the rank').scrollIntoViewIfNeeded();
  await type(part(page, 'Exercise 1').getByRole('textbox'), '5');
  await expect(part(page, 'Exercise 1')).toContainText('Done');

  await choose(page, { 'quiz.md': readFileSync(join(release, 'src/lessons/fixtures/lesson-v1.md')) });
  await type(page.getByLabel('Your full name'), 'Student One');
  await page.getByLabel('It will', { exact: true }).check();
  await button(page, 'Check my prediction').click();
  const lab = part(page, 'A small model');
  await lab.scrollIntoViewIfNeeded();
  const rmse = await lab.locator('.stats > div', { hasText: 'Validation RMSE' }).locator('.stat-value').innerText();
  await type(part(page, 'Exercise 1').getByRole('textbox'), rmse);
  await page.getByLabel('Lower').check();
  await part(page, 'Exercise 2')
    .getByRole('button', { name: /^Check/ })
    .click();
  await type(part(page, 'Exercise 3').getByRole('textbox'), 'alternating');
  await type(lab.getByRole('textbox', { name: 'Rank', exact: true }), '2');
  await button(page, 'Check these settings').click();
  for (const at of [1, 2, 3, 4]) await expect(part(page, `Exercise ${at}`)).toContainText('Done');
  await page.getByRole('article').locator('textarea').fill('The data has two factors.');
  await page.getByRole('article').locator('textarea').blur();
  const classRoute = new URL(page.url()).hash;

  await open(page, '#/learn/teach');
  await page.getByLabel('Built-in lesson').selectOption('Overfitting');
  await button(page, 'Copy and edit').click();
  const source = page.getByLabel('The lesson’s Markdown');
  await source.fill((await source.inputValue()).replace('Nobody knows', 'No one in 9B knows'));
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('No one in 9B knows');
  return { classRoute, classRmse: rmse };
}

const host = await plainHost(join(release, 'dist/site'));
const browser = await chromium.launch({ executablePath: chromiumPath(), args: QUIET_FLAGS });
try {
  const page = await browser.newPage({ serviceWorkers: 'block', viewport: { width: 1280, height: 800 } });
  // The compiler wraps named functions in this helper, which the page lacks.
  await page.addInitScript('globalThis.__name = (value) => value');
  // Starting on generated ratings keeps the built-in films, which are a megabyte, out of the record.
  await page.goto(`${host.url}#/train?data=generated:30,20,2,0.3,0.5,3,1&rank=2`);
  await page.getByText('Finished: 10 of 10').waitFor();
  await page.getByRole('button', { name: /dark/i }).click();
  const shown = { ...(await analyse(page)), ...(await learn(page)) };
  await page.waitForTimeout(2000);
  await leaveLab(page, host.url);
  writeFileSync(FIXTURE, `${JSON.stringify({ shown, ...(await readProfile(page)) }, null, 1)}\n`);
} finally {
  await browser.close();
  host.close();
}
