import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { type Dataset, meanOf } from './dataset.ts';
import { type GeneratedSource, generateDataset } from './generate.ts';

const generate = (change: Partial<GeneratedSource>) =>
  generateDataset({
    kind: 'generated',
    users: 60,
    items: 40,
    rank: 5,
    noise: 0,
    density: 1,
    mean: 0,
    seed: 1,
    ...change,
  });

const rankOf = ({ ratings }: Dataset) =>
  new SingularValueDecomposition(
    Matrix.from1DArray(ratings.userCount, ratings.itemCount, [...ratings.values]),
  ).diagonal.filter((value) => value > 1e-3).length;

test('without noise the matrix has the true rank, and one more with an offset', async () => {
  expect(rankOf(await generate({}))).toBe(5);
  expect(rankOf(await generate({ mean: 3 }))).toBe(6);
});

test('the signal has mean 0 and variance 1, and the noise has the stated size', async () => {
  const size = { users: 1000, items: 1000, density: 0.05 };
  const clean = (await generate(size)).ratings.values;
  const noisy = (await generate({ ...size, noise: 0.3 })).ratings.values;
  expect(Math.abs(clean.length - 50_000)).toBeLessThan(1000);
  expect(meanOf(clean)).toBeCloseTo(0, 1);
  expect(meanOf(clean.map((value) => value * value))).toBeCloseTo(1, 1);
  expect(Math.sqrt(meanOf(noisy.map((value, row) => (value - clean[row]) ** 2)))).toBeCloseTo(0.3, 2);
});

test('a seed gives the same ratings, and another seed gives others', async () => {
  expect(await generate({ density: 0.3 })).toEqual(await generate({ density: 0.3 }));
  expect((await generate({ seed: 2 })).ratings.values).not.toEqual((await generate({})).ratings.values);
});

test('a very sparse matrix has sorted rows, and no user or item without one', async () => {
  const { ratings, userIds, itemIds } = await generate({ users: 100_000, items: 100_000, density: 1e-7 });
  const cells = Array.from(ratings.users, (user, row) => user * ratings.itemCount + ratings.items[row]);
  expect(cells).toEqual([...new Set(cells)].sort((a, b) => a - b));
  expect([new Set(ratings.users).size, new Set(ratings.items).size]).toEqual([userIds.length, itemIds.length]);
});

test.each([
  [{ users: 1e6, items: 1e6 }, /stops at 100,000,000/],
  [{ density: 1e-12 }, /leaves no ratings/],
  [{ mean: 1e300 }, /too large/],
])('%o is refused', (change, message) => expect(generate(change)).rejects.toThrow(message));
