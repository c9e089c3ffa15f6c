import { describe, expect, test } from 'vitest';
import { type Experiment, parseExperiment } from '../experiment/experiment.ts';
import { NO_SCORES } from '../metrics/scores.ts';
import { workersFor } from './cost.ts';
import { edgesOf, simplerWithinNoise } from './findings.ts';
import { formatList, parseList } from './list.ts';
import { PRESETS, presetOf, presetSettings } from './presets.ts';
import { gridOf, plannedTrials, randomDraws } from './space.ts';
import type { Trial } from './trial.ts';

const searching = (search: object, model = 'als'): Experiment => parseExperiment({ search, model: { model } });

describe('lists', () => {
  test.each([
    ['rank', '4, 8,12', [4, 8, 12]],
    ['rank', '2..4, 10', [2, 3, 4, 10]],
    ['lambda', '0.01..0.09:0.02', [0.01, 0.03, 0.05, 0.07, 0.09]],
    ['lambda', '1e-2..10:x10', [0.01, 0.1, 1, 10]],
    ['lambda', '0.01..100', [0.01, 0.1, 1, 10, 100]],
  ] as const)('reads %s %s, and writes it back', (name, text, values) => {
    expect(parseList(name, text)).toEqual(values);
    expect(parseList(name, formatList(values))).toEqual(values);
  });

  test.each(['', 'four', '8..4', '1..9:0', '0..9:x2', '1..1e9'])('refuses %j', (text) => {
    expect(() => parseList('rank', text)).toThrow(/^Rank cannot be/);
  });
});

test('a grid tries each combination once, and refuses a list that no model uses', () => {
  const grid = gridOf(searching({ space: { rank: [8, 4, 8], lambda: [1, 2] } }));
  expect(grid.map(({ rank, lambda }) => `${rank} ${lambda}`)).toEqual(['8 1', '8 2', '4 1', '4 2']);
  expect(() => gridOf(searching({ space: { alpha: [1, 2] } }))).toThrow(/als does not use alpha/);
  expect(() => gridOf(searching({ space: { model: ['mean', 'svd'], lambda: [1] } }))).toThrow(/uses lambda/);
});

test('a random search stays between the ends, and more trials extend it', () => {
  const draws = (trials: number) => randomDraws(searching({ space: { rank: [64, 2], lambda: [0.001, 10] }, trials }));
  const lambdas = draws(200)
    .map(({ lambda = 0 }) => lambda)
    .sort((a, b) => a - b);
  expect(draws(200).slice(0, 10)).toEqual(draws(10));
  expect(lambdas[0]).toBeGreaterThanOrEqual(0.001);
  expect(lambdas[199]).toBeLessThanOrEqual(10);
  expect(Math.abs(Math.log10(lambdas[100] / 0.1))).toBeLessThan(0.5);
  expect(draws(200).every(({ rank = 0 }) => Number.isInteger(rank) && rank >= 2 && rank <= 64)).toBe(true);
});

test('an edge is extended in the list’s own steps, and only where there is room', () => {
  const experiment = searching({ space: { rank: [1, 2, 4], lambda: [0.01, 0.1, 1], iterations: [5, 10, 15] } });
  const best: Trial = { params: { model: 'als', rank: 1, lambda: 0.01, iterations: 15 }, validation: NO_SCORES };
  expect(edgesOf(experiment, best)).toEqual([
    { name: 'lambda', side: 'lowest', further: [0.001, 0.0001] },
    { name: 'iterations', side: 'highest', further: [20, 25] },
  ]);
});

test('the simplest model within noise of the winner is named', () => {
  const trial = (rank: number, value: number, pull: number): Trial => ({
    params: { model: 'als', rank },
    validation: { ...NO_SCORES, rmse: value },
    estimates: { rmse: { value, influence: [pull, -pull], groups: 100 } },
  });
  const trials = [trial(2, 0.95, 0.001), trial(4, 0.901, 0.001), trial(8, 0.9005, 0.001), trial(16, 0.9, 0)];
  expect(simplerWithinNoise(trials, trials[3], 'rmse')).toBe(trials[1]);
  expect(simplerWithinNoise([trials[0], trials[3]], trials[3], 'rmse')).toBeUndefined();
});

test('fewer workers run at once where memory is short', () => {
  const experiment = searching({ space: { rank: [4, 8, 12, 16] } });
  expect(workersFor({ ratings: 1e5, users: 1e3, items: 1e4 }, experiment, 8)).toBe(4);
  expect(workersFor({ ratings: 32e6, users: 2e5, items: 9e4 }, experiment, 8, 2.5e9)).toBe(1);
});

test('the presets have the classic sizes on any data, and so do their sequels', () => {
  for (const facts of [
    { hasTimes: true, warmByTime: true },
    { hasTimes: false, warmByTime: false },
  ]) {
    const experiments = PRESETS.map((preset) => parseExperiment(presetSettings(preset, facts).settings));
    expect(experiments.map((experiment) => plannedTrials(experiment)?.length)).toEqual([3, 16, 8, 120, 20]);
    // The Purchases grid is that exercise only once the values are all 1.
    expect(experiments.map(presetOf)).toEqual(PRESETS.with(3, undefined));
    const purchases = { ...experiments[3], data: { source: { kind: 'sample' }, prepare: { binary: {} } } };
    expect(presetOf(parseExperiment(purchases))).toBe(PRESETS[3]);
    expect(experiments[4].split.kind).toBe(facts.hasTimes ? 'time' : 'random');
  }
  const sequels = PRESETS.flatMap(({ sequel, model, search }) => sequel?.change(model, search) ?? []);
  expect(sequels.map((settings) => plannedTrials(parseExperiment(settings))?.length)).toEqual([4, 20]);
  expect(presetSettings(PRESETS[4], { hasTimes: true, warmByTime: false }).settings.split.kind).toBe('user-time');
});
