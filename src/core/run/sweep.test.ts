import { beforeAll, describe, expect, test } from 'vitest';
import { loadPaths, loadSample } from '../../testing/load.ts';
import { hasPublicData, publicData } from '../../testing/public-data.ts';
import { labelParts, TEST } from '../../testing/splits.ts';
import type { Dataset } from '../data/dataset.ts';
import { generateDataset } from '../data/generate.ts';
import { tinyDataset } from '../data/tiny.ts';
import { parseExperiment } from '../experiment/experiment.ts';
import { withValues } from '../models/training-set.ts';
import { swingsAround } from '../search/findings.ts';
import { parseList } from '../search/list.ts';
import { PRESETS, presetSettings } from '../search/presets.ts';
import type { SearchOptions } from '../search/search.ts';
import { type Trial, trialKey } from '../search/trial.ts';
import { partitionOf } from '../splits/registry.ts';
import { fitAndTest, runExperiment } from './run.ts';
import { Session } from './session.ts';
import { runSweep } from './sweep.ts';
import type { SweepResult } from './sweep-result.ts';

let data: Dataset;
beforeAll(async () => {
  data = await generateDataset({
    kind: 'generated',
    users: 200,
    items: 150,
    rank: 5,
    noise: 0.3,
    density: 0.5,
    mean: 0,
    seed: 1,
  });
});

const sweep = (search: object, rest: object = {}, dataset = data, options?: SearchOptions): Promise<SweepResult> =>
  runSweep(dataset, parseExperiment({ search, ...rest }), options);
const untimed = (trials: Trial[]): Trial[] => trials.map(({ seconds: _, ...trial }) => trial);
const rmse = ({ best }: Pick<SweepResult, 'best'>): number => best.validation.rmse ?? Number.NaN;

const GRID = { space: { rank: [2, 5], lambda: [0.02, 0.2], iterations: [6, 3] } };
const SEARCHES = {
  grid: GRID,
  folds: { ...GRID, folds: 3 },
  random: { ...GRID, strategy: 'random', trials: 8 },
  auto: { strategy: 'auto' },
  'auto with folds': { strategy: 'auto', folds: 2, space: { rank: [2, 8] } },
};

describe.each(Object.entries(SEARCHES))('%s', (_, search) => {
  test('changing the test ratings changes neither a trial nor the winner', async () => {
    const labels = labelParts(data, parseExperiment({}).split, 0);
    const changed = withValues(
      data,
      data.ratings.values.map((value, row) => (labels[row] === TEST ? 50 - value : value)),
    );
    const [before, after] = [await sweep(search), await sweep(search, {}, changed)];
    expect(untimed(after.trials)).toEqual(untimed(before.trials));
    expect(after.best.params).toEqual(before.best.params);
    expect(after.test.rmse).toBeGreaterThan(40);
  });

  test('cancelled and resumed, it repeats no trial and ends the same', async () => {
    const controller = new AbortController();
    const finished: Trial[] = [];
    const onTrial = (trial: Trial, fresh: boolean): void => {
      if (fresh && finished.push(trial) === 3) controller.abort();
    };
    await expect(runSweep(data, parseExperiment({ search }), { onTrial }, controller)).rejects.toThrow(/abort/);
    const resumed = await sweep(search, {}, data, { known: [...finished], onTrial });
    expect(finished.map(({ params }) => trialKey(params)).sort()).toEqual(
      resumed.trials.map(({ params }) => trialKey(params)).sort(),
    );
    expect(untimed(resumed.trials)).toEqual(untimed((await sweep(search)).trials));
  });
});

test.each(['als', 'biased', 'bayesian'])('a %s trial taken on the way equals a fit of its own', async (model) => {
  const result = await sweep({ space: { iterations: [12, 5] } }, { model: { model, rank: 3 } });
  expect(result.trials.map(({ params }) => params.iterations)).toEqual([12, 5]);
  for (const trial of result.trials) {
    const alone = (await runExperiment(data, parseExperiment({ model: trial.params }))).result;
    expect(trial.validation.rmse).toBe(alone.validation.rmse);
    if (trial === result.best) expect([trial.validation, result.test]).toEqual([alone.validation, alone.test]);
  }
});

test('folds give the plain mean, and the winner is refitted on all of them', async () => {
  const experiment = parseExperiment({ model: { model: 'als', rank: 3 }, search: { folds: 3 } });
  const { best, counts, test } = await runSweep(data, experiment);
  const { folds, whole } = partitionOf(data, experiment.split, 0);
  const runOn = async (parts: typeof whole) =>
    (await fitAndTest(new Session(experiment, parts), experiment.model)).result;
  let sum = 0;
  for (const fold of folds(3)) sum += (await runOn(fold)).validation.rmse ?? 0;
  expect(best.validation.rmse).toBeCloseTo(sum / 3, 12);
  expect(test).toEqual((await runOn(whole)).test);
  expect(counts.train + counts.test).toBe(data.ratings.values.length);
});

test('the knee is at the true rank, and higher ranks are within noise of it or worse', async () => {
  const { trials, best } = await sweep({
    space: { rank: parseList('rank', '1..8'), lambda: [0.01], iterations: [20] },
  });
  const errors = trials.map(({ validation }) => validation.rmse ?? 0);
  for (let rank = 2; rank <= 5; rank++) expect(errors[rank - 1]).toBeLessThan(errors[rank - 2] - 0.05);
  expect(best.params.rank).toBe(5);
});

test('a setting’s swing is the span of the scores along it, without the collapsed ones', async () => {
  const { trials, best } = await sweep({ space: { rank: [1, 5], lambda: [0.02, 0.03, 1e6] } });
  const error = (rank: number, lambda: number): number =>
    trials.find(({ params }) => params.rank === rank && params.lambda === lambda)?.validation.rmse ?? Number.NaN;
  expect(swingsAround(trials, best, 'rmse')).toEqual([
    { name: 'rank', swing: error(1, best.params.lambda ?? 0) - rmse({ best }) },
    { name: 'lambda', swing: Math.abs(error(5, 0.02) - error(5, 0.03)) },
  ]);
});

test('the first of equal trials wins', async () => {
  const { best, warnings } = await sweep({ space: { lambda: [1e20, 1e25] } });
  expect(best.params.lambda).toBe(1e20);
  expect(warnings).toEqual([expect.stringMatching(/collapsed/)]);
});

test('a model with no lambda is never called collapsed, however large the counts', async () => {
  const counts = withValues(
    data,
    data.ratings.values.map((value) => Math.ceil(1e5 * Math.abs(value))),
  );
  const { best } = await sweep({}, { model: { model: 'svd', rank: 2 } }, { ...counts, feedback: 'implicit' });
  expect(best.collapsed).toBeUndefined();
});

test('a failed trial does not end the sweep', async () => {
  // The content model needs genres, and generated data has none.
  const { trials, best, warnings } = await sweep({ space: { model: ['content', 'als', 'bias'], rank: [5] } });
  expect(trials.map(({ params, error }) => [params.model, params.rank, Boolean(error)])).toEqual([
    ['content', undefined, true],
    ['als', 5, false],
    ['bias', undefined, false],
  ]);
  expect(best.params.model).toBe('als');
  expect(warnings).toEqual([expect.stringMatching(/^1 trial failed/)]);
});

test('a sweep on a handful of ratings says that it is mostly luck', async () => {
  expect((await sweep(GRID, {}, tinyDataset())).warnings).toContainEqual(expect.stringMatching(/mostly luck/));
});

test('a sweep with nothing to validate on is refused', async () => {
  await expect(sweep(GRID, { split: { kind: 'random', parts: [80, 0, 20] } })).rejects.toThrow(
    /validation part or folds/,
  );
});

describe('Auto-tune', () => {
  test.each([0.001, 1000])('does as well on values %s times as large', async (factor) => {
    const scaled = await sweep(
      SEARCHES.auto,
      {},
      withValues(
        data,
        data.ratings.values.map((value) => value * factor),
      ),
    );
    expect(rmse(scaled) / factor).toBeLessThan(0.36);
  });

  test('finds its way back from a collapse, and drops hopeless trials', async () => {
    const result = await sweep(SEARCHES.auto, { model: { model: 'als', lambda: 500 } });
    expect(rmse(result)).toBeLessThan(0.36);
    expect(result.trials.some(({ dropped }) => dropped)).toBe(true);
  });

  test('comes within 0.003 of the 120-model grid on the built-in films, for a fifth of the iterations', async () => {
    const films = await loadSample();
    const grid = await sweep(
      { space: { rank: parseList('rank', '3..25:2'), lambda: parseList('lambda', '0.01..0.19:0.02') } },
      {},
      films,
    );
    const auto = await sweep(SEARCHES.auto, {}, films);
    const work = ({ trials }: SweepResult): number =>
      trials.reduce((sum, { params }) => sum + (params.rank ?? 0) * (params.iterations ?? 0), 0);
    expect(rmse(auto)).toBeLessThan(rmse(grid) + 0.003);
    expect(work(auto)).toBeLessThan(work(grid) / 5);
  });
});

describe.skipIf(!hasPublicData)('on public data', () => {
  test('“Pick a rank” gives the published test error', async () => {
    const { settings } = presetSettings(PRESETS[0], { hasTimes: true, warmByTime: false });
    const { test } = await runSweep(
      await loadPaths(publicData('ml-latest-small-2016/ratings.csv')),
      parseExperiment(settings),
    );
    expect(test.rmse).toBeGreaterThan(0.925);
    expect(test.rmse).toBeLessThan(0.965);
  });

  test('Auto-tune lifts item-knn on play counts by 7% over its defaults', async () => {
    const plays = await loadPaths(publicData('lastfm-2k'));
    const { trials, best } = await sweep({ strategy: 'auto' }, { model: { model: 'item-knn' } }, plays);
    expect(trials[0].params).toEqual({ model: 'item-knn', neighbours: 40, shrinkage: 100 });
    expect(best.validation.ndcg).toBeGreaterThan(1.07 * (trials[0].validation.ndcg ?? 1));
  });

  test('Auto-tune ranks play counts by nDCG, far above the most played', async () => {
    const plays = await loadPaths(publicData('lastfm-2k'));
    const { measure, best, baselines } = await sweep(
      { strategy: 'auto', space: { rank: [8, 16] } },
      { model: { model: 'implicit', iterations: 5 } },
      plays,
    );
    expect(measure).toBe('ndcg');
    expect(best.validation.ndcg).toBeGreaterThan(2 * (baselines.validation.popular.ndcg ?? 1));
  });
});
