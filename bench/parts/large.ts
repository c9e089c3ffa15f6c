// A large CSV file's way through the lab: dropped, trained on, refitted on everything, and asked for a list.
import { setTimeout as sleep } from 'node:timers/promises';
import { formatCount } from '../../src/core/format.ts';
import type { Tab } from '../browser.ts';
import { type GeneratedName, pathOf, shapeOf } from '../datasets.ts';
import { gigabytes, type Part, type Row, time } from '../report.ts';
import { button, drop, goTo, LONGEST_TASK, takeLongestTask, taskText, waitForText, withSite } from '../site.ts';

const REFUSAL = /(?:Training on|Loading about|This needs) \d.{0,80} memory.{0,250}? Spark\./;

const LONGEST_STEP_MS = 300_000;

function stepsOf({ page }: Tab, data: GeneratedName, iterations: number): Record<string, () => Promise<RegExp>> {
  return {
    async Load() {
      await drop(page, data);
      return new RegExp(`Ratings${formatCount(shapeOf(data).ratings)}`);
    },
    async 'Train and score'() {
      await goTo(page, `train?model=als&rank=32&iterations=${iterations}`);
      await button(page, 'Play').click();
      return /What this run says/;
    },
    async 'Refit on everything'() {
      await button(page, 'Use this model').click();
      return /fitted on all the ratings/;
    },
    async Recommend() {
      await goTo(page, 'for-you');
      await waitForText(page, /Haven.t (seen|tried)|Don.t know/);
      await page.keyboard.press('5');
      return /Because you rated/;
    },
  };
}

/** Runs a step, and samples the browser's memory meanwhile. */
async function measure(tab: Tab, step: () => Promise<RegExp>) {
  let [peak, running] = [0, true];
  const sampling = (async () => {
    for (; running; await sleep(50)) peak = Math.max(peak, await tab.memory());
  })();
  const start = performance.now();
  const ending = await step()
    .then((done) => waitForText(tab.page, new RegExp(`${done.source}|${REFUSAL.source}`), LONGEST_STEP_MS))
    .finally(() => {
      running = false;
    });
  const seconds = (performance.now() - start) / 1000;
  await sampling;
  return { seconds, peak, task: await takeLongestTask(tab.page), refusal: REFUSAL.test(ending) ? ending : null };
}

function journey(data: GeneratedName, iterations: number, mostBytes?: number): Promise<Row[]> {
  pathOf(data);
  return withSite(async (tab) => {
    const rows: Row[] = [];
    await takeLongestTask(tab.page);
    for (const [name, step] of Object.entries(stepsOf(tab, data, iterations))) {
      const { seconds, peak, task, refusal } = await measure(tab, step);
      const cells = { Step: name, Time: time(seconds), 'Peak memory': gigabytes(peak), 'Longest task': taskText(task) };
      rows.push({
        cells: { ...cells, ...(refusal && { Refused: refusal }) },
        met: mostBytes === undefined ? undefined : !refusal && peak < mostBytes && task <= LONGEST_TASK,
      });
      if (refusal) break;
    }
    return rows;
  });
}

export const large: Part = {
  title: '32 million ratings as a CSV file, rank 32, 10 iterations: under 2.5 GB, and no task over 100 ms',
  run: () => journey('32M', 10, 2.5e9),
};

export const netflix: Part = {
  title: 'The Netflix shape: 100 million ratings, rank 32, 3 iterations (no target)',
  run: () => journey('100M', 3),
};
