import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { chromiumPath, QUIET_FLAGS } from '../scripts/browser.ts';
import { CACHE } from './datasets.ts';
import { THREADS } from './task.ts';

export const PATIENCE_MS = 60_000;

export interface Tab {
  page: Page;
  /** What all of the browser's processes hold in memory now, in bytes, program files aside. NaN except on Linux. */
  memory(): Promise<number>;
  /** The processor time that the page's process has used so far, in seconds. */
  processorTime(): Promise<number>;
  close(): Promise<void>;
}

/** A new browser with a profile on disk, as a user has: a private window would keep IndexedDB in memory. */
export async function openTab(url: string): Promise<Tab> {
  const profile = mkdtempSync(join(CACHE, 'profile-'));
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: chromiumPath(),
    args: QUIET_FLAGS,
    viewport: { width: 1280, height: 800 },
    serviceWorkers: 'block',
  });
  context.setDefaultTimeout(PATIENCE_MS);
  // tsx wraps named functions in a call to `__name`, those that are sent to the page included.
  await context.addInitScript(`
    globalThis.__name = (named) => named;
    Object.defineProperty(navigator, 'hardwareConcurrency', { value: ${THREADS} });
    globalThis.longestTask = 0;
    new PerformanceObserver((list) => {
      for (const { duration } of list.getEntries()) longestTask = Math.max(longestTask, duration);
    }).observe({ type: 'longtask' });`);
  const [page] = context.pages();
  await page.goto(url);
  const devtools = await context.browser()?.newBrowserCDPSession();
  const processes = async () => (await devtools?.send('SystemInfo.getProcessInfo'))?.processInfo ?? [];
  return {
    page,
    memory: async () => (await processes()).reduce((sum, { id }) => sum + residentBytes(id), 0),
    processorTime: async () =>
      (await processes()).reduce((sum, { type, cpuTime }) => sum + (type === 'renderer' ? cpuTime : 0), 0),
    async close() {
      await context.close();
      rmSync(profile, { recursive: true, force: true });
    },
  };
}

function residentBytes(pid: number): number {
  try {
    const lines = readFileSync(`/proc/${pid}/status`, 'utf8').matchAll(/^Rss(?:Anon|Shmem):\s*(\d+) kB/gm);
    return [...lines].reduce((sum, [, kilobytes]) => sum + 1024 * Number(kilobytes), 0);
  } catch {
    return process.platform === 'linux' ? 0 : Number.NaN;
  }
}
