import type { Locator, Page } from '@playwright/test';
import { expectCount, rate, smallFiles, sweep, train } from './journey.ts';
import { button, dataInUse, dropFiles, expect, expectAccessible, goTo, test } from './lab.ts';

const MARKUP = '<img src=x onerror=alert(1)><b id=injected>';
const hostile = (number: number) => `${'=+-@'[number % 4]}${number} ${MARKUP} "it's"`;

/** Each page in a state where it has something to show. */
const VISITS: Record<string, (page: Page) => Promise<unknown>> = {
  async Data(page) {
    await page.keyboard.press('End');
    await expect(page.getByRole('figure').first()).toBeVisible();
  },
  Train: train,
  Tune: sweep,
  'For you': (page) => rate(page, 3),
  async Explore(page) {
    await goTo(page, 'Explore');
    await expect(page.locator('canvas').first()).toBeVisible();
  },
  async Home(page) {
    await page.getByRole('link', { name: 'Latent Lab' }).click();
    await expect(page.getByRole('region', { name: 'Carry on' })).toContainText(
      /My ratings3 answers.*Sweeps on ratings/,
    );
  },
  async Learn(page) {
    await goTo(page, 'Learn');
    await expect(page.getByRole('link', { name: /Fill in the blanks/ }).first()).toBeVisible();
  },
};

test('with markup for titles and ids, every page shows text, fits a phone and passes axe', async ({ page }) => {
  test.slow();
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.goto('');
  await dropFiles(page, smallFiles(hostile, hostile));
  await expectCount(page, '1,800');
  for (const [name, visit] of Object.entries(VISITS)) {
    await test.step(name, async () => {
      await visit(page);
      await expect(page.getByRole('progressbar')).toHaveCount(0);
      if (['Data', 'For you', 'Explore'].includes(name)) await expect(page.getByRole('main')).toContainText(MARKUP);
      await expect(page.locator('#injected, img[src=x]')).toHaveCount(0);
      const moving = () => document.getAnimations().filter(({ playState }) => playState === 'running').length;
      await expect.poll(() => page.evaluate(moving)).toBe(0);
      for (const [width, colorScheme] of [
        [390, 'dark'],
        [1280, 'light'],
      ] as const) {
        await page.setViewportSize({ width, height: 800 });
        await page.emulateMedia({ colorScheme });
        // Charts take a frame or two to fit their new width.
        await expect(() => expectAccessible(page)).toPass({ timeout: 60_000 });
      }
    });
  }
});

test('the keyboard skips the header, changes page, and gets its place back from a dialog', async ({ page }) => {
  await page.goto('');
  await expectCount(page, '100,004');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('main')).toBeFocused();

  await button(page, 'Skip to the page').focus();
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await expect(page).toHaveTitle('Train · Latent Lab');
  await expect(page.getByRole('main')).toBeFocused();

  await button(page, 'Your work').press('Enter');
  await expect(page.getByRole('dialog', { name: 'Your work' })).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(button(page, 'Your work')).toBeFocused();
});

test('a phone has every way in on its first screen, and switches data and model on any page', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 664 });
  await page.goto('');
  await expectCount(page, '100,004');
  const ways = page.getByRole('navigation', { name: 'Ways in' }).getByRole('link');
  await expect(ways).toHaveText([/^Rate films/, /^Watch a model/, /^Try your own data/, /^Take or teach/]);
  const topOf = async (part: Locator) => Number((await part.boundingBox())?.y);
  const last = await ways.last().boundingBox();
  expect(Number(last?.y) + Number(last?.height)).toBeLessThan(
    await topOf(page.getByRole('navigation', { name: 'Pages' })),
  );

  await page.getByLabel('Data in use').selectOption('Tiny matrix');
  await ways.nth(1).click();
  const result = page.getByRole('region', { name: 'What this run says' });
  expect(await topOf(result)).toBeLessThan(await topOf(page.getByLabel('Model', { exact: true })));
  await page.getByLabel('Model in use').selectOption('ALS with biases');
  await button(page, 'See my list').click();
  await page.reload();
  await expect(dataInUse(page)).toContainText('Tiny matrix');
  await expect(page.getByLabel('Model in use').locator(':checked')).toHaveText(/^ALS with biases, rank/);
});

test('a long wait is announced to screen readers', async ({ page }) => {
  await page.goto('#/train?data=generated:300,200,3,0.3,0.4,3,1&rank=96&iterations=10000');
  await expect(page.locator('[aria-live=polite]').filter({ hasText: /^Training, \d+%/ })).toHaveCount(1);
});
