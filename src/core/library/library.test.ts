import { describe, expect, test } from 'vitest';
import { checkerboard, fitOn, largestGap, sparseVectorOf } from '../../testing/models.ts';
import { smallShop } from '../../testing/small-shop.ts';
import { countEach } from '../data/dataset.ts';
import { evaluate, loadModel, readRatings, sweep, train } from '../index.ts';
import { readModel, writeModel } from '../models/model-file.ts';
import { MODEL_NAMES, MODELS } from '../models/settings.ts';
import { withoutHistories } from '../models/without-histories.ts';
import { allSimilar, knowsSimilarity, similarTo } from '../recommend/similar.ts';

const shop = smallShop();
const ratings = await readRatings(new Blob([shop.orders]), { items: new Blob([shop.products]) });
const model = await train(ratings, { rank: 2 });
const numbers = (list: { id: string }[]) => list.map(({ id }) => Number(id.slice(1)));
const bought = shop.rows.filter(({ user }) => user === 'customer-0').map(({ item }) => item);

test('rows, and the same rows as a file, give the same model', async () => {
  const fromRows = await readRatings(shop.rows, { feedback: 'implicit' });
  expect(fromRows).toEqual({ ratings: shop.rows.length, users: 80, items: 40, feedback: 'implicit', warnings: [] });
  expect((await train(fromRows, { rank: 2 })).predict('customer-0', 'P2')).toBe(model.predict('customer-0', 'P2'));
});

test('rows may have numbers for ids, Dates for times, and no value', async () => {
  const rows = shop.rows.map((_, at) => ({
    user: at % 30,
    item: Math.floor(at / 30),
    time: new Date(Date.UTC(2024, 0, 1, at)),
  }));
  const { counts } = await evaluate(await readRatings(rows), { model: 'popular', split: 'time:50,0,50' });
  expect(counts.train).toBe(Math.floor(rows.length / 2));
});

describe('rules', () => {
  test('a list holds what the customer’s kind buys, and nothing that they have', () => {
    const list = model.recommend('customer-0', { top: 5 });
    expect(numbers(list).map((item) => item % 2)).toEqual([0, 0, 0, 0, 0]);
    expect(list.filter(({ id }) => bought.includes(id))).toEqual([]);
    expect(model.recommend('customer-0', { top: 40, seen: 'allow' })).toHaveLength(40);
  });

  test.each([
    [{ where: 'stock>0' }, (item: number) => item % 4 > 0],
    [{ where: ['Department=toys', 'price<=£20'] }, (item: number) => item % 2 === 1 && item < 20],
    [{ where: 'stock!=1|2' }, (item: number) => item % 4 === 0 || item % 4 === 3],
    [{ only: ['P1', 'P3', 'P5', 'P7', 'gone'] }, (item: number) => [1, 3, 5, 7].includes(item)],
    [{ exclude: 'P2' }, (item: number) => item !== 2],
  ])('%j applies before the top is cut', (rules, passes) => {
    const whole = numbers(model.recommend('customer-0', { top: 40 }));
    expect(numbers(model.recommend('customer-0', { top: 4, ...rules }))).toEqual(whole.filter(passes).slice(0, 4));
    const like = numbers(model.similar('P0', { top: 40 }));
    expect(numbers(model.similar('P0', { top: 4, ...rules }))).toEqual(like.filter(passes).slice(0, 4));
  });

  test('an unknown user is an error, or gets the most bought items, labelled', () => {
    expect(() => model.recommend('stranger')).toThrow('no user "stranger"');
    const [first] = model.recommend('stranger', { unknown: 'popular' });
    const counts = shop.rows.map(({ item }) => shop.rows.filter((row) => row.item === item).length);
    expect(first).toMatchObject({ popular: true, count: Math.max(...counts) });
  });

  test('a basket gets what goes with it', () => {
    const list = numbers(model.recommendFor([{ item: 'P1' }, { item: 'P3', value: 2 }], { top: 18 }));
    expect(list.toSorted((a, b) => a - b)).toEqual(Array.from({ length: 18 }, (_, at) => 5 + 2 * at));
  });
});

test.each<[string, () => unknown]>([
  ['no option named "rnak"', () => train(ratings, { rnak: 3 } as object)],
  ['no option named "split"', () => train(ratings, { split: 'none' } as object)],
  ['Rank must be', () => train(ratings, { rank: 0 })],
  ['no split "weekly"', () => evaluate(ratings, { split: 'weekly' })],
  ['not ratings from readRatings', () => train(shop.rows as never)],
  ['Node only', () => readRatings('orders.csv')],
  ['Row 0 has no user', () => readRatings([{ customer: 1 }] as never)],
  ['no setting named "seperator"', () => readRatings(shop.rows, { seperator: ',' } as object)],
  ['no column "colour". It has', () => model.similar('P0', { where: 'colour=red' })],
  ['"top" must be', () => model.similar('P0', { top: 0 })],
  ['not a Latent Lab model', () => loadModel(new Uint8Array(40))],
])('bad input is refused: %s', async (message, call) => {
  await expect(async () => call()).rejects.toThrow(message);
});

test('a long call reports its progress, and stops when it is aborted', async () => {
  const controller = new AbortController();
  const labels: string[] = [];
  const onProgress = ({ label }: { label: string }) => labels.push(label) === 3 && controller.abort();
  await expect(sweep(ratings, { rank: '1..8', signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: 'AbortError',
  });
  expect(labels).toHaveLength(3);
});

test('a saved model gives the same lists, and without histories names no customer', async () => {
  const [full, bare] = [await model.save(), await model.save({ histories: false })];
  expect((await loadModel(full)).recommend('customer-0')).toEqual(model.recommend('customer-0'));
  expect([full, bare].map((bytes) => new TextDecoder().decode(bytes).includes('customer-'))).toEqual([true, false]);
  const handed = await loadModel(bare);
  expect(handed.similar('P0')).toEqual(model.similar('P0'));
  expect(handed.recommendFor([{ item: 'P1', value: 1 }])).toEqual(model.recommendFor([{ item: 'P1', value: 1 }]));
});

const CASES = MODEL_NAMES.flatMap((name) => MODELS[name].suits.map((feedback) => ({ name, feedback })));

describe.each(CASES)('$name on $feedback data', async ({ name, feedback }) => {
  // A number of users that no other size of the model is a multiple of.
  const data = checkerboard(feedback, 61);
  const itemCounts = countEach(data.ratings.items, data.ratings.itemCount);
  const fitted = await fitOn(data, { model: name, ...('rank' in MODELS[name].params && { rank: 2 }) }).catch(
    (error) => {
      if (MODELS[name].appliesTo) return null;
      throw error;
    },
  );
  if (!fitted) return;
  const trained = { model: fitted, data, itemCounts };

  if (MODELS[name].servesWithoutUsers) {
    test('serves a newcomer as before without its users, and keeps nothing for each of them', async () => {
      const bare = await readModel((await writeModel(await withoutHistories(trained))).blob);
      const newcomer = sparseVectorOf([
        [1, 5],
        [2, 1],
        [3, 5],
      ]);
      expect(bare.model.foldInUser(newcomer).scores()).toEqual(fitted.foldInUser(newcomer).scores());
      const perUser = Object.entries(bare.model.state().arrays).filter(
        ([key, { length }]) => length > 0 && length % 61 === 0 && !/lists|weights/.test(key),
      );
      expect([bare.data.userIds, bare.data.ratings.values.length, perUser]).toEqual([[], 0, []]);
    });
  } else {
    test('refuses to leave its users behind', () =>
      expect(withoutHistories(trained)).rejects.toThrow('cannot be saved without them'));
  }

  if (knowsSimilarity(trained) && (name !== 'implicit' || feedback === 'implicit')) {
    test('finds an item’s own kind most alike, for one item and for all', async () => {
      const one = similarTo(trained, 5, { top: 3 });
      expect(one.items.map(({ id }) => id !== '5' && Number(id) % 2)).toEqual([1, 1, 1]);
      const { value: all } = await allSimilar(trained, { top: 3 }).next();
      const scoresOf = (list: typeof one) => list.items.map(({ score }) => score);
      expect(largestGap(scoresOf(all[5]), scoresOf(one))).toBeLessThan(1e-5);
    });
  }
});
