import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { fitOn, largestGap, predictAll, predictOne, randomRatings } from '../../../testing/models.ts';
import { datasetOf } from '../../data/assemble.ts';

const [USERS, ITEMS] = [30, 12];
const data = randomRatings(USERS, ITEMS);

/** The ratings 1 to 5 as strengths from 0 to 1. */
const X = Matrix.zeros(USERS, ITEMS);
for (const [row, value] of data.ratings.values.entries()) {
  X.set(data.ratings.users[row], data.ratings.items[row], (value - 1) / 4);
}
const columns = (of: number[]): Matrix => X.subMatrixColumn(of);
const allItems = Array.from({ length: ITEMS }, (_, item) => item);

/** Each item regressed on the others, one at a time, with no use of EASE's closed form. */
function ridgeScores(items: number[], lambda: number): number[] {
  const scores = Matrix.zeros(USERS, ITEMS);
  for (const item of items) {
    const others = columns(items.filter((other) => other !== item));
    const gram = others.transpose().mmul(others).add(Matrix.eye(others.columns).mul(lambda));
    scores.setColumn(item, others.mmul(solve(gram, others.transpose().mmul(columns([item])))));
  }
  return scores.to1DArray();
}

test('ease is a ridge regression of each item on all the others', async () => {
  const model = await fitOn(data, { model: 'ease', lambda: 2 });
  expect(largestGap(predictAll(model, data), ridgeScores(allItems, 2))).toBeLessThan(1e-5);
  expect(model.notes).toBeUndefined();
});

test('ease keeps to the most used items, and says so', async () => {
  const countOf = (item: number): number => data.ratings.items.filter((each) => each === item).length;
  const kept = allItems.toSorted((a, b) => countOf(b) - countOf(a)).slice(0, 7);
  const model = await fitOn(data, { model: 'ease', lambda: 2, maxItems: 7 });
  expect(largestGap(predictAll(model, data), ridgeScores(kept, 2))).toBeLessThan(1e-5);
  expect(model.notes).toEqual([expect.stringContaining('the 7 most used of 12 items')]);
});

test('rp3beta is the product of the two steps’ chances, over popularity', async () => {
  const [alpha, beta] = [0.7, 0.4];
  const chances = (edges: Matrix): Matrix => edges.clone().divColumnVector(edges.sum('row')).pow(alpha);
  const walk = chances(X.transpose())
    .mmul(chances(X))
    .divRowVector(X.sum('column').map((popularity) => popularity ** beta));
  for (const item of allItems) walk.set(item, item, 0);
  const model = await fitOn(data, { model: 'rp3beta', alpha, beta });
  expect(largestGap(predictAll(model, data), X.mmul(walk).to1DArray())).toBeLessThan(1e-5);
});

test('rp3beta keeps each item’s strongest neighbours alone', async () => {
  // From item 0, the walk reaches item 1 through two users and item 2 through one: 2 × ¼ × ½, and ¼ × ½.
  const baskets = [[0, 1], [0, 1], [0, 2], [0]];
  const small = datasetOf(
    baskets.flatMap((items, user) => items.map((item): [number, number, number] => [user, item, 1])),
    'implicit',
  );
  const scores = async (neighbours: number): Promise<number[]> => {
    const model = await fitOn(small, { model: 'rp3beta', alpha: 1, beta: 0, neighbours });
    return [1, 2].map((item) => predictOne(model, 3, item));
  };
  expect(largestGap(await scores(2), [0.25, 0.125])).toBeLessThan(1e-6);
  expect(largestGap(await scores(1), [0.25, 0])).toBeLessThan(1e-6);
});
