import { expect, test } from 'vitest';
import { datasetOf } from './assemble.ts';
import { prepareDataset } from './prepare.ts';
import { tinyDataset } from './tiny.ts';

test('binary keeps what reaches the threshold, as implicit ones', () => {
  const rows = [
    ['a', 1, 4.1, 10],
    ['a', 2, 4, 20],
    ['b', 2, 1, 30],
    ['c', 3, 5, 40],
  ] as const;
  expect(prepareDataset(datasetOf(rows), { binary: { min: 4.1 } })).toEqual(
    datasetOf(
      [
        ['a', 1, 1, 10],
        ['c', 3, 1, 40],
      ],
      'implicit',
    ),
  );
  expect([...prepareDataset(datasetOf(rows), { binary: {} }).ratings.values]).toEqual([1, 1, 1, 1]);
});

test('both minimums hold at the end, though one removal leads to another', () => {
  const core = [
    ['a', 'x', 1],
    ['a', 'y', 2],
    ['b', 'x', 3],
    ['b', 'y', 4],
  ] as const;
  const chain = [
    ['d', 'y', 5],
    ['d', 'z', 5],
    ['c', 'z', 5],
    ['c', 'w', 5],
  ] as const;
  expect(prepareDataset(datasetOf([...core, ...chain]), { minUserRatings: 2, minItemRatings: 2 })).toEqual(
    datasetOf(core),
  );
});

test('ids sort as numbers once the last that is not one has gone', () => {
  const kept = [
    ['10', 'x', 1],
    ['10', 'y', 2],
    ['9', 'x', 3],
    ['9', 'y', 4],
  ] as const;
  const prepared = prepareDataset(datasetOf([...kept, ['guest', 'x', 5]]), { minUserRatings: 2 });
  expect(prepared.userIds).toEqual(['9', '10']);
  expect([...prepared.ratings.values]).toEqual([3, 4, 1, 2]);
});

test('titles follow their items, and one that lost its ratings moves to the end', () => {
  const { itemIds, catalogue } = prepareDataset(tinyDataset(), { minItemRatings: 4 });
  expect(itemIds).toEqual(['1', '2', '4']);
  expect(catalogue?.map(({ title }) => title)).toEqual(['Alien', 'The Matrix', 'Notting Hill', 'Amélie']);
});

test('a subsample keeps whole users, by their id and the seed alone', () => {
  const crowd = (size: number) =>
    datasetOf(Array.from({ length: 2 * size }, (_, row) => [`u${row >> 1}`, row % 2, 1] as const));
  const sample = (size: number, share: number, seed = 0) => prepareDataset(crowd(size), { subsample: { share, seed } });
  const { userIds, ratings } = sample(2000, 0.25);
  expect(Math.abs(userIds.length - 500)).toBeLessThan(60);
  expect(ratings.values.length).toBe(2 * userIds.length);
  expect(sample(1000, 0.25).userIds).toEqual(userIds.filter((id) => Number(id.slice(1)) < 1000));
  expect(sample(2000, 0.5).userIds).toEqual(expect.arrayContaining(userIds));
  expect(sample(2000, 0.25, 1).userIds).not.toEqual(userIds);
});

test.each([
  [{ binary: { min: 6 } }, /No value is 6 or more/],
  [{ subsample: { share: 1e-6, seed: 0 } }, /keeps no user/],
  [{ minUserRatings: 9 }, /Lower a minimum/],
])('%o leaves nothing, and says so', (options, message) => {
  expect(() => prepareDataset(tinyDataset(), options)).toThrow(message);
});
