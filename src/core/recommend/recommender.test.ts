import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { camps, importText } from '../../testing/film-club.ts';
import { trainOn } from '../../testing/newcomers.ts';
import type { Dataset } from '../data/dataset.ts';
import { tinyDataset } from '../data/tiny.ts';
import type { ModelName } from '../models/registry.ts';
import { type Answer, answerOf, isAnswer, ratingsAsCsv, type Verdict } from './answers.ts';
import { factsOf } from './facts.ts';
import { type List, type ListOptions, listFor, starScale } from './list.ts';
import { Recommender } from './recommender.ts';
import { withPerson } from './retrain.ts';
import { usualScale, wholeSteps } from './scale.ts';
import { allLists, findUser, listForUser } from './users.ts';

const recommenderOf = async (data: Dataset, model: ModelName): Promise<Recommender> =>
  new Recommender(await trainOn(data, { model }));

const say = (recommender: Recommender, item: number, said: number | Verdict): Answer =>
  answerOf(
    recommender.appraise(null, [item])[0],
    typeof said === 'number' ? { kind: 'rated', value: said, scale: starScale(recommender.trained) } : said,
  );

function catalogued(): Dataset {
  const data = camps();
  const genres = (item: number): string[] => [item % 2 ? 'Odd' : 'Even'];
  const catalogue = data.itemIds.map((id, item) => ({
    id,
    title: `Film ${id}`,
    year: 1950 + item,
    genres: genres(item),
  }));
  return { ...data, catalogue };
}

describe.each<ModelName>(['blend', 'als', 'biased', 'implicit', 'item-knn'])('the list of %s', (model) => {
  let recommender: Recommender;
  let answers: Answer[];
  beforeAll(async () => {
    recommender = await recommenderOf(catalogued(), model);
    answers = [5, 4, 5, 5, 4, 5, 4, 5].map((stars, item) => say(recommender, item, stars));
    answers.push(
      say(recommender, 25, 1),
      say(recommender, 10, { kind: 'dismissed' }),
      say(recommender, 11, { kind: 'unseen' }),
    );
  });

  it('holds nothing rated or dismissed, is never padded, and is in the order of the score', () => {
    const { items, popular } = recommender.list(recommender.foldIn(answers), { top: 100 });
    const listed = items.map(({ item }) => item);
    expect(popular).toBe(false);
    expect(listed.filter((item) => item < 8 || item === 10 || item === 25)).toEqual([]);
    expect(listed).toContain(11);
    expect(new Set(listed).size).toBe(listed.length);
    expect(items.map(({ score }) => score)).toEqual(items.map(({ score }) => score).sort((a, b) => b - a));
  });

  it('has reasons that add up to the score', () => {
    const me = recommender.foldIn(answers);
    for (const { item, score } of recommender.list(me, { top: 10 }).items) {
      const { reasons } = recommender.detail(me, item);
      if (!reasons) throw new Error('A listed item has no reasons.');
      expect(reasons.terms.length).toBeGreaterThan(0);
      expect(reasons.terms.reduce((sum, { amount }) => sum + amount, reasons.base + reasons.rest.amount)).toBeCloseTo(
        score,
        4,
      );
    }
  });

  it('is the same for a user alone and among all users', async () => {
    const { value: block } = await allLists(recommender.trained, { top: 5 }).next();
    const ids = (list: { items: { id: string }[] }): string[] => list.items.map(({ id }) => id);
    expect(block).toHaveLength(150);
    expect(ids(block[7])).toEqual(ids(listForUser(recommender.trained, 7, { top: 5 })));
  });

  it.each<Partial<ListOptions>>([
    { genre: 'Odd', fromYear: 1990 },
    { exclude: [0, 1, 2], minCount: 40 },
    { obscurity: 1 },
  ])('obeys %j for all users, before the top is cut', async (rules) => {
    const { trained } = recommender;
    const options = { top: 3, ...rules };
    const { value: block } = await allLists(trained, options).next();
    const shown = ({ items }: List) => items.map(({ id, stars }) => [id, stars?.toFixed(2)]);
    const users = [0, 1, 2, 70, 149];
    expect(users.map((user) => shown(block[user]))).toEqual(
      users.map((user) => shown(listForUser(trained, user, options))),
    );
    expect(block[0].items).toHaveLength(3);
  });
});

describe('under the blend', () => {
  let recommender: Recommender;
  beforeAll(async () => {
    recommender = await recommenderOf(catalogued(), 'blend');
  });
  const listOf = (answers: Answer[], options: Partial<ListOptions> = {}): ReturnType<Recommender['list']> =>
    recommender.list(recommender.foldIn(answers), { top: 10, ...options });

  it('no ratings give the most rated items, labelled as the popular list', () => {
    const { popular, items } = listOf([say(recommender, 0, { kind: 'unseen' })]);
    expect(popular).toBe(true);
    expect(items.map(({ count }) => count)).toEqual(
      [...recommender.trained.itemCounts].sort((a, b) => b - a).slice(0, 10),
    );
  });

  it('nothing is left to list or ask once everything is answered', () => {
    const me = recommender.foldIn(recommender.trained.data.itemIds.map((_, item) => say(recommender, item, 4)));
    expect(recommender.list(me, { top: 10 }).items).toEqual([]);
    expect([recommender.question(me, 'adaptive'), recommender.question(me, 'classic')]).toEqual([null, null]);
  });

  it('filters narrow the list, and the slider moves it from familiar to obscure', () => {
    const answers = [say(recommender, 0, 5)];
    const years = listOf(answers, { genre: 'Odd', fromYear: 1960, toYear: 1965 }).items.map(({ year }) => year);
    expect(years.sort()).toEqual([1961, 1963, 1965]);
    const counts = (options: Partial<ListOptions>): number[] =>
      listOf(answers, options).items.map(({ count }) => count);
    expect(Math.min(...counts({ minCount: 42 }))).toBeGreaterThanOrEqual(42);
    expect(Math.min(...counts({ obscurity: -1 }))).toBeGreaterThan(Math.max(...counts({ obscurity: 1 })));
    expect(counts({ obscurity: 1 })).toHaveLength(10);
  });

  it('"because" names what was liked, and says so when only a low rating helps', () => {
    expect(listOf([say(recommender, 0, 5), say(recommender, 25, 1)]).items[0].because).toEqual({
      titles: ['Film 0'],
      liked: true,
    });
    const reasons = listOf([say(recommender, 25, 1)], { top: 60 }).items.flatMap(({ because }) => because ?? []);
    expect(reasons.length).toBeGreaterThan(0);
    for (const because of reasons) expect(because).toEqual({ titles: ['Film 25'], liked: false });
  });

  it('the classic cards are the 50 most rated, in a shuffled order', () => {
    const answers: Answer[] = [];
    const counts = Array.from({ length: 50 }, () => {
      const { item = 0, count } = recommender.question(recommender.foldIn(answers), 'classic') ?? {};
      answers.push(say(recommender, item, { kind: 'unseen' }));
      return count ?? 0;
    });
    const most = [...recommender.trained.itemCounts].sort((a, b) => b - a).slice(0, 50);
    expect(counts).not.toEqual(most);
    expect(counts.sort((a, b) => b - a)).toEqual(most);
  });

  it('stars are shown within the scale and ranked on the raw score', () => {
    const raw = new Float32Array(60).fill(3);
    raw.set([5.5, 7.4, -1.4]);
    const scorer = { scores: () => raw, predictions: () => raw, explain: () => ({ base: 0, terms: [] }) };
    const shown = (stars: ListOptions['stars']): unknown[] =>
      listFor(recommender.trained, scorer, { top: 3, stars }).items.map(({ item, stars }) => [item, stars?.toFixed(2)]);
    expect(shown('clip')).toEqual([
      [1, '5.00'],
      [0, '5.00'],
      [3, '3.00'],
    ]);
    expect(shown('rescale')).toEqual([
      [1, '5.00'],
      [0, '4.14'],
      [3, '3.00'],
    ]);
  });
});

it('a model that was retrained with me explains by the ratings that it was given', async () => {
  const before = await recommenderOf(catalogued(), 'blend');
  const answers = [0, 1, 2].map((item) => say(before, item, 5));
  const { dataset, user } = withPerson(before.trained.data, before.foldIn(answers).ratings);
  const after = await recommenderOf(dataset, 'blend');
  for (const left of [answers.slice(1), []]) {
    const me = after.foldIn(left, user);
    const [first] = after.list(me, { top: 1 }).items;
    expect(first.because?.liked).toBe(true);
    expect(after.detail(me, first.item).reasons?.terms.map(({ value }) => value)).toEqual([5, 5, 5]);
  }
});

it('the third card is recent, and so is every fourth for someone who knows such films', async () => {
  const recommender = await recommenderOf(catalogued(), 'als');
  const answers: Answer[] = [];
  const years = Array.from({ length: 7 }, () => {
    const { item = 0, year = 0 } = recommender.question(recommender.foldIn(answers), 'adaptive') ?? {};
    answers.push(say(recommender, item, 4));
    return year;
  });
  expect(Math.min(years[2], years[6])).toBeGreaterThanOrEqual(2005);
});

it('a user is found however their number is written', async () => {
  const { trained } = await recommenderOf(camps(), 'popular');
  expect(['17', '17.0', ' 17 '].map((id) => trained.data.userIds[findUser(trained, id)])).toEqual(['17', '17', '17']);
});

describe('the scale to rate on', () => {
  it('is five whole stars where nobody gave under two, and ratings stored on the narrow one keep their value', async () => {
    const recommender = await recommenderOf(
      camps((stars) => Math.max(2, stars)),
      'popular',
    );
    const { scale } = factsOf(recommender);
    expect(scale).toEqual({ min: 1, max: 5 });
    const answers = [say(recommender, 0, 3), say(recommender, 1, { kind: 'rated', value: 1, scale })];
    expect([...recommender.foldIn(answers).ratings.values]).toEqual([3, 1]);
  });

  it.each([
    [1.5, 4.5, null],
    [3, 10, null],
    [-10, 10, null],
    [2, 7, [1, 2, 3, 4, 5, 6, 7]],
    [1, 4, [1, 2, 3, 4]],
  ])('from %d to %d has the buttons %j', (min, max, steps) => {
    expect(wholeSteps(usualScale({ min, max }))).toEqual(steps);
  });
});

describe('version 1 of my answers', () => {
  const fixture = (name: string): string => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
  const stored: Answer[] = JSON.parse(fixture('answers-v1.json'));

  it('opens against its own catalogue, and not against another with the same ids', async () => {
    const me = (await recommenderOf(tinyDataset(), 'als')).foldIn(stored.filter(isAnswer));
    expect([[...me.ratings.indices], [...me.ratings.values], me.unseen, me.dismissed]).toEqual([
      [0, 2],
      [4.5, 2],
      [1],
      [3],
    ]);
    expect((await recommenderOf(catalogued(), 'popular')).foldIn(stored).answers).toEqual([]);
  });

  it('is told from a damaged record', () => {
    const damaged = [
      null,
      'x',
      { ...stored[0], value: 'five' },
      { ...stored[0], scale: {} },
      { ...stored[2], genres: null },
    ];
    expect(damaged.filter(isAnswer)).toEqual([]);
  });

  it('is exported as the same file, which reads back', async () => {
    const csv = fixture('my-ratings-v1.csv');
    expect(
      ratingsAsCsv(
        'Ada',
        stored.filter((answer) => answer.kind === 'rated'),
      ),
    ).toBe(csv);
    const { people } = await importText(csv, await trainOn(tinyDataset(), { model: 'popular' }));
    expect(people).toEqual([
      {
        user: 'Ada',
        ratings: new Map([
          [0, 4.5],
          [2, 2],
        ]),
      },
    ]);
  });
});
