import { expect, test } from 'vitest';
import { indexOfIds } from '../core/data/ids.ts';
import { parseExperiment } from '../core/experiment/experiment.ts';
import { runExperiment } from '../core/run/run.ts';
import { loadContents } from '../testing/load.ts';
import { recorded, recordedFiles } from '../testing/spark-recorded.ts';
import { labelFolds, labelParts, TEST, TRAIN } from '../testing/splits.ts';

const { dataset } = await loadContents(recordedFiles);
const pairOf = (user: unknown, item: unknown) => `${user} ${item}`;

test("awkward ids and seeds fall in the parts and folds that Spark's hash gives", async () => {
  for (const seed of new Set(recorded.hashes.map((row) => row.seed))) {
    const rows = recorded.hashes.filter((row) => row.seed === seed);
    // So that every cut leaves something to train on.
    const others = Array.from({ length: 400 }, (_, at) => `other ${at},x,1\n`).join('');
    const text = `user,item,rating\n${rows.map(({ user, item }, at) => `${user},${item},${1 + (at % 5)}\n`).join('')}${others}`;
    const data = (await loadContents(text)).dataset;
    const folds = labelFolds(data, 5, seed);
    for (const { user, draw, fold } of rows) {
      const row = data.ratings.users.indexOf(data.userIds.indexOf(user));
      const partUpTo = (end: number) =>
        labelParts(data, { kind: 'random', parts: [end / 1e4, 0, 100 - end / 1e4] }, seed)[row];
      expect([partUpTo(draw), partUpTo(draw + 1), folds[row]], user).toEqual([TEST, TRAIN, fold]);
    }
  }
});

test('the split holds out the rows that Spark held out', () => {
  const { users, items } = dataset.ratings;
  const parts = labelParts(dataset, { kind: 'random', parts: [80, 0, 20] }, recorded.seed);
  const heldOut = [...parts.keys()].filter((row) => parts[row] === TEST);
  expect(heldOut.map((row) => pairOf(dataset.userIds[users[row]], dataset.itemIds[items[row]])).sort()).toEqual(
    recorded.ratings.flatMap(([user, item, , train]) => (train ? [] : pairOf(user, item))).sort(),
  );
});

test.for([
  ['explicit', { model: 'als' }],
  ['nonnegative', { model: 'als', nonnegative: true }],
  ['implicit', { model: 'implicit', confidence: 'linear', alpha: 2 }],
] as const)("%s ALS gives Spark's predictions and measures", async ([name, model]) => {
  const spark = recorded.models[name];
  const { result, trained } = await runExperiment(
    dataset,
    parseExperiment({
      split: { kind: 'random', parts: [80, 0, 20] },
      model: { ...model, rank: 4, lambda: 0.1, iterations: 8 },
      evaluation: { cold: 'drop', clip: false, k: recorded.k },
      seed: recorded.seed,
    }),
  );
  const held = recorded.ratings.filter(([, , , train]) => !train);
  const [users, items] = [dataset.userIds, dataset.itemIds].map((ids, side) => {
    const index = indexOfIds(ids);
    return Int32Array.from(held, (row) => index.get(String(row[side])) ?? -1);
  });
  expect([...trained.model.predict(users, items)]).toEqual(spark.predictions.map((value) => expect.closeTo(value, 3)));
  if (name !== 'implicit') expect(result.test.rmse).toBeCloseTo(spark.rmse, 4);
  for (const measure of ['precision', 'recall', 'map', 'ndcg'] as const) {
    expect(result.test[measure], measure).toBeCloseTo(spark[measure], 9);
  }
});
