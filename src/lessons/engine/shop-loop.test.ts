import { expect, test } from 'vitest';
import { simulateShop } from '../../core/data/shop/simulate.ts';
import type { TopLists } from '../../core/models/model.ts';
import { measure } from '../../testing/lessons.ts';
import { lessonExperiment } from '../format/settings.ts';
import { ShopLoop } from './shop-loop.ts';

const shop = simulateShop();
const { userCount } = shop.dataset.ratings;
/** Products 0 to 9, for everyone. */
const FIRST_TEN: TopLists = {
  n: 10,
  items: Int32Array.from({ length: 10 * userCount }, (_, at) => at % 10),
  scores: new Float32Array(),
  lengths: new Int32Array(userCount).fill(10),
};

test.each([0, 0.3, 1])('exploring %d of a list gives that share to other products, and none is sold twice', (share) => {
  const loop = new ShopLoop(shop, shop.dataset, 1);
  const before = loop.log().ratings.values.length;
  const { shown, bought } = loop.play(() => FIRST_TEN, share);
  const tops = shown.filter(([first]) => first < 10).length / userCount;
  expect(Math.abs(1 - tops - share)).toBeLessThan(0.05);
  expect(shown.every((list) => new Set(list).size === 10)).toBe(true);
  expect(loop.log().ratings.values.length).toBe(before + bought.flat().length);
  expect(bought.flat().length).toBeGreaterThan(50);
});

test('an A/B test of a model against itself finds no difference', async () => {
  const experiment = lessonExperiment({
    data: { source: { kind: 'shop' } },
    model: { model: 'popular' },
    loop: { rounds: 1, challenger: { model: 'popular' } },
  });
  const { figures } = await measure('abTest', { experiment, ratings: [] });
  expect(figures.get('offline.challenger')).toBe(figures.get('offline.current'));
  expect(figures.get('online.low')).toBeLessThan(0);
  expect(figures.get('online.high')).toBeGreaterThan(0);
});

test.each([
  [{ loop: {} }, 'needs the source shop'],
  [{ data: { source: { kind: 'shop' } }, loop: { rounds: 31 } }, 'rounds'],
  [{ data: { source: { kind: 'shop' } }, loop: { challenger: { model: 'blend' } } }, 'cannot use the model blend'],
])('%j is refused', (written, message) => expect(() => lessonExperiment(written)).toThrow(message));
