import { expectCount, rateAndGetList, sweep, train } from './journey.ts';
import { dropFiles, expect, hasPublicData, publicData, test } from './lab.ts';

test.skip(!hasPublicData, 'LATENT_DATA is not set.');

test('drop ratings, train, sweep, rate ten films and get a list', async ({ page }) => {
  await page.goto('');
  await expectCount(page, '100,004');
  await dropFiles(
    page,
    ['ratings.csv', 'movies.csv'].map((name) => publicData(`ml-latest-small-2018/${name}`)),
  );
  for (const count of ['100,836', '610', '9,724', '98.30%']) await expectCount(page, count);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  await train(page);
  await sweep(page);
  await rateAndGetList(page);
});

test('the gzipped :: files of ml-1m are dropped and trained on', async ({ page }) => {
  await page.goto('');
  await dropFiles(
    page,
    ['movies.dat', 'ratings.dat.gz'].map((name) => publicData(`ml-1m/${name}`)),
  );
  for (const count of ['1,000,209', '6,040', '3,706']) await expectCount(page, count);
  await train(page);
});
