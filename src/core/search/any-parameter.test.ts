import { expect, test } from 'vitest';
import { checkerboard } from '../../testing/models.ts';
import { parseExperiment } from '../experiment/experiment.ts';
import { readLink, writeLink } from '../experiment/link.ts';
import { NO_SCORES } from '../metrics/scores.ts';
import { MODEL_NAMES, MODELS, paramsOf, resolveSettings } from '../models/settings.ts';
import { runSweep } from '../run/sweep.ts';
import { plannedTrials } from './space.ts';
import { sweepRecord } from './stored.ts';

const CASES = MODEL_NAMES.flatMap((model) =>
  paramsOf({ model }).flatMap((name) => {
    const parameter = MODELS[model].params[name];
    if (parameter?.kind === 'number') return [{ model, name, values: [parameter.slider.min, parameter.slider.max] }];
    if (parameter?.kind === 'choice') return [{ model, name, values: [...parameter.choices] }];
    if (parameter?.kind === 'flag') return [{ model, name, values: [false, true] }];
    return name === 'reduce' ? [{ model, name, values: ['kmeans:5,0', 'svd:2'] }] : [];
  }),
);

test.each(CASES)(
  '$name of $model varies in a grid and in a random search, and travels in a link',
  ({ model, name, values }) => {
    for (const strategy of ['grid', 'random']) {
      const experiment = parseExperiment({ model: { model }, search: { strategy, space: { [name]: values } } });
      const tried = new Set(plannedTrials(experiment)?.map((params) => params[name]));
      if (strategy === 'grid') expect([...tried]).toEqual(values);
      else expect(tried.size).toBeGreaterThan(1);
      expect(readLink(writeLink(experiment)).search).toEqual(experiment.search);
    }
  },
);

test('a list may switch another parameter off, or change its default', () => {
  const grid = (space: object) => plannedTrials(parseExperiment({ search: { space } }));
  expect(grid({ nonnegative: [false, true], solver: ['exact', 'cg'] })?.map(({ solver }) => solver)).toEqual([
    'exact',
    undefined,
    'cg',
  ]);
  expect(grid({ lambdaScaling: ['count', 'none'] })?.map(({ lambda }) => lambda)).toEqual([0.1, 6]);
  expect(() => grid({ neighbours: [5, 10] })).toThrow('does not use neighbours');
});

test('Auto-tune tries each listed choice, and keeps a listed number within its ends', async () => {
  const space = { biases: ['joint', 'first'], damping: [1, 3], rank: [1] };
  const experiment = parseExperiment({
    model: { model: 'biased', iterations: 2 },
    search: { strategy: 'auto', space },
  });
  const { trials } = await runSweep(checkerboard('explicit'), experiment);
  const valuesOf = (name: 'biases' | 'damping') => [...new Set(trials.map(({ params }) => params[name]))];
  expect(valuesOf('biases')).toEqual(['joint', 'first']);
  expect(valuesOf('damping').length).toBeGreaterThan(1);
  expect(valuesOf('damping').filter((damping) => Number(damping) < 1 || Number(damping) > 3)).toEqual([]);
});

test('a stored trial that lacks a measure is sound, and has no score for it', () => {
  const { ndcg: _, ...validation } = NO_SCORES;
  const trial = { params: resolveSettings({ model: 'als' }), validation };
  const { isValid, complete } = sweepRecord<{ validation: object }>('trial');
  expect([isValid(trial), complete(trial).validation]).toEqual([true, expect.objectContaining({ ndcg: null })]);
});
