import { expect, test } from 'vitest';
import { loadPaths } from '../../../testing/load.ts';
import { fitOn } from '../../../testing/models.ts';
import { hasPublicData, publicData } from '../../../testing/public-data.ts';
import { datasetOf } from '../../data/assemble.ts';
import { selectRows } from '../../data/dataset.ts';
import { DAY } from '../../data/period.ts';
import { parseExperiment } from '../../experiment/experiment.ts';
import { Session } from '../../run/session.ts';
import { readModel, writeModel } from '../model-file.ts';
import { recencyWeights } from '../recency.ts';
import type { ModelSettings } from '../settings.ts';
import { withValues } from '../training-set.ts';

const orders = datasetOf(
  (
    [
      [1, 'a', 9, 0],
      [1, 'a', 1, 2],
      [1, 'b', 1, 4],
      [2, 'a', 1, 0],
      [2, 'c', 1, 4],
      [2, 'c', 1, 4],
      [3, 'a', 1, 0],
      [3, 'c', 2, 2],
      [3, 'c', -1, 9],
    ] as const
  ).map(([user, item, quantity, day]) => [user, item, quantity, day * DAY] as const),
  'implicit',
);
const WEIGHTS = [1 / 4 + 1 / 2, 1, 1 / 4, 1, 1 / 4, 1 / 2];
const NOTHING_SEEN = { offsets: new Int32Array(4), items: new Int32Array() };

test('an event halves with each half-life before the last purchase, and a pair counts 1 at most', () => {
  expect([...recencyWeights(orders, 2)]).toEqual(WEIGHTS);
});

test('the events of rows that were left out do not set the clock', () => {
  const early = selectRows(orders, (row) => orders.ratings.items[row] === 0);
  expect([...recencyWeights(early, 2)]).toEqual([1, 1 / 2, 1 / 2]);
});

test('trending adds up those weights', async () => {
  expect([...(await fitOn(orders, { model: 'trending', halfLife: 2 })).scorerOf(0).scores()]).toEqual([1.25, 1, 1.5]);
});

test('buy-again lists a user’s own items by their number of orders, then the trend', async () => {
  const { items } = (await fitOn(orders, { model: 'buy-again' })).topN(Int32Array.of(0, 1), 3, NOTHING_SEEN);
  expect([...items].map((item) => orders.itemIds[item]).join('')).toBe('abc' + 'cab');
});

test.each<ModelSettings>([
  { model: 'implicit', rank: 2, iterations: 2 },
  { model: 'item-knn' },
  { model: 'user-knn' },
  { model: 'svd', rank: 2 },
])('a half-life gives $model the weighted values, and its file remembers them', async (settings) => {
  const aged = await fitOn(orders, { ...settings, halfLife: 2 });
  const values = orders.ratings.values.map((value, row) => value * WEIGHTS[row]);
  const byHand = await fitOn(withValues(orders, values), settings);
  const saved = await readModel((await writeModel({ model: aged, data: orders, itemCounts: new Int32Array(3) })).blob);
  for (const model of [aged, saved.model]) expect(model.scorerOf(0).explain(2)).toEqual(byHand.scorerOf(0).explain(2));
});

test('a half-life is refused without times, and where it would shrink predicted ratings', async () => {
  await expect(fitOn(datasetOf([[1, 1, 1]]), { model: 'implicit', halfLife: 2 })).rejects.toThrow(/no times/);
  await expect(fitOn({ ...orders, feedback: 'explicit' }, { model: 'item-knn', halfLife: 2 })).rejects.toThrow(
    /--binary/,
  );
});

// The reference is a plain NumPy implementation, which leaves returns out.
test.runIf(hasPublicData)(
  'a real shop, cut by date, gives the figures of the manual',
  { timeout: 120_000 },
  async () => {
    const data = await loadPaths(publicData('online-retail'));
    const ndcg = async (settings: ModelSettings, evaluation: object) => {
      const session = Session.open(
        data,
        parseExperiment({ split: { kind: 'date', dates: ['2011-11-10'] }, evaluation }),
      );
      return session.score((await session.fit(settings)).model, 'test').scores.ndcg;
    };
    const scores = [
      await ndcg({ model: 'implicit' }, {}),
      await ndcg({ model: 'trending', halfLife: 3 }, { cold: 'drop' }),
      await ndcg({ model: 'buy-again' }, { cold: 'drop', seen: 'allow' }),
    ];
    expect(scores).toEqual([0.085, 0.097, 0.367].map((reference) => expect.closeTo(reference, 2)));
    expect(scores.map((score) => score?.toFixed(4))).toEqual(['0.0848', '0.0984', '0.3651']);
  },
);
