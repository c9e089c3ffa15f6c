import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import Papa from 'papaparse';
import { threeCamps } from '../src/testing/three-camps.ts';
import { button, downloadBy, dropFiles, expect, expectAccessible, goTo, tempFile, test } from './lab.ts';

const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true });
const rowsOf = (csv: string) => Papa.parse<Record<string, string>>(csv, { header: true, skipEmptyLines: true }).data;

const PICTURE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="120" height="40"><circle cx="20" cy="20" r="15"/></svg>';

async function enrol(page: Page, name: string, id: string) {
  await page.getByLabel('Your full name').fill(name);
  await page.getByLabel('Your student id').fill(id);
  await button(page, 'Start').click();
}

async function handIn(page: Page) {
  await expect(page.getByText('Your entry:')).toBeVisible();
  await link(page, 'Hand in').click();
  return (await downloadBy(button(page, 'Save the hand-in'))).path;
}

test('a class with its own data and a challenge, from the teacher’s file to the gradebook', async ({
  page,
  browser,
}) => {
  const files = threeCamps();
  await page.goto('#/data');
  await dropFiles(
    page,
    Object.entries(files).map(([name, text]) => tempFile(name, text)),
  );
  await expect(page.getByRole('main')).toContainText('1,800');

  await page.goto('#/learn/teach');
  await button(page, 'New challenge').click();
  // The split's seed is drawn by chance; here it is always 0.
  await page.evaluate(() => {
    const draw = crypto.getRandomValues.bind(crypto);
    Object.assign(crypto, {
      getRandomValues: (array: never) => ((array as object) instanceof Int32Array ? array : draw(array)),
    });
  });
  await page.getByLabel('Name of the challenge').fill('Cup');
  await page.getByLabel('List length').fill('3');
  await button(page, 'Split the data').click();
  const key = await downloadBy(button(page, 'Save the key of Cup'));

  await button(page, 'New lesson').click();
  await page.getByText('Your data and pictures').click();
  await button(page, 'Use ratings.csv').click();
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('this data has 1,800 ratings');
  await page.locator('input[accept="image/*"]').setInputFiles(tempFile('three camps.svg', PICTURE));
  await expect(page.getByRole('img', { name: 'three camps' })).toBeVisible();
  await link(page, 'For teachers').click();
  for (const ticked of await page.locator('.teach-lessons input').all())
    if (await ticked.isChecked()) await ticked.uncheck();
  await page.getByLabel('Yours: My lesson').check();
  await page.getByText('Student id', { exact: true }).click();
  await expect(page.getByText('This class would give the answers away')).toBeVisible();
  await expect(button(page, 'Save the class file')).toBeHidden();

  await link(page, 'My lesson').click();
  await page.getByText('Your data and pictures').click();
  await button(page, 'Use the training part of Cup').click();
  await link(page, 'For teachers').click();
  const classFile = await downloadBy(button(page, 'Save the class file'));
  await page.getByText('Or put the file beside the lab').click();
  const hosted = await page.getByRole('textbox', { name: 'Class link' }).inputValue();
  await expectAccessible(page);

  // Ada follows the link to the hosted file, and works in the lab.
  const ada = await (await browser.newContext({ serviceWorkers: 'block' })).newPage();
  await ada.route(`**/${classFile.name}`, (route) => route.fulfill({ path: classFile.path }));
  await ada.goto(hosted);
  await enrol(ada, 'Ada', '0042');
  await link(ada, 'Begin').click();
  await expect(ada.getByRole('img', { name: 'three camps' })).toHaveJSProperty('naturalWidth', 120);
  await expect(ada.getByRole('article')).toContainText(/this data has 1,[345]\d\d ratings/);
  await ada.goBack();
  await link(ada, 'Cup').click();
  const challengePage = ada.url();
  await button(ada, 'Open it in the lab').click();
  await expect(ada.getByRole('main')).toContainText('Cup.csv');
  await goTo(ada, 'Train');
  await button(ada, 'Use this model').click();
  await expect(button(ada, 'See my list')).toBeVisible();
  await ada.goto(challengePage);
  await button(ada, 'Enter this model').click();
  const handIns = [await handIn(ada)];
  await ada.context().close();

  // Ben is sent the file, and works elsewhere. He lists the items of another camp, which nobody likes.
  const ben = await (await browser.newContext()).newPage();
  await ben.goto(new URL('#/learn', hosted).href);
  await dropFiles(ben, [classFile.path]);
  await enrol(ben, 'Ben', '0043');
  await link(ben, 'Cup').click();
  const zip = unzipSync(readFileSync((await downloadBy(button(ben, 'Save it for Python or R'))).path));
  const train = rowsOf(strFromU8(zip['train.csv']));
  const isGiven = new Set(train.map(({ user, item }) => `${user} ${item}`));
  const hidden = rowsOf(files['ratings.csv']).filter(({ userId, movieId }) => !isGiven.has(`${userId} ${movieId}`));
  expect(hidden.length).toBeGreaterThan(280);
  expect(hidden.length + train.length).toBe(1800);
  const lists = (rows: typeof hidden) =>
    `user,item,rank\n${rows.map(({ userId, movieId }, at) => `${userId},${movieId},${1 + rows.slice(0, at).filter((row) => row.userId === userId).length}`).join('\n')}`;
  await ben.locator('input[accept*=".csv"]').setInputFiles(tempFile('mine.csv', 'user,item,rank\nnobody,1,1\n'));
  await expect(ben.getByRole('alert')).toContainText('none of the challenge’s users');
  await dropFiles(ben, [tempFile('disliked.csv', lists(hidden.filter(({ rating }) => Number(rating) < 4)))]);
  await expectAccessible(ben);
  handIns.push(await handIn(ben));
  await ben.context().close();

  // On another computer, the key is needed. Lists of just the liked test rows are perfect.
  const marker = await (await browser.newContext()).newPage();
  await marker.goto(new URL('#/learn', hosted).href);
  await dropFiles(marker, [...handIns, classFile.path]);
  await expect(marker.getByText('The test part of “Cup” is not in this browser')).toBeVisible();
  await dropFiles(marker, [
    key.path,
    tempFile('Oracle.csv', lists(hidden.filter(({ rating }) => Number(rating) >= 4))),
  ]);
  const board = marker.getByRole('table', { name: 'Leaderboard for Cup' });
  await expect(board.getByRole('row')).toContainText([
    'Place',
    /^1Oracle\s*1\.0000.*better5$/,
    /^2Ada.*0\.\d{4} to [01]\.\d{4}better5$/,
    /Baseline/,
    /^3Ben\s*0\.0000.*worse0$/,
  ]);
  await expect(marker.getByRole('table', { name: 'Marks' }).getByText('Agrees')).toHaveCount(2);
  await expectAccessible(marker);
  expect(rowsOf((await downloadBy(button(marker, 'For Moodle'))).text)).toMatchObject([
    { Name: 'Ada', 'ID number': '0042', Cup: '5' },
    { Name: 'Ben', 'ID number': '0043', Cup: '0' },
  ]);
  await marker.context().close();
});
