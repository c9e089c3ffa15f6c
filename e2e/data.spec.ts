import { dirname } from 'node:path';
import type { Page } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';
import { downloadBy, dropFiles, expect, expectAccessible, tempFile, test } from './lab.ts';

const RATINGS = 'userId,movieId,rating\n1,7,4.5\n1,8,3\n2,7,1\n3,8,2\n3,7,5\n';
const MOVIES = 'movieId,title,genres\n7,"Matrix, The (1999)",Action\n8,Amélie (2001),Comedy\n';
const SURVEY =
  'Timestamp,Name,Age,Rate these films [Alien],Rate these films [Up],Rate these films [Heat]\n3/13/2024 10:00:00,Ann,31,5,3,\n3/13/2024 10:05:00,Bob,45,4,,2\n';

/** The title, then the counts of ratings, users and items. */
async function expectData(page: Page, name: string, counts: string[]) {
  const card = page.getByRole('region', { name, exact: true });
  await expect(card.locator('.stat-value')).toHaveText([...counts, /%$/]);
}

const expectTiny = (page: Page) => expect(page.getByRole('heading', { name: 'Tiny matrix' })).toBeVisible();

/** Starts from the tiny matrix, so that no test waits for the sample's first model. */
async function open(page: Page) {
  await page.goto('#/data');
  await page.getByRole('button', { name: 'Tiny matrix' }).click();
  await expectTiny(page);
}

test('the first screen has the sample with no click, and its charts further down', async ({ page }) => {
  await page.goto('#/data');
  await expectData(page, 'MovieLens sample', ['100,004', '671', '9,066']);
  await expect(page.getByRole('heading', { name: 'Filters' })).toBeAttached();
  await page.getByRole('button', { name: 'Apply filters' }).scrollIntoViewIfNeeded();
  await page.keyboard.press('End');
  await expect(page.getByRole('cell', { name: 'Forrest Gump (1994)' })).toBeVisible();
});

test('reads a zip, a folder, and a catalogue that comes later', async ({ page }) => {
  await open(page);
  const files = { 'ml/ratings.csv': RATINGS, 'ml/movies.csv': MOVIES, 'ml/README.txt': 'Some words.' };
  const zip = zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
  await dropFiles(page, [tempFile('ml.zip', zip)]);
  await expectData(page, 'ml.zip', ['5', '3', '2']);
  await expect(page.getByRole('list', { name: 'Files' }).getByRole('listitem')).toHaveText([
    /^Ratings/,
    /^Catalogue/,
    /^Ignored/,
  ]);

  tempFile('parts/part-0.csv', RATINGS);
  await dropFiles(page, [dirname(tempFile('parts/part-1.csv', 'userId,movieId,rating\n4,7,2\n'))]);
  await expectData(page, 'parts/part-0.csv and 1 more', ['6', '4', '2']);
  await dropFiles(page, [tempFile('movies.csv', MOVIES)]);
  await expect(page.getByRole('list', { name: 'Files' })).toContainText('movies.csv');
  await page.getByRole('button', { name: 'Apply filters' }).scrollIntoViewIfNeeded();
  await page.keyboard.press('End');
  await expect(page.getByRole('cell', { name: 'The Matrix (1999)' })).toBeVisible();
});

test('reads a wide survey, names its doubtful column, and takes each change', async ({ page }) => {
  await open(page);
  await dropFiles(page, [tempFile('survey.csv', SURVEY)]);
  await expectData(page, 'survey.csv', ['4', '2', '3']);
  await expect(page.getByText('"Age" (31 to 45) may not hold ratings')).toBeVisible();
  await expectAccessible(page);

  await page.getByLabel('Role of Rate these films [Heat]').selectOption('Not used');
  await expectData(page, 'survey.csv', ['3', '2', '2']);
  await page.getByText('More ways to read it').click();
  await expect(page.locator('.data-command')).toHaveText(
    'latent-lab inspect survey.csv --layout users-in-rows --ignore-columns 1,2,3,6',
  );
  await page.getByRole('button', { name: 'Undo my changes' }).click();
  await expectData(page, 'survey.csv', ['4', '2', '3']);

  await page.setViewportSize({ width: 390, height: 800 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page);
});

test('reads what it can of a broken file, and hands over the rest', async ({ page }) => {
  await open(page);
  await dropFiles(page, [tempFile('broken.csv', `${RATINGS}4,7,<b>good</b>\n5,8\n`)]);
  await expectData(page, 'broken.csv', ['5', '3', '2']);
  await expect(page.getByText('On line 7, "rating" is "<b>good</b>"')).toBeVisible();
  const { text } = await downloadBy(page.getByRole('button', { name: 'Download skipped rows' }));
  expect(text.trim().split('\n').slice(1)).toEqual([
    expect.stringMatching(/^broken.csv,7,The value is not a number/),
    expect.stringMatching(/^broken.csv,8,Too few cells/),
  ]);
});

test('swaps the columns of pasted cells in one click, and filters them', async ({ page }) => {
  await open(page);
  await page.getByRole('button', { name: 'Paste cells' }).click();
  await page.getByLabel('Cells from a spreadsheet').fill(RATINGS.replace(/.*\n/, '').replaceAll(',', '\t'));
  await page.getByRole('button', { name: 'Read them' }).click();
  await expectData(page, 'Pasted cells', ['5', '3', '2']);
  await page.getByRole('button', { name: 'Swap users and items' }).click();
  await expectData(page, 'Pasted cells', ['5', '2', '3']);

  await page.getByLabel('Fewest ratings per item').fill('2');
  await page.getByRole('button', { name: 'Apply filters' }).click();
  await expectData(page, 'Pasted cells', ['4', '2', '2']);
  await page.getByRole('button', { name: 'Remove filters' }).click();
  await expectData(page, 'Pasted cells', ['5', '2', '3']);
});

test('shows close readings side by side, and takes one in a click', async ({ page }) => {
  const rows = Array.from({ length: 24 }, (_, at) => `g${at % 6},p${Math.floor(at / 3)},i${at % 5},${1 + (at % 4)}`);
  await open(page);
  await dropFiles(page, [tempFile('log.csv', `kto,wer,item,rating\n${rows.join('\n')}`)]);
  const readings = page.getByRole('list', { name: 'Likely readings' }).getByRole('listitem');
  await expect(readings).toHaveText([/kto 6 users.*5 items.*g0.*Keep this/, /wer 8 users.*5 items.*p0.*Use this/]);
  await expectAccessible(page);
  await readings.nth(1).getByRole('button').click();
  await expect(page.getByLabel('Role of wer')).toHaveValue('user');
  await expect(readings).toHaveCount(0);
});

test('a file that cannot be used leaves the data as it was', async ({ page }) => {
  await open(page);
  const refused: [name: string, contents: string | Uint8Array, message: string][] = [
    ['empty.csv', '', 'empty.csv is empty'],
    ['photo.png', Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10), 'photo.png is a picture'],
    ['cut.zip', zipSync({ 'a.csv': strToU8(RATINGS) }).slice(0, -30), 'cut.zip is damaged or cut short'],
    ['pairs.txt', 'a~x\na~y\nb~x\n', 'No ratings were found in pairs.txt'],
  ];
  for (const [name, contents, message] of refused) {
    await dropFiles(page, [tempFile(name, contents)]);
    await expect(page.getByRole('alert').filter({ hasText: message })).toBeVisible();
    await expectTiny(page);
  }

  await dropFiles(page, [tempFile('odd.csv', 'a,b\nAnn,Up\nBob,Heat\n')]);
  await page.getByRole('button', { name: 'Say how to read it' }).click();
  await page.getByLabel('User column').fill('a');
  await page.getByLabel('Item column').fill('b');
  await page.getByLabel('First row').selectOption('A header');
  await page.getByRole('button', { name: 'Read it again' }).click();
  await expectData(page, 'odd.csv', ['2', '2', '2']);
});

test('a cancelled load leaves the data as it was', async ({ page, context }) => {
  await open(page);
  // Holding back the reader's script keeps the load waiting, however fast the machine.
  await context.route('**/lab.worker*', () => {});
  await dropFiles(page, [tempFile('ratings.csv', RATINGS)]);
  await page.locator('.data-progress').getByRole('button', { name: 'Cancel' }).click();
  await expect(page.locator('.data-progress')).toBeHidden();
  await expectTiny(page);
  await context.unrouteAll({ behavior: 'ignoreErrors' });
  await dropFiles(page, [tempFile('survey.csv', SURVEY)]);
  await expectData(page, 'survey.csv', ['4', '2', '3']);
});

test('each of two tabs keeps its own data through a reload', async ({ page, context }) => {
  await open(page);
  await dropFiles(page, [tempFile('ratings.csv', RATINGS)]);
  await expectData(page, 'ratings.csv', ['5', '3', '2']);
  const other = await context.newPage();
  await open(other);
  await expect(other.getByRole('button', { name: /^ratings.csv/ })).toBeVisible();
  await dropFiles(other, [tempFile('survey.csv', SURVEY)]);
  await expect(page.getByRole('button', { name: /^survey.csv/ })).toBeVisible();

  await page.reload();
  await expectData(page, 'ratings.csv', ['5', '3', '2']);
  await other.reload();
  await expectData(other, 'survey.csv', ['4', '2', '3']);
  await other.getByRole('button', { name: /^ratings.csv/ }).click();
  await expectData(other, 'ratings.csv', ['5', '3', '2']);
});
