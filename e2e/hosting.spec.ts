import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { expectCount, rateAndGetList, smallFiles, sweep, train } from './journey.ts';
import { button, dropFiles, expect, goTo, test } from './lab.ts';
import { plainHost } from './plain-host.ts';

const keptOffline = (page: Page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null);

test.describe('on a plain host, under a sub-path', () => {
  test.use({ serviceWorkers: 'allow' });

  test('the whole journey works offline after one visit, without shared memory', async ({ page, context }) => {
    const host = await plainHost();
    await page.goto(`${host.url}#/explore`);
    await keptOffline(page);
    host.close();
    await context.setOffline(true);
    // Without the first visit's stored dataset and model, the sample itself has to come from the cache.
    await page.goto('about:blank');
    const devtools = await context.newCDPSession(page);
    await devtools.send('Storage.clearDataForOrigin', { origin: new URL(host.url).origin, storageTypes: 'indexeddb' });

    await page.goto(host.url);
    expect(await page.evaluate(() => typeof SharedArrayBuffer)).toBe('undefined');
    await expectCount(page, '100,004');
    await dropFiles(page, smallFiles());
    await expectCount(page, '1,800');
    await train(page);
    await sweep(page);
    await rateAndGetList(page);
    await goTo(page, 'Learn');
    await page
      .getByRole('link', { name: /Fill in the blanks/ })
      .first()
      .click();
    await expect(page.getByRole('heading', { level: 1, name: /Fill in the blanks/ })).toBeVisible();
    await expect(page.getByText('could not be shown')).toBeHidden();
    await page.goto(`${host.url}#/learn/write-als`);
    await page.getByRole('textbox', { name: 'Your code for rmse' }).press('ControlOrMeta+Enter');
    await expect(page.getByText('The result should be 3, but is 0.')).toBeVisible();
  });

  test('a new release waits for the user, and for the lab’s other tabs alone, while work goes on', async ({
    page,
    context,
  }) => {
    const site = test.info().outputPath('site');
    cpSync('dist/site', site, { recursive: true });
    writeFileSync(join(site, 'syllabus.html'), '<title>Syllabus</title>');
    const host = await plainHost(site);
    await page.goto(`${host.url}#/learn`);
    await keptOffline(page);
    await page.goto(`${host.url}#/train?data=generated:300,200,3,0.3,0.4,3,1&rank=96&iterations=10000`);
    await expect(page.getByTestId('run-status')).toHaveText(/^Training: [1-9]/);
    const loadedAt = await page.evaluate(() => performance.timeOrigin);

    appendFileSync(join(site, 'offline.js'), '\n// The next release.');
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await expect(page.getByText('A new version of the lab is ready')).toBeVisible();
    const other = await context.newPage();
    await other.goto(`${host.url}index.html?from=mail#/learn`);
    await button(page, 'Reload').click();
    await expect(page.getByText('open in another tab')).toBeVisible();
    await expect(page.getByTestId('run-status')).toHaveText(/^(Training|Finished): [1-9]/);
    expect(await page.evaluate(() => performance.timeOrigin)).toBe(loadedAt);

    await other.goto(`${host.url}syllabus.html`);
    await expect(async () => {
      await Promise.all([page.waitForEvent('load', { timeout: 10_000 }), button(page, 'Try again').click()]);
    }).toPass({ timeout: 45_000 });
    expect(await page.evaluate(async () => (await navigator.serviceWorker.ready).waiting)).toBeNull();
    host.close();
  });

  test('the page’s own policy stops a request to another origin', async ({ page, faults }) => {
    const [host, elsewhere] = [await plainHost(), await plainHost()];
    await page.goto(`${host.url}#/learn`);
    const reaches = (url: string) =>
      page.evaluate((address) => fetch(address, { mode: 'no-cors' }).then(Boolean, () => false), url);
    expect(await reaches(host.url)).toBe(true);
    expect(await reaches(elsewhere.url)).toBe(false);
    await expect.poll(() => faults.join()).toContain('Content Security Policy');
    await page.close();
    faults.length = 0;
    host.close();
    elsewhere.close();
  });
});

test('the first screen needs at most 250 kB of gzipped JavaScript', async ({ page, context }) => {
  const scripts = new Set<string>();
  context.on('request', (request) => {
    const { pathname } = new URL(request.url());
    if (pathname.endsWith('.js')) scripts.add(pathname);
  });
  await page.goto('');
  await expectCount(page, '100,004');
  await page.waitForLoadState('networkidle');
  const sizes = [...scripts].map((path) => gzipSync(readFileSync(join('dist/site', path))).length);
  expect([...scripts].join()).toMatch(/lab\.worker.*\/load-/);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(250_000);
});

test('a browser without WebAssembly SIMD is told so', async ({ page }) => {
  await page.addInitScript(() => {
    WebAssembly.validate = () => false;
  });
  await page.goto('');
  await expect(page.getByText('It needs WebAssembly SIMD')).toBeVisible();
});
