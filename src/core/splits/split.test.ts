import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import recorded from '../../spark/fixtures/recorded.json';
import { labelFolds, labelParts, splitDataset } from '../../testing/splits.ts';
import { datasetOf } from '../data/assemble.ts';
import type { Dataset, Ratings } from '../data/dataset.ts';
import { partitionOf, type SplitSpec } from './registry.ts';

const rowsOf = ({ users, items, values }: Ratings): string[] =>
  Array.from(values, (value, row) => `${users[row]},${items[row]},${value}`);
const labels = (dataset: Dataset, spec: SplitSpec): number[] => [...labelParts(dataset, spec, 0)];
const parts: [number, number, number] = [60, 20, 20];

const datasets = fc
  .array(fc.tuple(fc.nat(12), fc.nat(40), fc.nat(5), fc.nat(30)), { minLength: 80, maxLength: 200 })
  // Repeats under a split by time are in time.test.ts.
  .map((rows): Dataset => ({ ...datasetOf(rows), events: undefined }));
const specs = fc.constantFrom<SplitSpec>(
  { kind: 'random', parts },
  { kind: 'random', parts: [80, 0, 20] },
  { kind: 'time', parts },
  { kind: 'user-time', parts: [70, 30, 0] },
  { kind: 'digit' },
  { kind: 'none' },
);

test('the parts are disjoint and lose nothing', () => {
  const property = fc.property(datasets, specs, fc.integer(), (dataset, spec, seed) => {
    const { train, validation, test } = splitDataset(dataset, spec, seed);
    expect([train.ratings, validation, test].flatMap(rowsOf).sort()).toEqual(rowsOf(dataset.ratings).sort());
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('each row that is not test validates in one fold, and trains in the others', () => {
  const property = fc.property(datasets, specs, (dataset, spec) => {
    const { train, validation, test } = splitDataset(dataset, spec, 3);
    const pool = [train.ratings, validation].flatMap(rowsOf).sort();
    const folds = partitionOf(dataset, spec, 3);
    const each = folds.folds(3).map((fold) => fold());
    expect(each.flatMap((fold) => rowsOf(fold.validation)).sort()).toEqual(pool);
    for (const fold of each) expect([fold.train.ratings, fold.validation].flatMap(rowsOf).sort()).toEqual(pool);
    expect(rowsOf(folds.whole().train.ratings).sort()).toEqual(pool);
    expect(folds.whole().test).toEqual(test);
  });
  fc.assert(property, { seed: 2, numRuns: 30 });
});

test('a random split draws what Spark drew, for any id', () => {
  for (const { seed, user, item, draw, fold } of recorded.hashes) {
    const others = Array.from({ length: 400 }, (_, at): [string, string, number] => [user, `other ${at}`, 1]);
    const dataset = datasetOf([[user, item, 1], ...others]);
    const row = dataset.itemIds.indexOf(item);
    const [train, validation] = [draw / 10_000, 1 / 10_000];
    expect(
      labelParts(dataset, { kind: 'random', parts: [train, validation, 100 - train - validation] }, seed)[row],
    ).toBe(1);
    expect(labelFolds(dataset, 5, seed)[row]).toBe(fold);
  }
});

describe('by time', () => {
  const dataset = datasetOf([
    [1, 1, 3, 50],
    [1, 2, 3, 10],
    [1, 3, 3, 27],
    [1, 4, 3, 27],
    [1, 5, 3, 5],
    [2, 1, 3, 27],
    [2, 2, 3, 99],
    [2, 3, 3, 1],
    [2, 4, 3, 2],
    [3, 1, 3, 88.9],
  ]);

  test('the oldest rows train, and equal times go by user and item', () => {
    expect(labels(dataset, { kind: 'time', parts })).toEqual([1, 0, 0, 0, 0, 1, 2, 0, 0, 2]);
  });

  test('within each user, everyone keeps a training row', () => {
    expect(labels(dataset, { kind: 'user-time', parts })).toEqual([2, 0, 0, 1, 0, 1, 2, 0, 0, 0]);
  });

  test('the last digit of the whole seconds decides', () => {
    expect(labels(dataset, { kind: 'digit' })).toEqual([0, 0, 1, 1, 0, 1, 2, 0, 0, 2]);
  });

  test('data without times, or with some missing, is refused', () => {
    expect(() => labels(datasetOf([[1, 1, 3]]), { kind: 'digit' })).toThrow(/no times/);
    const partial = datasetOf([
      [1, 1, 3, 5],
      [1, 2, 3],
    ]);
    expect(() => labels(partial, { kind: 'time', parts })).toThrow(/missing in 1 row/);
  });
});

test('a test file is joined by id, and its new ids come last', () => {
  const train = datasetOf([
    ['b', 'x', 1],
    ['c', 'y', 2],
  ]);
  const other = datasetOf([
    ['a', 'y', 3],
    ['c', 'w', 4],
    ['c', 'x', 5],
  ]);
  const split = splitDataset(train, { kind: 'file', test: 'other.csv' }, 0, other);
  expect(split.train).toBe(train);
  expect(rowsOf(split.test)).toEqual(['1,0,5', '1,2,4', '2,1,3']);
});

test('a split that leaves training or a fold empty is refused', () => {
  const one = datasetOf([[1, 1, 3, 9]]);
  expect(() => splitDataset(one, { kind: 'digit' }, 0)).toThrow(/nothing to train on/);
  expect(() => partitionOf(one, { kind: 'none' }, 0).folds(2)).toThrow(/cannot fill 2 folds/);
});
