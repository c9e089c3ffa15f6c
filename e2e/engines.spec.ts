import { resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import { cliJson } from '../src/testing/cli.ts';
import { type Driver, ENGINES } from './drivers.ts';
import { smallFiles } from './journey.ts';
import { plainHost } from './plain-host.ts';

/** Every selector that the journey depends on. Buttons and labels are found by their words. */
const FILE_INPUT = 'input[type=file][multiple]';
const QUESTION = '.question h3';
const LISTED = '[aria-label="Your list"] .item-title';
const EXERCISE = '.exercise';

/** The rank is high enough for the fit to be spread over threads, where there is shared memory. */
const FIT = { model: 'als', rank: '24' };
const GRID = { rank: '2,4', lambda: '0.05,0.2', iterations: '5' };
const LESSON = resolve('src/lessons/fixtures/lesson-v1.md');

function stepsIn(driver: Driver) {
  const texts = (selector: string) =>
    driver.evaluate((all) => [...document.querySelectorAll(all)].map((each) => each.textContent), selector);
  const poll = <T>(read: () => Promise<T>) => expect.poll(read, { intervals: [100] });
  return {
    texts,
    poll,
    open: (route: string) => driver.evaluate((hash) => location.assign(hash), route),
    /** Waits for the words, and returns the pattern's group if it has one. */
    async shown(pattern: RegExp) {
      let text = '';
      await poll(async () => {
        text = (await texts('main')).join();
        return text;
      }).toMatch(pattern);
      return pattern.exec(text)?.[1];
    },
    /** Clicks the first `selector` that holds the words, or else `inner` within it. */
    async click(selector: string, words: string, inner = '') {
      const mark = async (all: string, wanted: string, within: string) => {
        document.querySelector('[data-target]')?.removeAttribute('data-target');
        const outer = [...document.querySelectorAll(all)].find((each) => each.textContent.includes(wanted));
        const target = within ? outer?.querySelector(within) : outer;
        if (!target || target.matches(':disabled')) return `There is no ${all} with "${wanted}".`;
        target.scrollIntoView({ block: 'center', behavior: 'instant' });
        const { top } = target.getBoundingClientRect();
        await new Promise((done) => setTimeout(done, 100));
        if (target.getBoundingClientRect().top !== top) return 'It is still moving.';
        target.setAttribute('data-target', '');
        delete document.body.dataset.clicked;
        target.addEventListener('click', () => document.body.setAttribute('data-clicked', ''));
        return 'ready';
      };
      // A chart that arrives late can move the target from under the pointer. Only a click that missed is repeated.
      await expect(async () => {
        expect(await driver.evaluate(mark, selector, words, inner)).toBe('ready');
        await driver.click('[data-target]');
        expect(await driver.evaluate(() => document.body.hasAttribute('data-clicked'))).toBe(true);
      }).toPass({ intervals: [100], timeout: 45_000 });
    },
    async choose(paths: string[]) {
      await poll(() => texts(FILE_INPUT)).not.toEqual([]);
      await driver.chooseFiles(FILE_INPUT, paths);
    },
  };
}

/** Gives the lab files, trains, sweeps, rates, gets a list, does a lesson and reloads. Returns what it was shown. */
async function journey(driver: Driver, url: string, files: string[]) {
  const { texts, poll, open, shown, click, choose } = stepsIn(driver);
  await driver.goto(url);
  await shown(/100,004/);
  await choose(files);
  await shown(/1,800/);
  await shown(/tastes of 60 users/);

  await open(`#/train?${new URLSearchParams(FIT)}`);
  await shown(/Finished: 10 of 10/);
  const validation = await shown(/Validation RMSE(\d\.\d{4})/);

  const lists = Object.entries(GRID).map(([name, list]) => `try-${name}=${list}`);
  const sweepRoute = `#/tune?search=grid&${lists.join('&')}`;
  await open(sweepRoute);
  await click('button', 'Start sweep');
  // Until then the button scores the best trial so far.
  await shown(/The sweep has finished/);
  await click('button', 'Score on the test set');
  const tested = await shown(/Test RMSE(\d\.\d{4})/);
  const winner = await shown(/Winner: ALS, (rank \d+, lambda [\d.]+)/);

  await open('#/for-you');
  await poll(() => texts(QUESTION)).not.toEqual([]);
  // The card listens for keys from the moment that it has been painted.
  await driver.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 50))));
  const rated: string[] = [];
  while (rated.length < 10) {
    const asked = await texts(QUESTION);
    await driver.press(rated.push(...asked) % 3 ? '5' : '2');
    await shown(new RegExp(`From your ${rated.length} rating`));
    await poll(() => texts(QUESTION)).not.toEqual(asked);
  }
  const list = await texts(LISTED);
  expect(list.filter((title) => !rated.includes(title)).length).toBeGreaterThanOrEqual(10);

  await open('#/data');
  await shown(/1,800/);
  await choose([LESSON]);
  await click('label', 'Your full name');
  await driver.press('Ada\n');
  await click('label', 'It will');
  await click('button', 'Check my prediction');
  const lessonRmse = await shown(/Validation RMSE(\d\.\d{4})/);
  await click(EXERCISE, 'What is the validation RMSE', 'input');
  await driver.press(`${lessonRmse}\n`);
  await shown(/Exercise 1\s*Done/);

  // A reload aborts the writes that are still queued, as on a busy machine. A read is answered after them.
  await driver.evaluate(
    () =>
      new Promise<void>((done) => {
        indexedDB.open('latent-lab').onsuccess = ({ target }) => {
          const records = (target as IDBOpenDBRequest).result.transaction('records').objectStore('records');
          records.count().onsuccess = () => done();
        };
      }),
  );
  await driver.reload();
  await shown(/Exercise 1\s*Done/);
  await open('#/data');
  await shown(/1,800/);
  await open(sweepRoute);
  await shown(new RegExp(`Winner: ALS, ${winner}.*Test RMSE${tested}`));
  await open('#/for-you');
  await shown(/From your 10 ratings/);
  await poll(() => texts(LISTED)).toEqual(list);
  expect(await driver.errors()).toEqual([]);
  return { validation, winner, tested, rated, list, lessonRmse };
}

/** Types into the editor, and runs code that fills the sandbox's memory and then code that is right. */
async function writeCode(driver: Driver) {
  const { open, shown, click } = stepsIn(driver);
  await open('#/learn/write-als');
  for (const [body, outcome] of [
    ['zeros(1e9)', /ran out of its 64 MB/],
    ['Math.hypot(...add(a, scale(b, -1))) / a.length ** 0.5', /Exercise 1\s*Done/],
  ] as const) {
    await click(EXERCISE, 'Exercise 1', '.code-editor:has(.cm-content)');
    await driver.evaluate(async () => {
      getSelection()?.selectAllChildren(document.querySelector('.cm-content') as Element);
      await new Promise((done) => setTimeout(done, 100));
    });
    await driver.press(`const rmse = (a, b) => ${body};\n`);
    await click('button', 'Run the checks');
    await shown(outcome);
  }
  expect(await driver.errors()).toEqual([]);
}

async function fromCommand(files: string[]) {
  type Printed = Record<'validation' | 'test', { rmse: number }> & { best: { params: Record<string, number> } };
  const flags = (settings: object) => Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
  const fit = await cliJson<Printed>(['train', ...files, ...flags(FIT)]);
  const sweep = await cliJson<Printed>(['sweep', ...files, ...flags(GRID)]);
  return {
    validation: fit.validation.rmse.toFixed(4),
    winner: `rank ${sweep.best.params.rank}, lambda ${sweep.best.params.lambda}`,
    tested: sweep.test.rmse.toFixed(4),
  };
}

// The first journey of the run is held to the command, and every later one to the first.
let first: Awaited<ReturnType<typeof journey>> | undefined;

for (const { name, find, remedy, start } of ENGINES) {
  test(`${name} walks the journey to the same figures, under serve and on a plain host`, async ({ baseURL }) => {
    const path = find();
    if (!path) console.warn(`${name} is not tested. ${remedy}`);
    test.skip(!path && !process.env.CI, remedy);
    if (!path) throw new Error(remedy);
    test.slow();
    const files = smallFiles();
    const [driver, host] = [await start(path), await plainHost()];
    try {
      for (const [url, isolated] of [
        [String(baseURL), true],
        [host.url, false],
      ] as const) {
        const shown = await test.step(url, () => journey(driver, url, files));
        expect(await driver.evaluate(() => crossOriginIsolated)).toBe(isolated);
        if (first) expect(shown).toEqual(first);
        else expect(shown).toMatchObject(await fromCommand(files));
        first = shown;
      }
      await test.step('a code exercise', () => writeCode(driver));
    } finally {
      host.close();
      await driver.close();
    }
  });
}
