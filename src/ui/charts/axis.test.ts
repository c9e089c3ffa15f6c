import { expect, test } from 'vitest';
import { fitAxis, spreadApart } from './axis.ts';

const ERROR = { label: 'RMSE', trim: true };
const top = (values: number[], references: number[] = []) => fitAxis(ERROR, values, references).domain[1];

test('a diverged value does not flatten the axis', () => {
  expect(top([0.91, 0.93, 0.95, 1e12, Number.NaN])).toBeLessThan(1);
  expect(top([0.9, 3.7, 3.7, 3.7], [1.06])).toBeLessThan(1.1);
  expect(fitAxis({ label: 'RMSE' }, [0.9, 0.91, 3.7]).domain[1]).toBeGreaterThan(3.7);
});

test('a knee under the baseline, and a steady climb, stay whole', () => {
  expect(top([0.9, 0.6, 0.11, 0.11, 0.11, 0.12], [1])).toBeGreaterThan(1);
  expect(top([1, 2, 3, 4, 5, 6])).toBeGreaterThan(6);
});

test('ticks are round, and whole where they must be', () => {
  expect(fitAxis({ label: '' }, [0.08, 0.62]).ticks).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6]);
  expect(fitAxis({ label: '', whole: true }, [1, 3]).ticks).toEqual([1, 2, 3]);
  expect(fitAxis({ label: '', log: true }, [0.001, 10]).ticks).toEqual([0.001, 0.01, 0.1, 1, 10]);
});

test('a lambda of 0 has a place on a log axis, under its own name', () => {
  const axis = fitAxis({ label: 'Lambda', log: true, ticks: [0, 0.1, 1] }, [0, 0.1, 1]);
  expect(axis.domain[0]).toBeGreaterThan(0);
  expect(axis.ticks.map(axis.format)).toEqual(['0', '0.1', '1']);
});

test.each([[[]], [[0]], [[5, 5]], [[-3]]])('%j gives an axis with some length', (values) => {
  for (const log of [false, true]) {
    const [low, high] = fitAxis({ label: '', log }, values).domain;
    expect(high - low).toBeGreaterThan(0);
  }
});

test('labels move apart, in order, and stay inside', () => {
  expect(spreadApart([52, 50, 99, 100], 10, 0, 100)).toEqual([60, 50, 90, 100]);
});
