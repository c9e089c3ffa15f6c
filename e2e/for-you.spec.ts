import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { button, downloadBy, dropFiles, expect, expectAccessible, goTo, tempFile, test } from './lab.ts';

const listed = (page: Page, name = 'Your list') => page.getByRole('list', { name, exact: true }).locator('.item-title');
const card = (page: Page) => page.locator('.question h3');

/** Answers the card with a key, and returns its title once the next has come. */
async function answer(page: Page, key: string) {
  const title = await card(page).innerText();
  await page.keyboard.press(key);
  await expect(card(page)).not.toHaveText(title);
  return title;
}

async function expectAccessibleEverywhere(page: Page) {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 844 });
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize({ width: 1280, height: 800 });
  await expectAccessible(page);
}

const LETTERBOXD = `Date,Name,Year,Letterboxd URI,Rating
2024-01-02,The Shining,1980,x,5
2024-01-02,The Exorcist,1973,x,5
2024-01-02,Halloween,1978,x,4.5
2024-01-02,A Nightmare on Elm Street,1984,x,5
2024-01-02,The Texas Chain Saw Massacre,1974,x,5
2024-01-02,<img src=x onerror=alert(1)>,2024,x,3
`;

test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('a film lover rates ten, and keeps them', async ({ page, context }) => {
  await page.goto('./#/for-you');
  const first = await card(page).innerText();
  await expect(listed(page, 'Popular films')).toHaveCount(10);
  // It was asked while the model trained, and must not change under the reader's eyes.
  await expect(card(page)).toHaveText(first);

  const rated: string[] = [];
  await test.step('the keys rate, and the list leaves those films out', async () => {
    await answer(page, 'n');
    for (const key of ['5', '4', 'Shift+Digit5', '1', '5', '3', '4', '2', '5', '4'])
      rated.push(await answer(page, key));
    await expect(page.getByText('From your 10 ratings')).toBeVisible();
    const titles = await listed(page).allInnerTexts();
    // Titles, and not ids: the one film among them whose name is a number is "300".
    expect(titles.filter((title) => /\p{L}|^300$/u.test(title) && !rated.includes(title))).toHaveLength(10);
    await expect(
      page
        .getByRole('list', { name: 'Your list' })
        .getByText(/^Because you rated/)
        .first(),
    ).toBeVisible();
    await expect(listed(page, 'Less well known')).toHaveCount(3);
    await expectAccessibleEverywhere(page);
  });

  await test.step('undo brings the card back, and a half star can be clicked', async () => {
    await button(page, 'Undo').click();
    await expect(card(page)).toHaveText(rated[9]);
    await button(page, '3.5 stars').click();
    await expect(page.getByRole('list', { name: 'My ratings' }).getByRole('listitem').first()).toContainText(
      '3.5 stars',
    );
  });

  await test.step('the reasons add up as printed', async () => {
    await listed(page).first().click();
    const figures = page.getByRole('dialog').locator('.reasons td.numeric');
    await expect(figures.nth(3)).toBeVisible();
    const amounts = (await figures.allInnerTexts()).map((text) => Number(text.replace('−', '-')));
    const score = amounts.pop() ?? 0;
    expect(amounts.reduce((sum, amount) => sum + amount)).toBeCloseTo(score, 6);
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await expect(listed(page).first()).toBeFocused();
  });

  const titles = await listed(page).allInnerTexts();
  await test.step('a hidden film leaves, and can be brought back', async () => {
    await page
      .getByRole('button', { name: /^Hide / })
      .first()
      .click();
    await expect(listed(page).first()).toHaveText(titles[1]);
    await button(page, 'Bring it back').click();
    await expect(listed(page)).toHaveText(titles);
  });

  await test.step('a reload keeps the ratings, and a second tab shares them', async () => {
    await page.reload();
    await expect(listed(page)).toHaveText(titles);
    const other = await context.newPage();
    await other.goto('./#/for-you');
    await expect(listed(other)).toHaveText(titles);
    await answer(other, '5');
    await expect(page.getByText('From your 11 ratings')).toBeVisible();
    await other.close();
  });

  await test.step('a misspelt search gives a prediction, and filters narrow the list', async () => {
    await page.getByRole('searchbox').fill('the big lebowsky');
    await expect(listed(page, 'Search results').first()).toHaveText('The Big Lebowski');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toContainText(/Predicted for you\s*\d\.\d \/ 5/);
    await page.keyboard.press('Escape');
    await page.getByLabel('Genre').selectOption('Western');
    await button(page, 'Filters (1)').click();
    await page.getByLabel('Length of list').fill('25');
    await page.getByLabel('Minimum ratings').focus();
    await expect(listed(page)).toHaveCount(25);
    await page.getByLabel('Minimum ratings').fill('5000');
    await page.keyboard.press('Enter');
    await expect(page.getByText('Nothing left to recommend')).toBeVisible();
  });
});

test('imported ratings give a list to compare, retrain and export', async ({ page }) => {
  await page.goto('./#/for-you');
  await expect(card(page)).toBeVisible();
  await dropFiles(page, [tempFile('ratings.csv', LETTERBOXD)]);
  await expect(page.getByText('Imported 5 ratings from Letterboxd')).toBeInViewport();
  await expect(page.getByRole('cell', { name: '<img src=x onerror=alert(1)> (2024)' })).toBeVisible();
  await expect(page.getByRole('list', { name: 'Your list' }).getByText('Horror').nth(5)).toBeVisible();
  const titles = await listed(page).allInnerTexts();

  await test.step('the list of plain ALS rests on few ratings, and retraining changes little', async () => {
    await page.getByText('How it works, and other methods').click();
    await button(page, 'Compare with plain ALS').click();
    await expect(page.getByText(/on under 5 ratings: too few to trust/)).toBeVisible();
    await expectAccessible(page);
    await button(page, 'Retrain with my ratings').click();
    await expect(listed(page, 'Retrained with your ratings')).toHaveCount(10);
    await expect(page.getByText(/^([5-9]|10) of 10 in common/)).toBeVisible();
    await button(page, 'Stop comparing').click();
  });

  await test.step('the export reads back', async () => {
    await button(page, 'Export').click();
    await page.getByLabel('Your name in the file').fill('Ada');
    const { path, text } = await downloadBy(button(page, 'Save 5 ratings as CSV'));
    expect(text).toContain('Ada,1982,4.5,Halloween (1978),Horror');
    await button(page, 'Start again').click();
    await button(page, 'Remove them').click();
    await expect(listed(page, 'Popular films')).toHaveCount(10);
    await page.locator('.my-answers input[type=file]').setInputFiles(path);
    await expect(listed(page)).toHaveText(titles);
    expect((await downloadBy(button(page, 'Download my list'))).text).toContain(titles[0]);
  });

  await test.step('any user’s list, and everyone’s as a file', async () => {
    await page.getByText('Any user').click();
    await page.getByLabel('User id').fill('15');
    await expect(page.getByRole('heading', { name: 'Favourites of user 15' })).toBeVisible();
    await expect(page.getByRole('heading', { name: 'Genres of both' })).toBeVisible();
    await expectAccessibleEverywhere(page);
    const lines = (await downloadBy(button(page, /^Download the top 10/))).text.trim().split('\n');
    expect(lines).toHaveLength(1 + 671 * 10);
    expect(lines.find((line) => line.startsWith('15,1,'))).toContain(
      await listed(page, 'Recommended').first().innerText(),
    );
    await page.getByLabel('Genre', { exact: true }).selectOption('Western');
    await expect(page.getByRole('list', { name: 'Recommended' }).getByText('Western').nth(4)).toBeVisible();
    const filtered = (await downloadBy(button(page, /^Download the top 10 .*filtered/))).text.trim().split('\n');
    expect(filtered).toHaveLength(1 + 671 * 10);
    expect(filtered.find((line) => line.startsWith('15,10,'))).toContain(
      await listed(page, 'Recommended').last().innerText(),
    );
    await page.getByLabel('User id').fill('nobody');
    await expect(page.getByText('The model has no user "nobody"')).toBeVisible();
  });
});

test('on a phone, nothing is rated twice or lost, and a watchlist goes to Letterboxd', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto('./#/for-you');
  const mine = listed(page, 'My ratings');
  const doubleTap = async (target: Locator) => {
    await target.click();
    await page.waitForTimeout(150);
    await page.mouse.down();
    await page.mouse.up();
  };

  await test.step('a double tap rates one film', async () => {
    await expect(listed(page, 'Popular films')).toHaveCount(10);
    await doubleTap(button(page, '4 stars'));
    await answer(page, 'n');
    await expect(mine).toHaveCount(1);
  });

  await test.step('a list dropped on Explore is imported, and says what it replaced and missed', async () => {
    const rows = `"${await mine.innerText()}",1\nAlien,5\nThree Colours: Red (1994),4\nParasite (2019),5\n`;
    await goTo(page, 'Explore');
    await dropFiles(page, [tempFile('mine.csv', `title,rating\n${rows}`)]);
    await expect(page.getByText('Imported 2 ratings from mine.csv. That replaced 1 earlier rating.')).toBeInViewport();
    await expect(page.getByText('The built-in films end in 2016.')).toBeVisible();
    await expectAccessible(page);
    await button(page, /^Yes, Three Colors: Red/).click();
    await expect(mine).toHaveCount(3);
    await button(page, 'Undo the import').click();
    await expect(mine).toHaveCount(2);
    await expect(page.getByText(/^Imported 2 ratings from mine.csv\./)).toHaveCount(0);
  });

  await test.step('a double tap on the bin removes one rating, which comes back after a reload', async () => {
    await doubleTap(button(page, /^Remove Three Colors/));
    await expect(page.getByText('Undo an earlier change (1)')).toBeVisible();
    await page.reload();
    await expect(mine).toHaveCount(1);
    await page.getByText('Undo an earlier change (1)').click();
    await button(page, /^Undo: Removed/).click();
    await expect(mine).toHaveCount(2);
  });

  await test.step('a film is looked up, saved and exported', async () => {
    await page.getByRole('searchbox').fill('Christopher Nolan');
    await expect(page.getByRole('link', { name: 'a newer MovieLens' })).toBeVisible();
    await expect(listed(page, 'Search results')).toHaveCount(0);
    await page.getByRole('searchbox').fill('memento');
    await listed(page, 'Search results').first().click();
    await expect(page.getByRole('link', { name: 'See on IMDb' })).toHaveAttribute('href', /q=Memento\+2000$/);
    await button(page, 'Watchlist').press('Enter');
    await page.keyboard.press('Escape');
    const { path } = await downloadBy(button(page, 'Export for Letterboxd'));
    expect(readFileSync(path, 'utf8')).toBe('imdbID,tmdbID,Title,Year\n,,Memento,2000\n');
  });
});

/** 60 customers, each buying from one of three shelves. */
function purchases(shelf: string) {
  const rows = Array.from({ length: 60 * 6 }, (_, at) => {
    const customer = Math.floor(at / 6);
    return `${1_700_000_000 + at},c${customer},${shelf}${customer % 3}-${(Math.floor(customer / 3) + (at % 6)) % 10}`;
  });
  return tempFile(`${shelf}.csv`, `timestamp,customer,product\n${rows.join('\n')}\n`);
}

const storedModels = (page: Page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        indexedDB.open('latent-lab').onsuccess = ({ target }) => {
          const records = (target as IDBOpenDBRequest).result.transaction('records').objectStore('records');
          const count = records.count(IDBKeyRange.bound(['model', ''], ['model', '\uffff']));
          count.onsuccess = () => resolve(count.result);
        };
      }),
  );

test('a shop’s log gets likes, a shop’s words, and no pile of models', async ({ page }) => {
  await page.goto('./#/for-you');
  for (const shelf of 'ABCDEF') {
    await dropFiles(page, [purchases(shelf)]);
    await expect(listed(page, 'Popular products').first()).toContainText(new RegExp(`^${shelf}\\d`));
  }
  await expect.poll(() => storedModels(page)).toBe(4);

  const liked = await answer(page, 'l');
  await expect(listed(page).first()).toContainText(liked.slice(0, 3));
  await expect(page.getByText(`Because you liked ${liked}`).first()).toBeVisible();
  await page.getByText('How it works, and other methods').click();
  await page.getByText('Classic', { exact: true }).click();
  await expect(page.getByRole('main')).not.toContainText(/film|stars|seen|tutorial|watch/i);
  await expectAccessible(page);
  await goTo(page, 'Explore');
  await expect(page.getByTestId('me')).toBeVisible();
  await expect(page.getByRole('main')).not.toContainText(/film|stars|seen|tutorial|watch/i);
});
