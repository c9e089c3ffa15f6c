import { describe, expect, test } from 'vitest';
import { splitDataset } from '../../testing/splits.ts';
import { datasetOf } from '../data/assemble.ts';
import type { Feedback } from '../data/dataset.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import type { Model } from '../models/model.ts';
import type { ModelName } from '../models/registry.ts';
import { fit } from '../models/train.ts';
import { createTrainingSet } from '../models/training-set.ts';
import { createRandom } from '../random.ts';
import { judgeList, map, ndcg, precision, recall } from './accuracy.ts';
import { rmse } from './error.ts';
import { comparePaired, type Estimate, GroupedMean, intervalOf } from './estimate.ts';
import { createEvaluator } from './evaluator.ts';
import { improvement } from './measure.ts';

/** Ratings from 1 to 5 with mean 3. Item a has three, b two, c and d one each. */
const TRAIN = [
  ['u', 'a', 5],
  ['u', 'b', 1],
  ['v', 'a', 3],
  ['v', 'c', 3],
  ['w', 'a', 4],
  ['w', 'b', 2],
  ['w', 'd', 3],
] as const;
const TEST = [
  ['u', 'd', 5],
  ['v', 'b', 4],
  ['v', 'd', 1],
  ['w', 'c', 2],
  ['new', 'b', 4],
  ['u', 'new', 5],
] as const;

async function setUp(name: ModelName, rules: Partial<EvaluationSpec> = {}, feedback: Feedback = 'explicit') {
  const parts = splitDataset(datasetOf(TRAIN, feedback), { kind: 'file', test: '' }, 0, datasetOf(TEST, feedback));
  const set = createTrainingSet(parts.train);
  const evaluator = createEvaluator(set, parts.test, { cold: 'baseline', clip: true, k: 2, ...rules });
  return { evaluator, model: await fit(set, { model: name }, 0) };
}

const predicting = (model: Model, value: number): Model => ({
  ...model,
  predict: (users) => new Float32Array(users.length).fill(value),
});

describe('errors', () => {
  test('count cold rows whether they are scored or dropped', async () => {
    const all = await setUp('mean');
    expect(all.evaluator.score(all.model)).toMatchObject({ rmse: Math.sqrt(15 / 6), mae: 9 / 6, cold: 2 });
    const warm = await setUp('mean', { cold: 'drop' });
    expect(warm.evaluator.score(warm.model)).toMatchObject({ rmse: Math.sqrt(10 / 4), mae: 6 / 4, cold: 2 });
  });

  test('the biases predict what a model cannot', async () => {
    const { evaluator, model } = await setUp('als');
    const cold = evaluator.details(model)?.sample.at(-1);
    // u's bias is 0 and w's is 0, so b's is (−2 − 1) / (2 + 5).
    expect(cold?.predicted).toBeCloseTo(3 - 3 / 7, 6);
  });

  test('are clipped to the training scale unless told not to', async () => {
    const clipped = await setUp('mean', { cold: 'drop' });
    expect(clipped.evaluator.score(predicting(clipped.model, 7)).mae).toBe(2);
    const raw = await setUp('mean', { cold: 'drop', clip: false });
    expect(raw.evaluator.score(predicting(raw.model, 7)).mae).toBe(4);
  });

  test('a diverged model is refused, not rescued by the biases', async () => {
    const { evaluator, model } = await setUp('mean');
    expect(() => evaluator.score(predicting(model, Number.NaN))).toThrow(/lambda/);
  });

  test('are broken down by the item’s number of ratings', async () => {
    const { evaluator, model } = await setUp('mean');
    expect(evaluator.details(model)?.byItemCount).toEqual([
      { label: '0', rows: 1, rmse: 2, mae: 2 },
      { label: '1–2', rows: 5, rmse: Math.sqrt(11 / 5), mae: 7 / 5 },
    ]);
  });

  test('are null for a model that only ranks, unless asked for', async () => {
    const usual = await setUp('popular');
    expect(usual.evaluator.score(usual.model).rmse).toBeNull();
    const asked = await setUp('popular', { measure: 'rmse' });
    expect(asked.evaluator.score(asked.model).rmse).toBeGreaterThan(0);
  });
});

describe('ranking', () => {
  test('gives the figures in the documentation of Spark’s RankingMetrics', () => {
    const users = [
      { list: [1, 6, 2, 7, 8, 3, 9, 10, 4, 5], relevant: [1, 2, 3, 4, 5] },
      { list: [4, 1, 5, 6, 2, 7, 3, 8, 9, 10], relevant: [1, 2, 3] },
    ];
    // Spark's example has a third user with nothing relevant, who scores 0.
    const mean = (name: 'precision' | 'recall' | 'map' | 'ndcg', k: number): number =>
      users.reduce(
        (sum, { list, relevant }) =>
          sum +
          { map, ndcg, precision, recall }[name].compute(
            judgeList(list, (item) => relevant.includes(item), relevant.length, k),
          ),
        0,
      ) / 3;
    expect(mean('precision', 5)).toBeCloseTo(0.2667, 3);
    expect(mean('precision', 15)).toBeCloseTo(0.1778, 3);
    expect(mean('recall', 5)).toBeCloseTo(0.3556, 3);
    expect(mean('map', 2)).toBeCloseTo(0.25, 6);
    expect(mean('map', 10)).toBeCloseTo(0.355, 3);
    expect(mean('ndcg', 3)).toBeCloseTo(1 / 3, 6);
    expect(mean('ndcg', 10)).toBeCloseTo(0.488, 3);
  });

  test('leaves out training items, and users with nothing relevant', async () => {
    // u gets c, d and wants d. v gets b, d and wants b. w liked nothing.
    const { evaluator, model } = await setUp('popular', { cold: 'drop' });
    const scores = evaluator.score(model);
    expect(scores).toMatchObject({ precision: 0.5, recall: 1, map: 0.75, coverage: 3 / 4, popularity: 5 / 4 });
    expect(scores.ndcg).toBeCloseTo((1 / Math.log2(3) + 1) / 2, 12);
  });

  test('gives a cold user the most rated items, and counts a cold item as missed', async () => {
    const { evaluator, model } = await setUp('popular');
    expect(evaluator.score(model).recall).toBeCloseTo((1 / 2 + 1 + 1) / 3, 12);
  });

  test('on implicit data every row is relevant, and a short list is not padded', async () => {
    const { evaluator, model } = await setUp('popular', { cold: 'drop' }, 'implicit');
    expect(evaluator.score(model).precision).toBeCloseTo((1 / 2 + 2 / 2 + 1 / 2) / 3, 12);
  });
});

describe('intervals', () => {
  const meanOf = (values: number[]): Estimate => {
    const mean = new GroupedMean();
    for (const [user, value] of values.entries()) mean.add(user, value);
    return mean.estimate() as Estimate;
  };
  // Student's sleep data, whose paired test is in every textbook.
  const first = meanOf([1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]);
  const second = meanOf([0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2]);

  test('a paired comparison is Student’s paired test', () => {
    const { difference, interval, differs } = comparePaired(first, second);
    expect(difference).toBeCloseTo(1.58, 10);
    expect(interval?.[0]).toBeCloseTo(0.7001, 3);
    expect(interval?.[1]).toBeCloseTo(2.4599, 3);
    expect(differs).toBe(true);
    expect(comparePaired(first, first).differs).toBe(false);
  });

  test('one user gives no interval', () => {
    expect(intervalOf(meanOf([1]), 'mae')).toBeUndefined();
  });

  test('cover the true RMSE about 95% of the time when each user’s errors are alike', () => {
    const random = createRandom(4);
    let covered = 0;
    for (let repeat = 0; repeat < 400; repeat++) {
      const squares = new GroupedMean();
      for (let user = 0; user < 300; user++) {
        const own = 0.6 * random.gaussian();
        for (let row = 0; row < 10; row++) squares.add(user, (own + 0.8 * random.gaussian()) ** 2);
      }
      const [low, high] = intervalOf(rmse.finish?.(squares.estimate() as Estimate) as Estimate) ?? [];
      if (low < 1 && high > 1) covered++;
    }
    expect(covered / 400).toBeGreaterThan(0.92);
    expect(covered / 400).toBeLessThan(0.98);
  });
});

test('an improvement is positive in the measure’s own direction', () => {
  expect(improvement('rmse', 0.8, 1)).toBeCloseTo(0.2);
  expect(improvement('ndcg', 0.1, 0.2)).toBeCloseTo(-0.5);
  expect(improvement('rmse', 0.1, 0)).toBeNull();
});
