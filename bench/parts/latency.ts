// From a key press to the frame that shows its result.
import { setTimeout as sleep } from 'node:timers/promises';
import { serveSite } from '../../src/cli/io/site-server.ts';
import { openTab } from '../browser.ts';
import { inTurns, RUNS } from '../field.ts';
import { releaseSite } from '../release.ts';
import { type Part, type Row, time, times } from '../report.ts';
import { address, drop, goTo, timeUntil, waitForText, withSite } from '../site.ts';

const PRESSES = 20;
/** About as fast as a person goes on. */
const PAUSE_MS = 300;

/** The target is held against the 90th percentile. */
function spread(label: string, seconds: number[], target: number): Row {
  const sorted = seconds.toSorted((a, b) => a - b);
  const [median, ninetieth, slowest] = [0.5, 0.9, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1]);
  const cells = { Action: label, Median: time(median), '9 in 10': time(ninetieth), Slowest: time(slowest) };
  return { cells, met: ninetieth < target };
}

export const slider: Part = {
  title: 'Train, on the built-in films: a slider’s first new point within 100 ms',
  run: () =>
    withSite(async ({ page }) => {
      const rows: Row[] = [];
      await goTo(page, 'train');
      for (const name of ['Rank', 'Lambda']) {
        await page.getByLabel(`${name} slider`).focus();
        const seconds: number[] = [];
        for (let press = 0; press < PRESSES; press++) {
          await waitForText(page, /Finished: 10 of 10/);
          await sleep(PAUSE_MS);
          const move = () => page.keyboard.press(press % 10 < 5 ? 'ArrowRight' : 'ArrowLeft');
          seconds.push(await timeUntil(page, '[data-testid=run-status]', /: [1-9]\d* of/, move));
        }
        rows.push(spread(`${name} slider`, seconds, 0.1));
      }
      return rows;
    }),
};

export const rating: Part = {
  title: 'For you, with 10,000 items: under 50 ms from a rating to the new list',
  run: () =>
    withSite(async ({ page }) => {
      await drop(page, '10,000 items');
      await waitForText(page, /tastes of [17],000 users/);
      await goTo(page, 'for-you');
      await page.locator('.poster').waitFor();
      const seconds: number[] = [];
      for (let press = 0; press < PRESSES; press++) {
        await sleep(PAUSE_MS);
        // The next card comes in the same reply as the list, and unlike the list it is sure to change.
        seconds.push(await timeUntil(page, '.poster', /./, () => page.keyboard.press('52415'[press % 5])));
      }
      return [spread('A rating', seconds, 0.05)];
    }),
};

/** From the start of the navigation, in a browser that has nothing cached or stored. */
async function firstVisit(site: string): Promise<{ seconds: number; listSeconds: number }> {
  const { page, close } = await openTab('about:blank');
  const clockAt = async (selector: string): Promise<number> => {
    const now = await page.waitForFunction((wanted) => document.querySelector(wanted) && performance.now(), selector, {
      polling: 20,
    });
    return Number(await now.jsonValue()) / 1000;
  };
  try {
    // A new browser is busy with its own start for a while.
    await sleep(1500);
    await page.goto(`${site}#/for-you`, { waitUntil: 'commit' });
    const seconds = await clockAt('.poster');
    await page.keyboard.press('5');
    return { seconds, listSeconds: await clockAt('.top-pick') };
  } finally {
    await close();
  }
}

export const firstCard: Part = {
  title: 'A first visit to For you, until the first card: a quarter of release 0.1.0’s time',
  async run() {
    const sites = [await address(), await serveSite(releaseSite(), [0])];
    const [lab, release] = await inTurns(
      Math.min(RUNS, 3),
      sites.map((site) => () => firstVisit(site)),
    );
    return (['seconds', 'listSeconds'] as const).map((name) => ({
      cells: {
        Until: name === 'seconds' ? 'The first card' : 'A list from rating it at once',
        lab: time(lab[name]),
        'Release 0.1.0': time(release[name]),
        Ratio: times(release[name] / lab[name]),
      },
      met: name === 'seconds' ? 4 * lab.seconds <= release.seconds : undefined,
    }));
  },
};
