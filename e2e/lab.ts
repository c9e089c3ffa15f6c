import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Locator, type Page } from '@playwright/test';

export { hasPublicData, publicData } from '../src/testing/public-data.ts';
export { expect };

/** Every test also fails on an uncaught error, a breach of the security policy, or a request to another origin. */
export const test = base.extend<{ faults: string[] }>({
  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      context.on('weberror', (error) => faults.push(String(error.error().stack)));
      context.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
      context.on(
        'request',
        (request) => !/^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()),
      );
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true });

export async function goTo(page: Page, name: 'Data' | 'Train' | 'Tune' | 'Compare' | 'For you' | 'Explore' | 'Learn') {
  await page.getByRole('navigation', { name: 'Pages' }).getByRole('link', { name }).click();
}

/** Opens the Share menu of Train or Tune, and returns one of its items. */
export async function fromMenu(page: Page, name: string) {
  const menu = button(page, 'Share');
  if ((await menu.getAttribute('aria-expanded')) === 'false') await menu.click();
  return button(page, name);
}

/** What the bar above every page names as the data in use. */
export const dataInUse = (page: Page) => page.getByLabel('Data in use').locator('option:checked');

/** A shop's data meets none of the words that belong to films. */
export const expectShopWords = (page: Page) =>
  expect(page.locator('body')).not.toContainText(/film|\bstars\b|tutorial/i);

/** Every worker has the same script. Its name is its kind. */
export async function workersNamed(page: Page, name: string) {
  const workers = page.workers();
  const names = await Promise.all(workers.map((worker) => worker.evaluate(() => self.name).catch(() => null)));
  return workers.filter((_, at) => names[at] === name);
}

/** Ends the newest worker of a kind, as a browser that is short of memory would. */
export async function endWorker(page: Page, name: string) {
  const workers = await workersNamed(page, name);
  expect(workers).not.toHaveLength(0);
  await workers.at(-1)?.evaluate(() => void setTimeout(() => self.close()));
}

/** Writes a file in the test's own folder, and returns its path. */
export function tempFile(name: string, contents: string | Uint8Array) {
  const path = test.info().outputPath(name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

/** Drags files or folders in from the desktop, through the browser's own input handling. */
export async function dropFiles(page: Page, paths: string[], onto: Locator = page.getByRole('heading', { level: 1 })) {
  await onto.scrollIntoViewIfNeeded();
  const box = await onto.boundingBox();
  if (!box) throw new Error('There is nothing to drop onto.');
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, x: box.x + box.width / 2, y: box.y + box.height / 2, data });
  }
  await devtools.detach();
}

/** Clicks, and returns the file that the click saves. */
export async function downloadBy(button: Locator) {
  const [download] = await Promise.all([button.page().waitForEvent('download'), button.click()]);
  const name = download.suggestedFilename();
  const path = test.info().outputPath('downloads', name);
  await download.saveAs(path);
  return { name, path, text: readFileSync(path, 'utf8').replace(/^\uFEFF/, '') };
}

/** No violation found by axe, and nothing wider than the window. */
export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(
    violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`),
    ),
  ).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
}
