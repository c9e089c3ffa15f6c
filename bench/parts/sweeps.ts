// Sweeps on the Tune page, from the click to the last trial drawn.
import { readFileSync } from 'node:fs';
import { formatScore } from '../../src/core/format.ts';
import { lazy } from '../../src/core/lazy.ts';
import { parseList } from '../../src/core/search/list.ts';
import { isRehearsal } from '../datasets.ts';
import { withPeers } from '../peers.ts';
import { type Part, time, times } from '../report.ts';
import {
  button,
  drop,
  goTo,
  LONGEST_TASK,
  takeLongestTask,
  taskText,
  timeUntil,
  waitForText,
  withSite,
} from '../site.ts';
import { fitOf, SEED } from '../task.ts';

const RANKS = parseList('rank', isRehearsal ? '3,5' : '3..25:2').map(Number);
const LAMBDAS = parseList('lambda', '0.01..0.19:0.02').map(Number);
const PROTOCOL = `split=random:80,20,0&cold=drop&clip=false&seed=${SEED}&iterations=10`;

const sweepOnPage = (search: string) =>
  withSite(async ({ page }) => {
    await drop(page, 'ml-latest-small');
    await waitForText(page, /tastes of 610 users/);
    await goTo(page, `tune?${PROTOCOL}&${search}`);
    await button(page, 'Start sweep').hover();
    await takeLongestTask(page);
    const seconds = await timeUntil(page, 'main', /The sweep has finished/, () => button(page, 'Start sweep').click());
    const longestTask = await takeLongestTask(page);
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save as CSV').click()]);
    const [header, ...lines] = readFileSync(await download.path(), 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    const trials = lines.map((cells) => {
      const [rank, lambda, rmse] = ['rank', 'lambda', 'validation-rmse'].map((name) => +cells[header.indexOf(name)]);
      return { rank, lambda, rmse };
    });
    return { seconds, longestTask, trials, best: Math.min(...trials.map(({ rmse }) => rmse)) };
  });

const wholeGrid = lazy(() => sweepOnPage(`search=grid&try-rank=${RANKS}&try-lambda=${LAMBDAS}`));

/** Each rank once, with the lambdas in turn. Lambda does not change the work, so that is a tenth of the grid's. */
const sparkSample = () =>
  withPeers('ml-latest-small', async ({ sparkTrial }) => {
    const fits = RANKS.map((rank, at) => ({
      ...fitOf('explicit', 'exact', rank, 10),
      penalty: LAMBDAS[at % LAMBDAS.length],
    }));
    // The JVM keeps getting faster for several fits.
    for (const fit of fits.slice(0, 6)) await sparkTrial(fit);
    const trials = [];
    for (const fit of fits) trials.push({ ...fit, ...(await sparkTrial(fit)) });
    return trials;
  });

export const grid: Part = {
  title: 'The 120-model grid on ml-latest-small, scoring included: 50 times Spark, and no task over 100 ms',
  async run() {
    const [lab, sample] = [await wholeGrid(), await sparkSample()];
    const sampled = sample.reduce((sum, { seconds }) => sum + seconds, 0);
    const spark = sampled * LAMBDAS.length;
    const own = sample.flatMap(({ rank, penalty }) =>
      lab.trials.filter((t) => t.rank === rank && t.lambda === penalty),
    );
    const mean = (trials: { rmse: number }[]): string =>
      formatScore(trials.reduce((sum, { rmse }) => sum + rmse, 0) / trials.length);
    const cells = {
      lab: time(lab.seconds),
      Spark: `${time(spark)} (${sample.length} trials in ${time(sampled)})`,
      Ratio: times(spark / lab.seconds),
      'Mean RMSE of those trials': `lab ${mean(own)}, Spark ${mean(sample)}`,
      'Longest task': taskText(lab.longestTask),
    };
    return [{ cells, met: spark >= 50 * lab.seconds && lab.longestTask <= LONGEST_TASK }];
  },
};

export const auto: Part = {
  title: 'Auto-tune: within 0.003 RMSE of that grid’s best, in a fifth of its time',
  async run() {
    const [all, tuned] = [await wholeGrid(), await sweepOnPage('search=auto')];
    const describe = ({ seconds, best, trials }: typeof all): string =>
      `${time(seconds)}, ${trials.length} trials (${formatScore(best)})`;
    const cells = { Grid: describe(all), 'Auto-tune': describe(tuned), Ratio: times(all.seconds / tuned.seconds) };
    return [{ cells, met: tuned.best <= all.best + 0.003 && 5 * tuned.seconds <= all.seconds }];
  },
};
