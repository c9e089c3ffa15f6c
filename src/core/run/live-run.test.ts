import { expect, test } from 'vitest';
import { labelParts, TEST } from '../../testing/splits.ts';
import type { Dataset } from '../data/dataset.ts';
import { generateDataset } from '../data/generate.ts';
import { parseExperiment } from '../experiment/experiment.ts';
import { againstBaselines } from '../metrics/baselines.ts';
import type { ModelSettings } from '../models/settings.ts';
import { withValues } from '../models/training-set.ts';
import { bestPoint, shouldStop } from './curve.ts';
import { diagnoseRun } from './diagnosis.ts';
import { startLiveRun } from './live-run.ts';
import { runExperiment } from './run.ts';
import { Session } from './session.ts';
import { isCollapsed } from './warnings.ts';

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
  const session = Session.open(data, protocol);
  const run = startLiveRun(session, settings, 'rmse');
  const points = [];
  const { steps } = await run.pointAt(1);
  for (let iteration = 1; iteration <= steps; iteration++) points.push((await run.pointAt(iteration)).point);
  return { session, run, points };
}

test('each point, and each earlier model, is what a run of that many iterations gives', async () => {
  const { session, run, points } = await runToEnd({ model: 'als', iterations: 6 });
  for (const iterations of [2, 6]) {
    const { result } = await runExperiment(dataset, { ...protocol, model: { model: 'als', iterations } });
    expect(points[iterations - 1].validation).toBe(result.validation.rmse);
    expect(session.evaluator('validation').score(await run.modelAt(iterations)).rmse).toBe(result.validation.rmse);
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
  const { session, run, points } = await runToEnd(settings);
  const baselines = againstBaselines('rmse', null, await session.baselines('validation'));
  const collapsed = isCollapsed(session.set, await run.modelAt(points.length));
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

test('a cancelled call leaves the fit where it is, and the next goes on from there', async () => {
  const settings = { model: 'als', iterations: 6 } as const;
  const run = startLiveRun(Session.open(dataset, protocol), settings, 'rmse');
  const controller = new AbortController();
  await run.pointAt(2, controller);
  controller.abort();
  await expect(run.pointAt(4, controller)).rejects.toThrow(/abort/);
  expect((await run.pointAt(6)).point.validation).toBe((await runToEnd(settings)).points[5].validation);
});

test('lists that are near perfect on the training rows alone are read as overfitting', () => {
  const kindOf = (train: number, validation: number) => {
    const points = [1, 2].map((iteration) => ({ iteration, train, validation, seconds: 0 }));
    return diagnoseRun({ settings: { model: 'implicit' }, measure: 'ndcg', points, baselines: [], collapsed: false })[0]
      .kind;
  };
  expect([kindOf(0.94, 0.148), kindOf(0.6, 0.195)]).toEqual(['overfitting', 'sound']);
});
