import puppeteer, { type LaunchOptions } from 'puppeteer-core';
import { chromiumPath, findFirefox, QUIET_FLAGS } from '../scripts/browser.ts';
import { smallFiles } from './journey.ts';
import { expect, test } from './lab.ts';

/** Walks the main path in a browser that Playwright cannot drive, and returns the figures that it showed. */
async function journey(options: LaunchOptions, url: string) {
  const browser = await puppeteer.launch({ ...options, timeout: 120_000 });
  try {
    const page = await browser.newPage();
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    page.setDefaultTimeout(90_000);
    await page.setViewport({ width: 1280, height: 800 });
    const shown = async (pattern: RegExp) => {
      const found = await page.waitForFunction(
        (source) => new RegExp(source).exec(document.querySelector('main')?.textContent ?? '')?.[0],
        { polling: 100 },
        pattern.source,
      );
      return found.jsonValue();
    };
    const open = (hash: string) => page.evaluate((to) => location.assign(to), hash);
    const click = (name: string) => page.locator(`button::-p-text(${name})`).click();

    await page.goto(url);
    await shown(/100,004/);
    await open('#/train');
    await shown(/Finished: 10 of 10/);
    const validation = await shown(/Validation RMSE\d\.\d{4}/);
    await open('#/tune?search=grid&try-rank=4,8&try-lambda=0.1,0.2&try-iterations=5,10');
    await click('Start sweep');
    const winner = await shown(/Winner: .*?iterations/);
    await click('Score on the test set');
    const tested = await shown(/Test RMSE\d\.\d{4}/);

    await open('#/for-you');
    for (let rated = 1; rated <= 10; rated++) {
      await page.waitForSelector('.question h3');
      await page.keyboard.press(rated % 3 ? '5' : '2');
      await shown(new RegExp(`From your ${rated} rating`));
    }
    const list = await page.$$eval('[aria-label="Your list"] .item-title', (rows) =>
      rows.map((row) => row.textContent),
    );

    await open('#/data');
    await (await page.waitForSelector('input[type=file][multiple]'))?.uploadFile(...smallFiles());
    await shown(/1,800/);
    await shown(/tastes of 60 users/);
    await page.reload();
    await shown(/1,800/);
    return { validation, winner, tested, list, errors };
  } finally {
    await browser.close();
  }
}

test('Firefox walks the main path, to the same figures and list as Chromium', async ({ baseURL }) => {
  const executablePath = findFirefox();
  test.skip(!executablePath && !process.env.CI, 'Install firefox-esr, or set FIREFOX_PATH.');
  test.slow();
  const firefox = await journey({ browser: 'firefox', executablePath }, String(baseURL));
  const args = ['--no-sandbox', ...QUIET_FLAGS];
  expect(firefox).toEqual(await journey({ executablePath: chromiumPath(), args }, String(baseURL)));
  expect(firefox.errors).toEqual([]);
  expect(firefox.list.length).toBeGreaterThanOrEqual(10);
});
