import { readFile } from 'node:fs/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadContents, loadPaths } from '../../testing/load.ts';
import { hasPublicData, publicData } from '../../testing/public-data.ts';
import { splitDataset } from '../../testing/splits.ts';
import { type Dataset, meanOf } from '../data/dataset.ts';
import { parseExperiment } from '../experiment/experiment.ts';
import { createEvaluator } from '../metrics/evaluator.ts';
import type { Scores } from '../metrics/scores.ts';
import type { Model } from './model.ts';
import { fit } from './train.ts';
import { createTrainingSet } from './training-set.ts';

const EIGHTY_TWENTY = { kind: 'random', parts: [80, 0, 20] };
const AS_SPARK = { cold: 'drop', clip: false };

/** One model's error on the test part. Ranking, which is slower, is scored only when asked for. */
async function onTest(
  data: Dataset,
  experiment: object,
  { testData, ranking = false }: { testData?: Dataset; ranking?: boolean } = {},
): Promise<Scores & { model: Model }> {
  const { split, seed, evaluation, model: settings } = parseExperiment(experiment);
  const { train, test } = splitDataset(data, split, seed, testData);
  const set = createTrainingSet(train);
  const model = await fit(set, settings, seed).finally(() => set.destroy());
  return { ...createEvaluator(set, test, evaluation).score(model, { ranking }), model };
}

/** To the four decimals that docs/evaluation.md gives. */
const expectFigure = (value: number | null, figure: number): void => expect(value?.toFixed(4)).toBe(figure.toFixed(4));

/** Within the spread that the figure of an independent implementation has over its own splits. */
function expectBetween(value: number | null, low: number, high: number): void {
  expect(value).toBeGreaterThanOrEqual(low);
  expect(value).toBeLessThanOrEqual(high);
}

describe.skipIf(!hasPublicData)('published figures', () => {
  describe('ml-100k, folds u1 to u5', () => {
    let folds: Dataset[][];
    beforeAll(async () => {
      const lines = (await readFile(publicData('ml-100k/u.data'), 'utf8')).trim().split('\n');
      const rows = async (keep: (block: number) => boolean): Promise<Dataset> =>
        (await loadContents(lines.filter((_, at) => keep(Math.floor(at / 20_000))).join('\n'))).dataset;
      folds = await Promise.all(
        [0, 1, 2, 3, 4].map((fold) => Promise.all([rows((at) => at !== fold), rows((at) => at === fold)])),
      );
    });

    it.each([
      ['bias', 0.9421, 0.95],
      ['item-knn', 0.915, 0.935],
      ['biased', 0.9127, 0.918],
      ['bayesian', 0.8801, 0.898],
    ])('%s has a mean RMSE of %f', async (model, figure, most) => {
      const errors: number[] = [];
      for (const [train, testData] of folds) {
        const experiment = { model: { model }, split: { kind: 'file', test: 'fold' } };
        errors.push((await onTest(train, experiment, { testData })).rmse ?? Number.NaN);
      }
      // No published model comes near the lower bound: a figure below it would mean a leak.
      expectBetween(meanOf(errors), 0.87, most);
      expectFigure(meanOf(errors), figure);
    });
  });

  describe('ml-1m', () => {
    let data: Dataset;
    beforeAll(async () => {
      data = await loadPaths(publicData('ml-1m/ratings.dat.gz'));
    });

    it('bayesian has an RMSE of 0.8266', { timeout: 600_000 }, async () => {
      const { rmse } = await onTest(data, { model: { model: 'bayesian' }, split: EIGHTY_TWENTY });
      expectBetween(rmse, 0.81, 0.842);
      expectFigure(rmse, 0.8266);
    });

    it('als with unscaled lambda beats the mean by about 21%', async () => {
      const model = { model: 'als', rank: 8, lambda: 10, lambdaScaling: 'none', iterations: 20 };
      const { rmse } = await onTest(data, { model });
      expectBetween(rmse, 0.87, 0.89);
      expectFigure(rmse, 0.8745);
      const mean = await onTest(data, { model: { model: 'mean' } });
      expectBetween(1 - Number(rmse) / Number(mean.rmse), 0.2, 0.225);
    });
  });

  it.each([
    [4, 0.9424],
    [8, 0.9539],
    [12, 0.9528],
  ])('ml-latest-small-2016: als at rank %i has an RMSE of %f', async (rank, figure) => {
    const data = await loadPaths(publicData('ml-latest-small-2016/ratings.csv'));
    const model = { model: 'als', rank, lambda: 0.1, iterations: 10 };
    const { rmse } = await onTest(data, { model, evaluation: AS_SPARK });
    expectBetween(rmse, 0.925, 0.965);
    expectFigure(rmse, figure);
  });

  it('ml-latest-small-2018: non-negative als has an RMSE of 0.8659, and no factor below 0', async () => {
    const { rmse, model } = await onTest(await loadPaths(publicData('ml-latest-small-2018/ratings.csv')), {
      model: { model: 'als', rank: 50, lambda: 0.15, nonnegative: true },
      split: EIGHTY_TWENTY,
      evaluation: AS_SPARK,
    });
    expectBetween(rmse, 0.855, 0.89);
    expectFigure(rmse, 0.8659);
    const { users, items } = model.factors ?? {};
    expect([users, items].map((side) => side?.values.every((value) => value >= 0))).toEqual([true, true]);
  });

  it('lastfm-2k: implicit has an nDCG@10 of 0.2552, where popular gets 0.0844', async () => {
    const data = await loadPaths(publicData('lastfm-2k/user_artists.dat'));
    const ndcgOf = async (model: string): Promise<number | null> =>
      (await onTest(data, { model: { model }, split: EIGHTY_TWENTY }, { ranking: true })).ndcg;
    const [implicit, popular] = [await ndcgOf('implicit'), await ndcgOf('popular')];
    expectBetween(implicit, 0.24, 0.3);
    expectBetween(popular, 0.07, 0.09);
    expectFigure(implicit, 0.2552);
    expectFigure(popular, 0.0844);
  });
});
