import type { Locator, Page } from '@playwright/test';
import { createRandom } from '../src/core/random.ts';
import { runCli } from '../src/testing/cli.ts';
import { dataInUse, dropFiles, expect, expectAccessible, goTo, tempFile, test } from './lab.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

const genreOf = (item: number) => (item % 2 ? 'Horror' : 'Comedy');
const titleOf = (item: number) => (item === 1 ? `Horror ${MARKUP}` : `${genreOf(item)} ${item}`);

/** Even users love the comedies and odd users the horror films. Each rates some of the other kind, and hates them. */
function twoTastes(users: number, items: number, density: number) {
  const random = createRandom(1);
  const ratings = ['userId,movieId,rating'];
  const films = ['movieId,title,genres'];
  for (let item = 0; item < items; item++) {
    films.push(`${item},${titleOf(item)} (${1950 + (item % 70)}),${genreOf(item)}`);
    for (let user = 0; user < users; user++) {
      const loves = user % 2 === item % 2;
      if (user !== item % users && random.next() > (loves ? density : density / 3)) continue;
      ratings.push(`${user},${item},${(loves ? 4 : 1) + random.below(2)}`);
    }
  }
  return [tempFile('ratings.csv', ratings.join('\n')), tempFile('movies.csv', films.join('\n'))];
}

/** Spares the wait for a blend of the built-in films. */
async function startSmall(page: Page) {
  await page.goto('#/train?data=generated:40,30,2,0.3,0.4,3,1');
  await expect(dataInUse(page)).toContainText(/generated/i);
}

async function openModel(page: Page, [ratings, films]: string[], ...options: string[]) {
  const path = tempFile('trained.model', '');
  const trained = await runCli(['train', ratings, '--items', films, '--split', 'none', '--out', path, ...options]);
  expect(trained.status, trained.stderr).toBe(0);
  await startSmall(page);
  await dropFiles(page, [path]);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('For you');
  await goTo(page, 'Explore');
}

const mapOf = (page: Page) => page.getByRole('application', { name: 'Map of the films' });
const chosenOf = (page: Page) => page.getByRole('region', { name: 'Chosen film' });
const pictureOf = (page: Page) =>
  mapOf(page)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

async function centreOf(locator: Locator) {
  const box = await locator.boundingBox();
  if (!box) throw new Error('It is not on the page.');
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

async function find(page: Page, title: string) {
  await page.getByRole('searchbox', { name: 'Find on the map' }).fill(title);
  await page.getByRole('list', { name: 'Search results' }).getByRole('button', { name: title, exact: true }).click();
  await expect(chosenOf(page).getByRole('heading', { level: 2 })).toHaveText(title);
}

test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('the blend’s map: search, similar items and users, directions, and me moving as I rate', async ({ page }) => {
  await startSmall(page);
  await dropFiles(page, twoTastes(80, 60, 0.8));
  await expect(dataInUse(page)).toContainText('ratings.csv');
  await goTo(page, 'Explore');
  await expect(page.getByRole('heading', { name: 'A map of 60 films' })).toBeVisible();
  const me = page.getByTestId('me');
  await expect(me).toHaveCount(0);

  const endOf = async (end: string) => {
    const titles = await page
      .getByRole('list', { name: `The ${end} end of direction 1` })
      .getByRole('button')
      .allTextContents();
    return [...new Set(titles.map((title) => title.split(' ')[0]))].join();
  };
  const [left, right] = [await endOf('low'), await endOf('high')];
  expect([left, right].sort()).toEqual(['Comedy', 'Horror']);

  await find(page, 'Horror 7');
  const similar = page.getByRole('list', { name: 'Similar films' }).getByRole('button');
  await expect(similar).toHaveText(Array(8).fill(/^Horror (?!7$)/));
  await page.getByRole('button', { name: 'Show the whole map' }).click();
  await chosenOf(page).getByRole('button', { name: '5 stars', exact: true }).click();
  const mySide = async () => ((await centreOf(me)).x < (await centreOf(mapOf(page))).x ? left : right);
  await expect.poll(mySide).toBe('Horror');
  const users = page.getByRole('list', { name: 'Similar users' }).getByRole('link');
  await expect(users).toHaveText(Array(6).fill(/[13579]$/));

  await chosenOf(page).getByRole('button', { name: '1 star', exact: true }).click();
  await expect.poll(mySide).toBe('Comedy');
  await page.getByLabel('User id').fill('3');
  await expect(users).toHaveText(Array(6).fill(/^User (?!3$)\d*[13579]$/));
  await page.getByLabel('User id').fill('nobody');
  await expect(page.getByRole('alert')).toContainText('no user "nobody"');

  await page.reload();
  await expect(chosenOf(page).getByRole('heading', { level: 2 })).toHaveText('Horror 7');
  await expect(me).toHaveCount(1);
  await expectAccessible(page);
  await chosenOf(page).getByRole('button', { name: 'Close' }).click();
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 844 });
  await expectAccessible(page);

  await test.step('on a phone I stay in view, however far down the stars are and however close the map is', async () => {
    await find(page, 'Comedy 8');
    for (const stars of ['5 stars', '1 star']) {
      const star = chosenOf(page).getByRole('button', { name: stars, exact: true });
      await star.evaluate((element) => element.scrollIntoView());
      await star.click();
      await expect(star).toHaveAttribute('aria-pressed', 'true');
      await expect(me.getByText('You')).toBeInViewport({ ratio: 1 });
    }
  });
});

test('another model’s map answers to the mouse, the keyboard and two fingers', async ({ page }) => {
  await openModel(page, twoTastes(80, 60, 0.8), '--model', 'als', '--rank', '4');
  const map = mapOf(page);
  const ring = map.locator('.map-chosen circle').first();
  const title = chosenOf(page).getByRole('heading', { level: 2 });

  await find(page, titleOf(1));
  const dot = await centreOf(ring);
  await chosenOf(page).getByRole('button', { name: 'Close' }).click();
  await page.mouse.move(dot.x, dot.y);
  await expect(map).toContainText(MARKUP);
  await page.mouse.click(dot.x, dot.y);
  await expect(title).toHaveText(titleOf(1));

  await page.keyboard.press('0');
  await expect(map).toHaveAttribute('data-zoom', '1.0');
  const middle = await centreOf(map);
  await page.mouse.move(middle.x, middle.y);
  await page.mouse.wheel(0, -600);
  await expect(map).toHaveAttribute('data-zoom', '4.0');
  const before = await centreOf(ring);
  await page.mouse.down();
  await page.mouse.move(middle.x + 80, middle.y + 40, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => (await centreOf(ring)).x - before.x).toBeCloseTo(80, 0);
  await expect(title).toHaveText(titleOf(1));

  await page.keyboard.press('0');
  await page.keyboard.press('Escape');
  await expect(title).toHaveCount(0);
  await page.keyboard.press('ArrowLeft');
  const genre = (await title.innerText()).split(' ')[0];
  await expect(page.locator('#announcer')).toContainText(genre);
  await expect(async () => {
    await page.keyboard.press('ArrowRight');
    expect(await title.innerText()).not.toContain(genre);
  }).toPass({ intervals: [50] });

  const devtools = await page.context().newCDPSession(page);
  const fingers = (gap: number) => [-gap, gap].map((dx, id) => ({ id, x: middle.x + dx, y: middle.y }));
  await devtools.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(40) });
  await devtools.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(120) });
  await devtools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await expect(map).toHaveAttribute('data-zoom', '3.0');

  await page.getByRole('button', { name: 'Show the whole map' }).click();
  const changes = [
    () => page.getByRole('radio', { name: 'Genres' }).check(),
    () => page.getByRole('group', { name: 'Single out a genre' }).getByRole('button', { name: 'Horror' }).click(),
    async () => {
      await page.getByText(/^Directions 1 and 2/).click();
      await page.getByLabel('Up', { exact: true }).selectOption('2');
    },
    () => page.getByLabel('Taste only').uncheck(),
  ];
  for (const change of changes) {
    const picture = await pictureOf(page);
    await change();
    await expect.poll(async () => (await pictureOf(page)) !== picture).toBe(true);
  }
});

test('a map of 20,000 items is one canvas, and can be searched', async ({ page }) => {
  await openModel(page, twoTastes(100, 20_000, 0.05), '--model', 'als', '--rank', '4', '--iterations', '4');
  await expect(page.getByRole('heading', { name: 'A map of 20,000 films' })).toBeVisible();
  await find(page, 'Horror 19999');
  await expect(mapOf(page)).toHaveAttribute('data-zoom', '2.5');
  expect(await mapOf(page).locator('*').count()).toBeLessThan(20);
});

test('a model without factors says so, and offers the blend', async ({ page }) => {
  await openModel(page, twoTastes(20, 12, 0.8), '--model', 'item-knn');
  await expect(page.getByText('This model has no factors to map')).toBeVisible();
  await page.getByRole('button', { name: 'Use the blend' }).click();
  await expect(page.getByRole('application', { name: 'Map of the items' })).toBeVisible();
  await page.goto('#/explore?item=nothing');
  await expect(page.getByText('This model has no item "nothing"')).toBeVisible();
});
