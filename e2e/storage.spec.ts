import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Page } from '@playwright/test';
import { writeContainer } from '../src/core/files/container.ts';
import { expectCount, rate, smallFiles, sweep, train } from './journey.ts';
import { button, downloadBy, dropFiles, expect, expectAccessible, goTo, tempFile, test } from './lab.ts';

const stored = (page: Page) => page.getByRole('list', { name: 'Stored work' }).getByRole('listitem');
const myRatings = (page: Page, count: number) => expect(page.getByText(`From your ${count} rating`)).toBeVisible();

async function startWithSmallFiles(page: Page) {
  await page.goto('');
  await dropFiles(page, smallFiles());
  await expectCount(page, '1,800');
}

test('a project moves all the work to another machine; a damaged or newer one changes nothing', async ({
  page,
  browser,
}) => {
  await startWithSmallFiles(page);
  await sweep(page);
  const sweepLink = page.url();
  await rate(page, 3);
  await button(page, 'Your work').click();
  await expect(stored(page).filter({ hasText: 'My ratings' })).toHaveCount(1);
  await expectAccessible(page);
  const project = await downloadBy(button(page, 'Save project'));

  const other = await browser.newPage();
  await other.goto('');
  await expectCount(other, '100,004');
  const bytes = readFileSync(project.path);
  const newer = writeContainer({ name: 'latent-lab/project', version: 2 }, {}, {});
  for (const [contents, message] of [
    [bytes.subarray(0, -9), /damaged: it is cut short/],
    [bytes.map((byte, at) => (at === bytes.length - 9 ? ~byte : byte)), /damaged: .*changed since it was saved/],
    [new Uint8Array(await newer.arrayBuffer()), /from a newer version/],
  ] as const) {
    await dropFiles(other, [tempFile('bad.latent-project', contents)]);
    await expect(other.getByText(message)).toBeVisible();
  }
  await button(other, 'Your work').click();
  await expect(other.getByText(/in all$|Nothing is stored yet/)).toBeVisible();
  await expect(stored(other).filter({ hasText: /My ratings|ratings\.csv/ })).toHaveCount(0);
  await button(other, 'Close').click();

  await dropFiles(other, [project.path]);
  await expectCount(other, '1,800');
  await other.goto(sweepLink);
  await expect(other.getByRole('heading', { name: '12 of 12 trials done' })).toBeVisible();
  await expect(other.getByText('1 look at this test set')).toBeVisible();
  await goTo(other, 'For you');
  await myRatings(other, 3);
  await other.close();
});

test('a version 1 project opens whole: data, sweep, models, ratings and lesson progress', async ({ page }) => {
  await page.goto('#/learn/overfitting');
  await dropFiles(page, [resolve('e2e/fixtures/project-v1.latent-project')]);
  await expect(page.getByText('You called it')).toBeVisible();
  await goTo(page, 'Data');
  await expectCount(page, '1,800');
  await goTo(page, 'Tune');
  const winner = page.getByRole('region', { name: /^Winner: ALS, rank 8, lambda 0.1/ });
  await expect(winner).toContainText(/Validation RMSE0\.2071.*Test RMSE0\.2250.*1 look/);
  await goTo(page, 'For you');
  await myRatings(page, 3);
  await expect(page.getByLabel('Model in use').locator(':checked')).toHaveText(/^ALS, rank 8/);
  await expect(page.getByRole('list', { name: 'Your list' }).locator('.item-title').first()).toHaveText('Film 36');
});

test('two tabs add to the same ratings, which survive a reload and are deleted only on confirmation', async ({
  page,
  context,
}) => {
  await startWithSmallFiles(page);
  await rate(page, 2);
  const other = await context.newPage();
  await other.goto('#/for-you');
  await myRatings(other, 2);
  await rate(other, 2);
  await myRatings(page, 4);
  await rate(page, 1);
  await myRatings(other, 5);
  await other.close();
  await page.reload();
  await myRatings(page, 5);

  await button(page, 'Your work').click();
  await button(page, 'Delete My ratings').click();
  await button(page, 'Keep it').click();
  await button(page, 'Delete My ratings').click();
  await button(page, 'Delete').click();
  await expect(stored(page).filter({ hasText: 'My ratings' })).toHaveCount(0);
  await expect(stored(page).filter({ hasText: 'Ratings: ratings.csv' })).toHaveCount(1);
  await button(page, 'Close').click();
  await expect(page.getByRole('list', { name: 'Popular films' })).toBeVisible();
});

const BROKEN_STORES = {
  full: {
    warning: 'storage is full',
    async arrange(page: Page, origin: string) {
      const devtools = await page.context().newCDPSession(page);
      await devtools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
    },
  },
  forbidden: {
    warning: 'does not let the lab store anything',
    async arrange(page: Page) {
      // What Chromium does when site data is blocked.
      await page.addInitScript(() => {
        const refuse = () => {
          throw new DOMException('Access is denied for this document.', 'SecurityError');
        };
        IDBFactory.prototype.open = refuse;
        for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(window, name, { get: refuse });
      });
    },
  },
};

for (const [state, { warning, arrange }] of Object.entries(BROKEN_STORES)) {
  test(`a ${state} store leaves the lab working, and the work can be downloaded`, async ({
    page,
    browser,
    baseURL,
  }) => {
    await arrange(page, new URL(String(baseURL)).origin);
    await startWithSmallFiles(page);
    await expect(page.getByText(warning)).toBeVisible();
    await train(page);
    await sweep(page);
    await rate(page, 2);
    const project = await downloadBy(button(page, 'Download my work'));

    const other = await browser.newPage();
    await other.goto('');
    await dropFiles(other, [project.path]);
    await expectCount(other, '1,800');
    await goTo(other, 'For you');
    await myRatings(other, 2);
    await other.close();
  });
}
