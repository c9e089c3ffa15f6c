// The models other than ALS, for which the lists can cost more than the fit.
import { formatCount, formatScore } from '../../src/core/format.ts';
import type { ModelSettings } from '../../src/core/models/settings.ts';
import { mustRun } from '../command.ts';
import { pathOf } from '../datasets.ts';
import { bestOf, inTurns, RUNS, withField } from '../field.ts';
import { withHarness } from '../harness.ts';
import { releaseCommand } from '../release.ts';
import { type Part, type Row, time, times } from '../report.ts';
import { type ListOutcome, THREADS } from '../task.ts';

const ITEM_KNN: ModelSettings = { model: 'item-knn', neighbours: 200, shrinkage: 0 };
const EASE: ModelSettings = { model: 'ease', lambda: 1000 };

const bestHalves = (outcomes: ListOutcome[]): ListOutcome => ({
  accuracy: outcomes[0].accuracy,
  seconds: Math.min(...outcomes.map(({ seconds }) => seconds)),
  listSeconds: Math.min(...outcomes.map(({ listSeconds }) => listSeconds)),
});

export const items: Part = {
  title: 'On ml-1m-liked, beside irspack: item-knn’s fit and top 10 for all at its speed, EASE’s fit at 0.7 times',
  run: () =>
    withField('ml-1m-liked', async ({ lab, peers }) => {
      const rows: Row[] = [];
      for (const settings of [ITEM_KNN, EASE]) {
        const runs: ListOutcome[][] = [[], []];
        for (let round = 0; round < Math.min(RUNS, 3); round++) {
          runs[0].push(await lab.call('model', { settings }));
          runs[1].push(await peers.itemModel(settings));
        }
        const [own, peer] = runs.map(bestHalves);
        const fit = peer.seconds / own.seconds;
        const both = (peer.seconds + peer.listSeconds) / (own.seconds + own.listSeconds);
        const describe = ({ seconds, listSeconds, accuracy }: ListOutcome): string =>
          `${time(seconds)} + ${time(listSeconds)} (${formatScore(accuracy)})`;
        const cells = { Model: settings.model, lab: describe(own), irspack: describe(peer) };
        rows.push({
          cells: { ...cells, 'Ratio, fit': times(fit), 'Ratio, fit and lists': times(both) },
          met: (settings === EASE ? fit >= 0.7 : both >= 1) && own.accuracy >= 0.99 * peer.accuracy,
        });
      }
      return rows;
    }),
};

export const lopsided: Part = {
  title: 'item-knn’s fit where one user has half the rows: ten times the rows in at most 12 times the time',
  async run() {
    const timeOn = (data: 'lopsided 100k' | 'lopsided 1M') =>
      withHarness(data, async ({ call, loaded }) => ({
        ...(await bestOf(() => call('model', { settings: { model: 'item-knn' }, listed: false }))),
        rows: `${formatCount(loaded.rows)} rows`,
      }));
    const [small, large] = [await timeOn('lopsided 100k'), await timeOn('lopsided 1M')];
    const ratio = large.seconds / small.seconds;
    const cells = { [small.rows]: time(small.seconds), [large.rows]: time(large.seconds), Ratio: times(ratio) };
    return [{ cells, met: ratio <= 12 }];
  },
};

async function train(model: string, command?: string): Promise<{ seconds: number; scores: string }> {
  const args = ['train', pathOf('ml-1m'), '--model', model, '--threads', `${THREADS}`, '--json'];
  const { seconds, stdout } = mustRun(args, command);
  const { rmse, ndcg } = JSON.parse(stdout).test;
  return { seconds, scores: `${formatScore(rmse)}, ${formatScore(ndcg)}` };
}

export const commands: Part = {
  title: '`train` on ml-1m from start to end: 5 times release 0.1.0 with user-knn, 4 times with blend. RMSE, nDCG@10',
  async run() {
    const rows: Row[] = [];
    for (const [model, target] of Object.entries({ 'user-knn': 5, blend: 4 })) {
      const [own, before] = await inTurns(1, [() => train(model), () => train(model, releaseCommand())]);
      const [lab, release] = [own, before].map(({ seconds, scores }) => `${time(seconds)} (${scores})`);
      const ratio = before.seconds / own.seconds;
      rows.push({ cells: { Model: model, lab, 'Release 0.1.0': release, Ratio: times(ratio) }, met: ratio >= target });
    }
    return rows;
  },
};
