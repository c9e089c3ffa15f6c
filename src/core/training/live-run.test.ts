import { expect, test } from 'vitest';
import type { Dataset } from '../data/dataset.ts';
import { generateDataset } from '../data/generate.ts';
import { parseExperiment } from '../experiment/experiment.ts';
import type { ModelSettings } from '../experiment/models.ts';
import { runExperiment } from '../experiment/run.ts';
import { againstBaselines } from '../metrics/baselines.ts';
import { isCollapsed } from '../metrics/warnings.ts';
import { withValues } from '../models/training-set.ts';
import { labelParts, TEST } from '../splits/labels.ts';
import { bestPoint, shouldStop } from './curve.ts';
import { diagnoseRun } from './diagnosis.ts';
import { startLiveRun } from './live-run.ts';
import { createWorkbench } from './workbench.ts';

const protocol = parseExperiment({ seed: 3 });
const dataset = await generateDataset({
  kind: 'generated',
  users: 200,
  items: 150,
  rank: 3,
  noise: 0.4,
  density: 0.3,
  mean: 3,
  seed: 1,
});

async function runToEnd(settings: ModelSettings, data: Dataset = dataset) {
  const bench = createWorkbench(data, protocol);
  const run = await startLiveRun(bench, settings, 'rmse');
  const points = [];
  for (let iteration = 1; iteration <= run.steps; iteration++) points.push(await run.pointAt(iteration));
  return { bench, run, points };
}

test('each point, and each earlier model, is what a run of that many iterations gives', async () => {
  const { bench, run, points } = await runToEnd({ model: 'als', iterations: 6 });
  for (const iterations of [2, 6]) {
    const { result } = await runExperiment(dataset, { ...protocol, model: { model: 'als', iterations } });
    expect(points[iterations - 1].validation).toBe(result.validation.rmse);
    expect(bench.onValidation.score(await run.modelAt(iterations)).rmse).toBe(result.validation.rmse);
  }
});

test('changing the test ratings changes no point', async () => {
  const labels = labelParts(dataset, protocol.split, protocol.seed);
  const changed = withValues(
    dataset,
    dataset.ratings.values.map((value, row) => (labels[row] === TEST ? 99 : value)),
  );
  const scoresOf = async (data: Dataset) =>
    (await runToEnd({ model: 'als' }, data)).points.map((point) => ({ ...point, seconds: 0 }));
  expect(await scoresOf(changed)).toEqual(await scoresOf(dataset));
});

test.each([
  ['sound', { rank: 4, lambda: 0.03, iterations: 30 }],
  ['overfitting', { rank: 30, lambda: 0.001 }],
  ['underfitting', { rank: 4, lambda: 1.5, iterations: 30 }],
  ['unconverged', { rank: 4, iterations: 2 }],
  ['collapsed', { lambda: 100 }],
])('a real run on data of true rank 4 is read as %s', async (kind, params) => {
  const settings = { model: 'als', ...params } as const;
  const { bench, run, points } = await runToEnd(settings);
  const baselines = againstBaselines('rmse', null, await bench.baselines({}));
  const collapsed = isCollapsed(bench.set, await run.modelAt(run.steps));
  expect(diagnoseRun({ settings, measure: 'rmse', points, baselines, collapsed })[0].kind).toBe(kind);
});

test('early stopping waits three iterations for a better score', () => {
  const points = [0.9, 0.8, 0.85, 0.8, 0.81].map((validation, at) => ({
    iteration: at + 1,
    train: 0,
    validation,
    seconds: 0,
  }));
  expect([shouldStop(points.slice(0, 4), 'rmse'), shouldStop(points, 'rmse')]).toEqual([false, true]);
  expect([bestPoint(points, 'rmse')?.iteration, bestPoint(points, 'ndcg')?.iteration]).toEqual([2, 1]);
});
