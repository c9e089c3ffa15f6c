import { setTimeout as sleep } from 'node:timers/promises';
import { MODEL_NAMES, MODELS } from '../../src/core/models/settings.ts';
import type { Tab } from '../browser.ts';
import { isRehearsal, pathOf } from '../datasets.ts';
import { gigabytes, type Part, type Row, time } from '../report.ts';
import { button, drop, goTo, timeUntil, waitForText, withSite } from '../site.ts';

const SWEEP = 'tune?search=grid&try-rank=48,64&try-lambda=0.1,0.2&iterations=200';
const SAMPLE_MS = 50;
/** Past reading and splitting the data. */
const INTO_A_FIT_MS = 2500;
/** A baseline takes one pass, and generated data has no catalogue. */
const SLOW_MODELS = MODEL_NAMES.filter((name) => !MODELS[name].baseline && !MODELS[name].scoresNewItems);

/** Clicks Cancel. Gives the seconds until the progress bar is gone, and until the tab uses under half a core. */
async function cancelNow({ page, processorTime }: Tab): Promise<{ shown: number; idle: number }> {
  await button(page, 'Cancel').hover();
  let start = 0;
  const shown = await timeUntil(page, '.progress', /^$/, async () => {
    await page.mouse.down();
    start = performance.now();
    await page.mouse.up();
  });
  for (;;) {
    const [from, before] = [performance.now(), await processorTime()];
    await sleep(SAMPLE_MS);
    if ((await processorTime()) - before < SAMPLE_MS / 2000) return { shown, idle: (from - start) / 1000 };
  }
}

export const cancel: Part = {
  title: 'Cancel, on 10 million ratings: it takes effect within 250 ms',
  run() {
    pathOf('10M');
    return withSite(async (tab) => {
      const { page } = tab;
      const rows: Row[] = [];
      const record = async (work: string): Promise<void> => {
        const { shown, idle } = await cancelNow(tab);
        const cells = { Work: work, 'Page answers': time(shown), 'Processor is free': time(idle) };
        rows.push({ cells, met: Math.max(shown, idle) <= 0.25 });
      };
      if (!isRehearsal) {
        await drop(page, '10M');
        await waitForText(page, /Reading ratings/);
        await record('Loading');
      }
      await drop(page, '10M');
      await waitForText(page, /Ratings(10,000|150),000/);
      await goTo(page, 'train?model=als&rank=128&iterations=200');
      if (!isRehearsal) await button(page, 'Play').click();
      await waitForText(page, /Training: [1-9]/);
      await sleep(2000);
      await record('Training at rank 128');
      await goTo(page, SWEEP);
      await button(page, 'Start sweep').click();
      await sleep(5000);
      await record('A sweep');
      for (const model of isRehearsal ? [] : SLOW_MODELS) {
        await goTo(page, `train?model=${model}`);
        await sleep(200);
        // After a fit that came to its end, the next starts by itself.
        if (await button(page, 'Play').isVisible()) await button(page, 'Play').click();
        await sleep(INTO_A_FIT_MS);
        if (await button(page, 'Cancel').isVisible()) await record(`Training ${model}`);
        else rows.push({ cells: { Work: `Training ${model}`, 'Page answers': 'It had ended' } });
      }
      return rows;
    });
  },
};

const CYCLES = isRehearsal ? 10 : 50;

export const leaks: Part = {
  title: `Memory over ${CYCLES} starts and cancels of a sweep: flat, which is under 10% more in the last fifth than in the second`,
  run: () =>
    withSite(async ({ page, memory }) => {
      await goTo(page, SWEEP);
      const held: number[] = [];
      for (let cycle = 0; cycle < CYCLES; cycle++) {
        await page.getByRole('button', { name: /^(Start sweep|Resume)$/ }).click();
        await sleep(300);
        await button(page, 'Cancel').click();
        await sleep(200);
        held.push(await memory());
      }
      const size = CYCLES / 5;
      const fifths = [0, 1, 2, 3, 4].map((at) => held.slice(at * size, (at + 1) * size).reduce((a, b) => a + b) / size);
      const cells = Object.fromEntries(fifths.map((bytes, at) => [`Up to ${(at + 1) * size}`, gigabytes(bytes)]));
      return [{ cells, met: fifths[4] < 1.1 * fifths[1] }];
    }),
};
