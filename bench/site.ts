// The built lab itself, driven as a user would drive it.
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { serveSite } from '../src/cli/io/site-server.ts';
import { lazy } from '../src/core/lazy.ts';
import { openTab, PATIENCE_MS, type Tab } from './browser.ts';
import { CACHE, type DataName, pathOf } from './datasets.ts';

declare global {
  /** In milliseconds, since it was last set to 0. Browsers report only tasks of 50 ms or more. */
  var longestTask: number;
  var stopwatch: Promise<number>;
}

export const address = lazy(() => serveSite('dist/site', [0]));

export const button = (page: Page, name: string): Locator => page.getByRole('button', { name, exact: true });

export const goTo = (page: Page, route: string): Promise<unknown> =>
  page.evaluate((hash) => location.assign(hash), `#/${route}`);

/**
 * Waits until the page shows text that matches. Playwright's own waiting would search the page so often and so slowly
 * that it would show up among the long tasks.
 */
export async function waitForText(page: Page, text: RegExp, timeout = PATIENCE_MS): Promise<string> {
  const found = await page.waitForFunction((pattern) => pattern.exec(document.body.textContent ?? '')?.[0], text, {
    polling: 50,
    timeout,
  });
  return `${await found.jsonValue()}`;
}

/** The Data page, once its model is ready. */
export async function withSite<T>(use: (tab: Tab) => Promise<T>): Promise<T> {
  const tab = await openTab(`${await address()}#/data`);
  try {
    await waitForText(tab.page, /It has learnt the tastes/);
    return await use(tab);
  } catch (error) {
    await tab.page.screenshot({ path: join(CACHE, 'failure.png') }).catch(() => {});
    throw error;
  } finally {
    await tab.close();
  }
}

/** Drags the file onto the Data page. */
export async function drop(page: Page, data: DataName): Promise<void> {
  const devtools = await page.context().newCDPSession(page);
  const dragged = { items: [], files: [pathOf(data)], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 640, y: 120, data: dragged });
  }
  await devtools.detach();
}

/**
 * Seconds from the key press or click that `act` makes to the first frame drawn after the text of `selector` has
 * changed and matches `pattern`. An element that is gone has no text.
 */
export async function timeUntil(page: Page, selector: string, pattern: RegExp, act: () => Promise<unknown>) {
  await page.evaluate(
    ([selector, pattern, patience]) => {
      const text = (): string => document.querySelector(selector)?.textContent ?? '';
      globalThis.stopwatch = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error(`${selector} did not come to match ${pattern}.`)), patience);
        const acted = new AbortController();
        const start = ({ timeStamp }: Event): void => {
          acted.abort();
          let before = text();
          const observer = new MutationObserver(() => {
            const changed = text() !== before;
            before = text();
            if (!changed || !pattern.test(before)) return;
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - timeStamp) / 1000)));
          });
          observer.observe(document.body, { subtree: true, childList: true, characterData: true });
        };
        for (const type of ['keydown', 'click']) addEventListener(type, start, { capture: true, signal: acted.signal });
      });
    },
    [selector, pattern, PATIENCE_MS] as const,
  );
  await act();
  return page.evaluate(() => stopwatch);
}

/** The longest task on the page's thread since this was last asked, in seconds. */
export const takeLongestTask = (page: Page): Promise<number> =>
  page.evaluate(() => {
    const seconds = longestTask / 1000;
    longestTask = 0;
    return seconds;
  });

export const taskText = (seconds: number): string =>
  seconds === 0 ? 'under 50 ms' : `${Math.round(seconds * 1000)} ms`;
export const LONGEST_TASK = 0.1;
