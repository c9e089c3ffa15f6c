import { beforeAll, expect, test } from 'vitest';
import { loadSample } from '../../testing/load.ts';
import { labelParts, TEST } from '../../testing/splits.ts';
import type { Dataset } from '../data/dataset.ts';
import { parseExperiment } from '../experiment/experiment.ts';
import { withValues } from '../models/training-set.ts';
import { runExperiment } from './run.ts';
import type { Run } from './session.ts';

let films: Dataset;
beforeAll(async () => {
  films = await loadSample();
});

const run = (settings: object, data = films): Promise<Run> =>
  runExperiment(data, parseExperiment({ model: { model: 'als', rank: 4 }, ...settings }));

test('test ratings change neither the model, its clipping nor its validation scores', async () => {
  const labels = labelParts(films, parseExperiment({}).split, 0);
  const changed = withValues(
    films,
    films.ratings.values.map((value, row) => (labels[row] === TEST ? 100 * value : value)),
  );
  const [before, after] = [await run({}), await run({}, changed)];
  expect(after.trained.model.factors).toEqual(before.trained.model.factors);
  expect(after.result.validation).toEqual(before.result.validation);
  expect(after.result.test.rmse).toBeGreaterThan(100);
  expect(before.result.warnings).toEqual([]);
});

test('a split by time that leaves the users cold says so', async () => {
  const { result } = await run({ split: { kind: 'time', parts: [60, 20, 20] } });
  expect(result.warnings).toEqual([expect.stringMatching(/Only 260 of 20,001 test rows are warm.*user-time/)]);
});

test('a collapsed model is named', async () => {
  const { result } = await run({ model: { model: 'als', rank: 4, lambda: 10 } });
  expect(result.warnings).toEqual([expect.stringMatching(/collapsed/)]);
});

test('on constant data the measure is nDCG, and RMSE comes with a warning', async () => {
  const { result } = await run(
    {},
    withValues(
      films,
      films.ratings.values.map(() => 1),
    ),
  );
  expect(result.measure).toBe('ndcg');
  expect(result.baselines.test.mean.rmse).toBe(0);
  expect(result.warnings).toEqual([expect.stringMatching(/constant prediction would win/)]);
});

test('a part with no rows has no scores', async () => {
  const { result } = await run({ split: { kind: 'none' } });
  expect(result.counts).toEqual({ train: 100_004, validation: 0, test: 0 });
  expect(result.test).toMatchObject({ rmse: null, ndcg: null, cold: 0 });
});
