import { describe, expect, it } from 'vitest';
import { fitOn, largestGap, predictAll, randomRatings } from '../../../testing/models.ts';
import type { Dataset } from '../../data/dataset.ts';
import { createTrainingSet } from '../training-set.ts';
import { SIMILARITY_EPSILON } from './neighbourhood.ts';
import { thinned } from './similarity.ts';

const [USERS, ITEMS] = [24, 18];
const NEIGHBOURS = 3;
const SHRINKAGE = 4;

/** Users by items, NaN where there is no rating. */
function gridOf({ ratings }: Dataset, entry: (value: number, user: number, item: number) => number): number[][] {
  const grid = Array.from({ length: USERS }, () => new Array<number>(ITEMS).fill(Number.NaN));
  ratings.values.forEach((value, row) => {
    const [user, item] = [ratings.users[row], ratings.items[row]];
    grid[user][item] = entry(value, user, item);
  });
  return grid;
}

const flip = (grid: number[][]): number[][] => grid[0].map((_, column) => grid.map((row) => row[column]));
const total = (values: number[]): number => values.reduce((sum, value) => sum + (value || 0), 0);

/** The definitions, written out on a dense grid whose rows are compared with each other. */
function byDefinition(grid: number[][], ratings: boolean): number[][] {
  return grid.map((row, self) => {
    const similarities = grid.map((other) => {
      const shared = [...row.keys()].filter((at) => !Number.isNaN(row[at] * other[at]));
      const length = (of: number[]): number =>
        Math.sqrt(total((ratings ? shared.map((at) => of[at]) : of).map((v) => v * v)));
      const count = shared.length - Number(ratings);
      return (
        ((total(shared.map((at) => row[at] * other[at])) / (length(row) * length(other))) * count) / (count + SHRINKAGE)
      );
    });
    const ranked = [...grid.keys()]
      .filter((other) => other !== self && similarities[other] > 0)
      .sort((a, b) => similarities[b] - similarities[a]);
    return row.map((_, column) => {
      const asked = ranked.filter((other) => !ratings || !Number.isNaN(grid[other][column])).slice(0, NEIGHBOURS);
      const sum = total(asked.map((other) => similarities[other] * grid[other][column]));
      return ratings ? sum / (total(asked.map((other) => similarities[other])) + SIMILARITY_EPSILON) : sum;
    });
  });
}

describe.each(['user-knn', 'item-knn'] as const)('%s', (name) => {
  const settings = { model: name, neighbours: NEIGHBOURS, shrinkage: SHRINKAGE };
  const expected = (grid: number[][], ratings: boolean): number[] =>
    (name === 'user-knn' ? byDefinition(grid, ratings) : flip(byDefinition(flip(grid), ratings))).flat();

  it('adds the nearest raters’ residuals to the biases', async () => {
    const data = randomRatings(USERS, ITEMS);
    const baseline = predictAll(await fitOn(data, { model: 'bias' }), data);
    const residuals = gridOf(data, (value, user, item) => value - baseline[user * ITEMS + item]);
    const wanted = expected(residuals, true).map((extra, at) => baseline[at] + extra);
    const model = await fitOn(data, settings);
    expect(largestGap(predictAll(model, data), wanted)).toBeLessThan(1e-4);
    expect(largestGap(model.scorerOf(1).scores(), wanted.slice(ITEMS, 2 * ITEMS))).toBeLessThan(1e-4);
    expect(model.scorerOf(1).explain(5).base).toBeCloseTo(baseline[ITEMS + 5], 4);
  });

  it.each(['explicit', 'implicit'] as const)('lists for everyone what it scores for one, on %s data', async (kind) => {
    const data = randomRatings(60, 50, kind);
    const model = await fitOn(data, settings);
    const users = Int32Array.from(data.userIds.keys());
    const { scores, lengths } = model.topN(users, 50, { offsets: new Int32Array(61), items: new Int32Array() });
    for (const user of users) {
      const wanted = model.scorerOf(user).scores().filter(Number.isFinite).sort().reverse();
      expect(largestGap(scores.subarray(50 * user, 50 * user + lengths[user]), wanted)).toBeLessThan(1e-5);
    }
  });

  it('sums the nearest neighbours’ strengths on interactions', async () => {
    const data = randomRatings(USERS, ITEMS, 'implicit');
    const model = await fitOn(data, settings);
    expect(largestGap(predictAll(model, data), expected(gridOf(data, Math.log1p), false))).toBeLessThan(1e-4);
    expect(model.foldInUser(createTrainingSet(data).ratingsOf(1)).explain(5).base).toBeCloseTo(0, 4);
  });
});

it('compares an even sample of the items of a user who has too many', () => {
  const columns = Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 1, 2);
  const kept = thinned({ offsets: Int32Array.of(0, 9, 9, 11), columns, values: Float32Array.from(columns) }, 3);
  expect([kept.offsets, kept.columns, kept.values].map((part) => part.join(' '))).toEqual([
    '0 3 3 5',
    '2 5 8 1 2',
    '2 5 8 1 2',
  ]);
});
