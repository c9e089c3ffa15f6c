// A large CSV file's way through the lab: dropped, trained on, refitted on everything, and asked for a list.
import { setTimeout as sleep } from 'node:timers/promises';
import { formatCount } from '../../src/core/format.ts';
import type { Tab } from '../browser.ts';
import { mustRun } from '../command.ts';
import { type GeneratedName, pathOf, shapeOf } from '../datasets.ts';
import { gigabytes, type Part, type Row, time, times } from '../report.ts';
import { button, drop, goTo, LONGEST_TASK, takeLongestTask, taskText, waitForText, withSite } from '../site.ts';
import { THREADS } from '../task.ts';

const REFUSAL = /(?:Training on|Loading about|This needs) \d.{0,80} memory.{0,250}? Spark\./;

const LONGEST_STEP_MS = 300_000;

/** Each step starts some work, and gives the text that shows its end. */
type Steps = Record<string, () => Promise<RegExp>>;

function stepsOf({ page }: Tab, data: GeneratedName, iterations: number): Steps {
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

async function journey(data: GeneratedName, stepsIn: (tab: Tab) => Steps, mostBytes?: number) {
  pathOf(data);
  const [rows, taken]: [Row[], number[]] = [[], []];
  await withSite(async (tab) => {
    await takeLongestTask(tab.page);
    for (const [name, step] of Object.entries(stepsIn(tab))) {
      const { seconds, peak, task, refusal } = await measure(tab, step);
      const cells = { Step: name, Time: time(seconds), 'Peak memory': gigabytes(peak), 'Longest task': taskText(task) };
      const isWithin = mostBytes === undefined || (peak < mostBytes && task <= LONGEST_TASK);
      rows.push({ cells: { ...cells, ...(refusal && { Refused: refusal }) }, met: !refusal && isWithin });
      taken.push(seconds);
      if (refusal) break;
    }
  });
  return { rows, taken };
}

export const large: Part = {
  title:
    '32 million ratings as a CSV file, rank 32, 10 iterations: under 2.5 GB, no task over 100 ms, and training with ' +
    'scores in 1.3 times the time of the refit, which has none',
  async run() {
    const { rows, taken } = await journey('32M', (tab) => stepsOf(tab, '32M', 10), 2.5e9);
    const [, scored, refit] = taken;
    const train = ['train', pathOf('32M'), '--rank', '32', '--skip-lists', '--threads', `${THREADS}`, '--json'];
    const { fit } = JSON.parse(mustRun(train).stdout).seconds;
    return [
      ...rows,
      {
        cells: { Step: 'Train and score, against the refit', Time: times(scored / refit) },
        met: scored <= 1.3 * refit,
      },
      { cells: { Step: `Against the command’s fit of the same rows, ${time(fit)}`, Time: times(scored / fit) } },
    ];
  },
};

export const netflix: Part = {
  title: 'The Netflix shape: 100 million ratings, rank 32, 3 iterations, with no step refused',
  run: async () => (await journey('100M', (tab) => stepsOf(tab, '100M', 3))).rows,
};

export const netflixBlend: Part = {
  title: 'The blend at the Netflix shape, with no step refused',
  async run() {
    const stepsIn = (tab: Tab): Steps => {
      const { Load, Recommend } = stepsOf(tab, '100M', 0);
      const train = async (): Promise<RegExp> => {
        await goTo(tab.page, 'for-you');
        return /Popular (films|items)/;
      };
      return { Load, 'Train the blend': train, Recommend };
    };
    return (await journey('100M', stepsIn)).rows;
  },
};
