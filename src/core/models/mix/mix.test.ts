import { expect, test } from 'vitest';
import { checkerboard, fitOn, indicesTo, largestGap, predictAll, randomRatings } from '../../../testing/models.ts';
import { createTrainingSet } from '../training-set.ts';

test('on ratings a mix is the weighted mean of its parts', async () => {
  const data = randomRatings(20, 15);
  const [bias, knn] = [await fitOn(data, { model: 'bias' }), await fitOn(data, { model: 'item-knn', neighbours: 3 })];
  const [first, second] = [bias, knn].map((model) => predictAll(model, data));
  const mix = await fitOn(data, { model: 'mix', parts: '1 bias + 3 item-knn neighbours=3' });
  const mean = first.map((value, at) => 0.25 * value + 0.75 * second[at]);
  expect(largestGap(predictAll(mix, data), mean)).toBeLessThan(1e-5);
});

test('a short list is the top of the whole sum, although the parts list only their own tops', async () => {
  const data = randomRatings(30, 150, 'implicit');
  const { seen, ratingsOf } = createTrainingSet(data);
  const mix = await fitOn(data, { model: 'mix', parts: '1 svd rank=3 + 1 item-knn + 1 popular' });
  const lists = mix.topN(indicesTo(30), 2, seen);
  const expected = Array.from(indicesTo(30)).flatMap((user) => {
    const unseen = mix
      .scorerOf(user)
      .scores()
      .filter((_, item) => !ratingsOf(user).indices.includes(item));
    return [...unseen.sort().reverse().subarray(0, 2)];
  });
  expect(largestGap(lists.scores, expected)).toBeLessThan(1e-4);
});

test('weights that are not given go to the part that predicts the held-out rows', async () => {
  const { settings } = await fitOn(checkerboard('explicit'), { model: 'mix', parts: 'mean + als rank=2 lambda=0.01' });
  expect(settings.parts).toBe('1 als rank=2 lambda=0.01');
});
