import { beforeAll, describe, expect, test } from 'vitest';
import { loadPaths } from '../../../testing/load.ts';
import { checkerboard } from '../../../testing/models.ts';
import { hasPublicData, publicData } from '../../../testing/public-data.ts';
import type { Dataset } from '../../data/dataset.ts';
import { generateDataset } from '../../data/generate.ts';
import { prepareDataset } from '../../data/prepare.ts';
import { summarise } from '../../data/summary.ts';
import { parseExperiment } from '../../experiment/experiment.ts';
import { withValues } from '../../models/training-set.ts';
import type { Trial } from '../../search/trial.ts';
import { TEST } from '../../splits/labels.ts';
import { parseSplit, partitionOf } from '../../splits/registry.ts';
import { localEngine } from '../local-engine.ts';
import { withSession } from '../run.ts';
import { compare } from './compare.ts';
import type { CompareEngine } from './engine.ts';
import { type CompareChoices, planComparison } from './plan.ts';
import type { CompareOptions, CompareResult, ModelTest } from './result.ts';

const generate = (users: number, items: number, density: number, seed = 1): Promise<Dataset> =>
  generateDataset({ kind: 'generated', users, items, density, seed, rank: 3, noise: 0.5, mean: 3 });

function run(
  data: Dataset,
  choices: CompareChoices,
  options?: CompareOptions,
  change = (engine: CompareEngine): CompareEngine => engine,
): Promise<CompareResult> {
  const plan = planComparison(summarise(data), choices);
  return withSession(data, plan.protocol, (session) =>
    compare(change(localEngine(session)), summarise(data), plan, options),
  );
}

const untimed = (result: CompareResult): unknown =>
  JSON.parse(JSON.stringify(result, (key, value) => (key === 'seconds' ? undefined : value)));

describe.each([
  ['ratings', ['biased', 'item-knn', 'mix']],
  ['discovery', ['implicit', 'ease', 'mix']],
] as const)('for %s', (purpose, models) => {
  const choices = { purpose, models };
  const done = { trials: [] as Trial[], tests: [] as ModelTest[] };
  let data: Dataset;
  let result: CompareResult;
  beforeAll(async () => {
    const rated = await generate(120, 60, purpose === 'ratings' ? 0.5 : 1);
    // The generator picks its pairs at random, so only the liked ones show a taste.
    data = purpose === 'ratings' ? rated : prepareDataset(rated, { binary: { min: 3.5 } });
    result = await run(data, choices, {
      onTrial: (trial) => done.trials.push(trial),
      onTest: (tested) => done.tests.push(tested),
    });
  });

  test('a model that finds the planted tastes wins, and the verdict says so', () => {
    const { best, measure, models: rows, leftOut, plan, activity, people } = result;
    expect(best).toBe(rows[0]);
    expect(best).toMatchObject({ baseline: false, againstBaseline: { differs: true } });
    expect(result.verdict).toMatch(/wins: it beats the best baseline/);
    expect([...rows, ...leftOut].map(({ model }) => model).sort()).toEqual([...plan.baselines, ...models].sort());
    expect(best.lists.map((list) => list.length)).toEqual(people.map(() => 10));
    if (measure !== 'ndcg') return;
    const { light, heavy } = best.byActivity;
    const pooled =
      ((light.score ?? 0) * activity.light + (heavy.score ?? 0) * activity.heavy) / (activity.light + activity.heavy);
    expect(pooled).toBeCloseTo(best.test.ndcg ?? 0, 9);
  });

  test('the order in which trials finish changes nothing', async () => {
    const reversed = (engine: CompareEngine): CompareEngine => ({
      ...engine,
      run: (groups, ...rest) => engine.run(groups.toReversed(), ...rest),
    });
    expect(untimed(await run(data, choices, {}, reversed))).toEqual(untimed(result));
  });

  test('the test rows change no setting and no winner', async () => {
    const { labels } = partitionOf(data, result.plan.split, 0);
    const values = data.ratings.values.map((value, row) => (labels[row] === TEST && row % 2 ? -value : value));
    const other = await run(withValues(data, values), choices);
    const chosen = ({ models: rows, best }: CompareResult): unknown => [
      best.model,
      rows.map(({ params, validation }) => [params, validation]),
    ];
    expect(chosen(other)).toEqual(chosen(result));
    expect(other.best.test[result.measure]).not.toBe(result.best.test[result.measure]);
  });

  test.each([0.4, 1])('resumed from %d of its work, it runs the rest alone and ends the same', async (share) => {
    const part = <T>(all: T[]): T[] => JSON.parse(JSON.stringify(all.slice(0, share * all.length)));
    const known = { trials: part(done.trials), tests: part(done.tests) };
    let fresh = 0;
    const count = (_: unknown, isFresh: boolean): void => {
      fresh += Number(isFresh);
    };
    expect(untimed(await run(data, choices, { known, onTrial: count, onTest: count }))).toEqual(untimed(result));
    expect(fresh).toBe(done.trials.length + done.tests.length - known.trials.length - known.tests.length);
  });
});

test('a model that fails or does not fit is listed with the cause, and the others go on', async () => {
  const data = await generate(120, 20, 0.5);
  const result = await run(data, { models: ['hybrid', 'bayesian', 'item-knn'] }, { memory: 265_000 });
  expect(result.leftOut).toEqual([
    { model: 'hybrid', cause: expect.stringMatching(/catalogue|memory/) },
    { model: 'bayesian', cause: expect.stringMatching(/needs about .* of memory/) },
  ]);
  expect(result.models.map(({ model }) => model)).toContain('item-knn');
});

test.each([1, 2])('on very sparse ratings, a lucky lead does not take the win from the biases (%d)', async (seed) => {
  const { models, best, bestBaseline, verdict } = await run(await generate(60, 60, 0.06, seed), {
    models: ['biased', 'item-knn'],
  });
  expect(models[0].model).toBe('biased');
  expect(models[0].test.rmse).toBeGreaterThan(best.test.rmse ?? 9);
  expect([best.model, bestBaseline, best.againstBaseline]).toEqual(['bias', 'bias', null]);
  expect(verdict).toMatch(/^Nothing clearly beats the Biases baseline/);
});

test('a model that would take hours beside a quick one is left out unstarted', async () => {
  const data = await generate(60, 40, 0.5);
  const huge = { ...summarise(data), ratings: 1e7, users: 1e6, items: 1000 };
  const plan = planComparison(huge, { models: ['als', 'user-knn'] });
  const result = await withSession(data, plan.protocol, (session) => compare(localEngine(session), huge, plan));
  expect(result.leftOut).toEqual([{ model: 'user-knn', cause: expect.stringMatching(/take about \d+ minutes/) }]);
});

test.each([
  'random:80,0,20',
  'time:80,0,20',
  'user-time:80,0,20',
  'date:1970-01-02',
  'leave-last:0,2',
  'users:80,0,20',
  'items:80,0,20',
])('%s gains a validation part, and keeps its test rows', (text) => {
  const data = checkerboard('implicit');
  const plan = planComparison(summarise(data), { split: parseExperiment({ split: parseSplit(text) }).split });
  const [asked, used] = [plan.split, plan.protocol.split].map((split) => partitionOf(data, split, 0));
  expect(asked.whole().test.values.length).toBeGreaterThan(0);
  expect(used.whole().test).toEqual(asked.whole().test);
  expect(used.holdout().validation.values.length).toBeGreaterThan(0);
});

describe.skipIf(!hasPublicData)('on public data', () => {
  test('on the very sparse Book-Crossing ratings, the winner is within noise of the biases or better', async () => {
    const { best, models } = await run(await loadPaths(publicData('samples/book-crossing.csv')), {
      models: ['als', 'item-knn'],
    });
    const bias = models.find(({ model }) => model === 'bias');
    expect(best.test.rmse).toBeLessThan((bias?.test.rmse ?? 0) + 0.01);
  });
});
