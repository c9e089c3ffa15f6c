import { beforeAll, describe, expect, it } from 'vitest';
import { camps } from '../../../testing/film-club.ts';
import { loadSample } from '../../../testing/load.ts';
import { trainOn } from '../../../testing/newcomers.ts';
import { datasetOf } from '../../data/assemble.ts';
import { type Dataset, meanOf } from '../../data/dataset.ts';
import { tinyDataset } from '../../data/tiny.ts';
import { cardOf, listForNewcomer, type Recommendation } from '../../recommend/list.ts';
import { createMatcher } from '../../recommend/match.ts';
import { sparseVectorOf } from '../../recommend/sparse-vector.ts';
import { allLists } from '../../recommend/users.ts';
import type { TrainedModel } from '../model.ts';
import { readModel, writeModel } from '../model-file.ts';

const blendOf = (data: Dataset): Promise<TrainedModel> => trainOn(data, { model: 'blend' });
const listOf = (trained: TrainedModel, ratings: [number, number][], top = 10): Recommendation[] =>
  listForNewcomer(trained, sparseVectorOf(ratings), { top }).items;

describe('on the built-in films', () => {
  const ANIMATIONS = ['Toy Story', 'The Lion King', 'Aladdin', 'Finding Nemo', 'Monsters, Inc.'];
  const HORRORS = [
    'The Shining',
    'The Exorcist',
    'Halloween',
    'A Nightmare on Elm Street',
    'The Texas Chainsaw Massacre',
  ];
  let films: TrainedModel;
  let itemOf: (title: string) => number;
  beforeAll(async () => {
    films = await blendOf(await loadSample());
    const { byTitle } = createMatcher(films);
    itemOf = (title) => byTitle(title) ?? expect.unreachable(`${title} is not in the sample.`);
  });
  const loving = (titles: string[]): [number, number][] => titles.map((title) => [itemOf(title), 5]);
  const having = (list: { genres: string[] }[], ...names: string[]): number =>
    list.filter(({ genres }) => names.some((name) => genres.includes(name))).length;

  it('gives lovers of animation and of horror lists that match them', () => {
    const [child, ghoul] = [ANIMATIONS, HORRORS].map((titles) => listOf(films, loving(titles)));
    expect(having(child, 'Animation', 'Children')).toBeGreaterThanOrEqual(6);
    expect(having(ghoul, 'Horror')).toBeGreaterThanOrEqual(6);
    expect(child.filter(({ id }) => ghoul.some((other) => other.id === id)).length).toBeLessThanOrEqual(2);
  });

  it('tells them apart without a catalogue too', async () => {
    const bare = await blendOf({ ...films.data, catalogue: null });
    const [child, ghoul] = [ANIMATIONS, HORRORS].map((titles) =>
      listOf(bare, loving(titles)).map(({ item }) => cardOf(films, item)),
    );
    expect(having(child, 'Animation', 'Children')).toBeGreaterThanOrEqual(5);
    expect(having(ghoul, 'Horror')).toBeGreaterThanOrEqual(5);
    expect(child.filter(({ id }) => ghoul.some((other) => other.id === id)).length).toBeLessThanOrEqual(2);
  });

  it.each([
    ['Toy Story', ['Toy Story 2', "A Bug's Life", 'Monsters, Inc.']],
    [
      'Star Wars: Episode IV - A New Hope',
      ['Star Wars: Episode V - The Empire Strikes Back', 'Star Wars: Episode VI - Return of the Jedi'],
    ],
    ['The Godfather', ['The Godfather: Part II', 'Goodfellas']],
    ['Halloween', ['A Nightmare on Elm Street', 'Carrie']],
  ])('moves films like %s down when its 5 becomes a 1', (title, similar) => {
    const others = loving(['Forrest Gump', 'Fargo', 'Titanic', 'Memento']);
    const [before, after] = [5, 1].map((stars) =>
      listOf(films, [...others, [itemOf(title), stars]], 10_000).map(({ item }) => item),
    );
    for (const item of similar.map(itemOf)) expect(after.indexOf(item)).toBeGreaterThan(before.indexOf(item));
  });

  it('explains a score by real terms: what is left over does not depend on the ratings', () => {
    const item = itemOf('Alien');
    const [first, second] = [ANIMATIONS, HORRORS].map((titles) =>
      films.model.foldInUser(sparseVectorOf(loving(titles))).explain(item),
    );
    expect(first.base).toBeCloseTo(second.base, 4);
    expect(meanOf(second.terms.map(({ amount }) => amount))).toBeGreaterThan(
      meanOf(first.terms.map(({ amount }) => amount)),
    );
  });

  it('puts a film with one rating on nobody’s list, where plain ALS does', async () => {
    const lone = (list: Recommendation[]): number => list.filter(({ count }) => count === 1).length;
    for await (const block of allLists(films, { top: 10 })) expect(lone(block.flatMap(({ items }) => items))).toBe(0);
    const tutorial = await trainOn(films.data, { model: 'als' });
    expect(lone(listOf(tutorial, loving(ANIMATIONS)))).toBeGreaterThan(0);
  });
});

it.each<[string, Dataset, like: number, dislike: number]>([
  ['stars', camps(), 5, 1],
  ['-10 to 10', camps((stars) => 5 * stars - 15), 10, -10],
  ['0 to 100', camps((stars) => 25 * stars - 25), 100, 0],
  ['0 or 1', camps((stars) => Number(stars > 3)), 1, 0],
  ['values that are all 1', camps((stars) => (stars > 3 ? 1 : null)), 1, -1],
  ['play counts', camps((stars) => (stars > 3 ? 10 ** stars : 1), 'implicit'), 10_000, -10_000],
])('follows likes and avoids dislikes on %s', async (_, data, like, dislike) => {
  const trained = await blendOf(data);
  const campsOf = (ratings: [number, number][]): number[] => [
    ...new Set(listOf(trained, ratings).map(({ item }) => Math.floor(item / 20))),
  ];
  expect(
    campsOf([
      [20, like],
      [21, like],
      [22, like],
    ]),
  ).toEqual([1]);
  expect(
    campsOf([
      [20, dislike],
      [21, dislike],
      [22, dislike],
    ]),
  ).not.toContain(1);
});

it.each([
  ['five people', tinyDataset()],
  [
    'one person',
    datasetOf([
      [1, 1, 5],
      [1, 2, 3],
    ]),
  ],
  [
    'people with one rating each',
    datasetOf(Array.from({ length: 40 }, (_, user) => [user, user % 7, 1 + (user % 5)] as const)),
  ],
])('gives a finite list on %s', async (_, data) => {
  const scores = listOf(await blendOf(data), [[0, 5]]).map(({ score }) => score);
  expect(scores.filter(Number.isFinite)).toHaveLength(data.ratings.itemCount - 1);
});

it('is the same from the same seed, and from its file', async () => {
  const [first, second] = [await blendOf(camps()), await blendOf(camps())];
  const file = await writeModel(first);
  expect((await writeModel(second)).id).toBe(file.id);
  expect(listOf(await readModel(file.blob), [[3, 4]])).toEqual(listOf(first, [[3, 4]]));
});
