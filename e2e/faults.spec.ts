import type { Page } from '@playwright/test';
import { expectCount, train } from './journey.ts';
import { button, endWorker, expect, goTo, test } from './lab.ts';

const ENDLESS = '#/train?data=generated:300,200,3,0.3,0.4,3,1&rank=96&iterations=10000';
const status = (page: Page) => page.getByTestId('run-status');

async function expectFreshRunWorks(page: Page) {
  await button(page, 'Defaults').click();
  await expect(status(page)).toHaveText('Finished: 10 of 10');
  await expect(page.getByRole('alert')).toHaveCount(0);
}

test('a worker ended in mid-fit is reported and replaced', async ({ page }) => {
  await page.goto(ENDLESS);
  await expect(status(page)).toHaveText(/^Training: [1-9]/);
  await endWorker(page, 'session');
  await expect(page.getByText(/A worker stopped unexpectedly/)).toBeVisible();
  await expectFreshRunWorks(page);
});

test('50 starts and cancels leave nothing hanging, and no workers behind', async ({ page }) => {
  await page.goto(ENDLESS);
  await expect(status(page)).toHaveText(/^Training: [1-9]/);
  const atFirst = page.workers().length;
  for (let round = 0; round < 50; round++) {
    // A real click first waits for the page to stand still, which is slow while the curve is drawn.
    for (const name of ['Cancel', 'Play'])
      await button(page, name).and(page.locator(':enabled')).dispatchEvent('click');
  }
  await expectFreshRunWorks(page);
  await expect.poll(() => page.workers().length).toBeLessThanOrEqual(atFirst);
});

test('a page that fails says so, and the others go on working', async ({ page }) => {
  await page.route('**/TunePage-*.js', (route) => route.abort());
  await page.goto('#/tune');
  await expect(page.getByText('This part could not be shown')).toBeVisible();
  await goTo(page, 'Data');
  await expectCount(page, '100,004');
  await train(page);
});
