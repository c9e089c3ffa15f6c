import { expect, it } from 'vitest';
import { fitOn, largestGap, predictAll, randomRatings, sparseVectorOf } from '../../../testing/models.ts';
import { datasetOf } from '../../data/assemble.ts';
import { createTrainingSet } from '../training-set.ts';

const data = datasetOf([
  [0, 0, 5],
  [0, 1, 3],
  [1, 0, 2],
  [2, 0, 2],
]);

it('predicts the mean, and each item’s mean', async () => {
  const uneven = datasetOf([
    [0, 0, 5],
    [0, 1, 0],
    [1, 0, 4],
  ]);
  expect([...predictAll(await fitOn(uneven, { model: 'mean' }), uneven)]).toEqual([3, 3, 3, 3]);
  expect([...predictAll(await fitOn(uneven, { model: 'item-mean' }), uneven)]).toEqual([4.5, 0, 4.5, 0]);
});

it('ranks by the number of ratings, and predicts no value', async () => {
  const scorer = (await fitOn(data, { model: 'popular' })).foldInUser(sparseVectorOf([[1, 5]]));
  expect([...scorer.scores()]).toEqual([3, 1]);
  expect(scorer.predictions()).toBeNull();
});

it('recovers ratings that are a sum of biases', async () => {
  const { ratings } = randomRatings(20, 15);
  const truth = (user: number, item: number): number => (user % 3) - item / 7;
  const sums = datasetOf(
    [...ratings.users].map((user, row) => [user, ratings.items[row], truth(user, ratings.items[row])]),
  );
  const model = await fitOn(sums, { model: 'bias', damping: 0 });
  const wanted = sums.userIds.flatMap((_, user) => sums.itemIds.map((_, item) => truth(user, item)));
  expect(largestGap(predictAll(model, sums), wanted)).toBeLessThan(1e-3);
  expect(largestGap(model.foldInUser(createTrainingSet(sums).ratingsOf(0)).scores(), wanted.slice(0, 15))).toBeLessThan(
    1e-3,
  );
});
