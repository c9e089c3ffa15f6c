import { expect, test } from 'vitest';
import { datasetOf } from './assemble.ts';
import type { Feedback } from './dataset.ts';
import { describeDataset } from './statistics.ts';
import { tinyDataset } from './tiny.ts';

const binsOf = (values: number[], feedback?: Feedback) =>
  describeDataset(
    datasetOf(
      values.map((value, row) => [row, 1, value]),
      feedback,
    ),
  ).values;
const activityOf = (...dates: string[]) =>
  describeDataset(datasetOf(dates.map((date, row) => [row, 1, 1, Date.parse(date) / 1000]))).activity;

test('the tiny matrix, counted on paper', () => {
  const { values, users, items, mostRated, picture, activity } = describeDataset(tinyDataset());
  expect(values.map(({ from, count }) => [from, count])).toEqual([
    [1, 4],
    [2, 2],
    [4, 5],
    [5, 4],
  ]);
  expect(users).toMatchObject({ median: 3, singles: 0, topTenthShare: 3 / 15 });
  expect(items.points.map(({ count }) => count)).toEqual([4, 4, 4, 3]);
  expect(mostRated[0]).toMatchObject({ title: 'Alien', count: 4, mean: 3.5 });
  // Amélie has the fewest ratings, so hers is the last column.
  expect([...picture.filled.subarray(0, 8)]).toEqual([1, 1, 1, 0, 1, 0, 1, 1]);
  expect(activity).toBeNull();
});

test('many values fall into round bins that lose none', () => {
  const bins = binsOf(Array.from({ length: 200 }, (_, at) => (at - 100) / 100));
  expect(bins[0]).toEqual({ from: -1, to: -0.9, count: 10 });
  expect(bins.map(({ count }) => count)).toEqual(Array(20).fill(10));
});

test('play counts fall into bins that double', () => {
  const bins = binsOf(
    Array.from({ length: 255 }, (_, at) => at + 1),
    'implicit',
  );
  expect(bins).toEqual([1, 2, 4, 8, 16, 32, 64, 128].map((from) => ({ from, to: 2 * from, count: from })));
});

test('activity takes a unit that suits its span, keeps quiet periods and skips rows without a time', () => {
  const months = activityOf('2020-11-30', '2020-11-01', 'never', '2021-04-01');
  expect(months?.unit).toBe('month');
  expect(months?.periods.map(({ count }) => count)).toEqual([2, 0, 0, 0, 0, 1]);
  expect(months?.periods[2].start).toBe(Date.parse('2021-01-01') / 1000);
  expect(activityOf('1965-06-01', '2001-01-01')?.periods).toHaveLength(37);
  expect(activityOf('never')).toBeNull();
});
