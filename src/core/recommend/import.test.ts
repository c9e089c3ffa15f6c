import { strToU8, zipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { camps, filmClub, HOSTILE_TITLES, importText } from '../../testing/film-club.ts';
import { loadSample } from '../../testing/load.ts';
import { trainOn } from '../../testing/newcomers.ts';
import { itemOf } from '../data/dataset.ts';
import { readTable } from '../data/read/small-table.ts';
import type { TrainedModel } from '../models/model.ts';
import { answerOf, type Rating, ratingsAsCsv, savedAsCsv } from './answers.ts';
import type { Imported } from './import.ts';
import { createNearMatcher } from './near-match.ts';
import { isOnePersonsList } from './own-ratings.ts';
import { fullTitle, shortTitle } from './titles.ts';

let films: TrainedModel;
beforeAll(async () => {
  films = await trainOn(filmClub(), { model: 'popular' });
});

const byId = ({ people }: Imported, { data } = films, person = 0): Record<string, number> =>
  Object.fromEntries(Array.from(people[person].ratings, ([item, value]) => [data.itemIds[item], value]));

const LETTERBOXD = `Date,Name,Year,Letterboxd URI,Rating
2024-01-02,Amélie,2001,https://boxd.it/a,4.5
2024-01-02,Se7en,1995,https://boxd.it/b,0.5
2024-01-03,Dune,2021,https://boxd.it/c,4
2024-01-03,"The Good, the Bad and the Ugly",1967,https://boxd.it/d,5
2024-01-04,The Empire Strikes Back,1980,https://boxd.it/e,3
2024-01-04,1917,2019,https://boxd.it/f,3.5
2024-01-05,Alien,2031,https://boxd.it/g,2
2024-01-05,Léon,1994,https://boxd.it/h,
`;

describe('a Letterboxd export', () => {
  it('is matched by title and year, and the rest is listed with line and cause', async () => {
    const imported = await importText(LETTERBOXD, films);
    expect(imported).toMatchObject({ source: 'Letterboxd', rescaledFrom: null });
    expect(byId(imported)).toEqual({ 3: 4.5, 4: 0.5, 6: 4, 7: 5, 8: 3, 9: 3.5 });
    expect(imported.unmatched).toEqual([
      { line: 8, text: 'Alien (2031)', cause: 'not among the rated items', value: 2 },
      { line: 9, text: 'Léon (1994)', cause: 'not rated' },
    ]);
  });

  it('is found inside the archive that Letterboxd sends', async () => {
    const watched = strToU8('Date,Name,Year,Letterboxd URI\n2024-01-02,Alien,1979,x\n');
    const archive = zipSync({ 'watched.csv': watched, 'ratings.csv': strToU8(LETTERBOXD), 'likes/films.csv': watched });
    expect(byId(await importText(archive, films, 'letterboxd-ada.zip'))).toMatchObject({ 3: 4.5, 9: 3.5 });
    const again = zipSync({
      'me/diary.csv': watched,
      'me/deleted/ratings.csv': watched,
      'me/ratings.csv': strToU8(LETTERBOXD),
    });
    expect(byId(await importText(again, films, 'me.zip'))).toMatchObject({ 3: 4.5, 9: 3.5 });
    await expect(importText(watched, films)).rejects.toThrow(/no column of ratings/);
  });
});

it('matches an IMDb export by id before title, rescales it, and leaves out series', async () => {
  const imported = await importText(
    `Const,Your Rating,Date Rated,Title,Original Title,URL,Title Type,IMDb Rating,Runtime (mins),Year,Genres
tt0133093,10,2024-01-02,Matrix en français,x,u,Movie,8.7,136,1999,"Action, Sci-Fi"
tt0110413,7,2024-01-02,Der Profi,Leon,u,Movie,8.5,110,1994,Crime
tt0078748,1,2024-01-02,Alien,x,u,Movie,8.5,117,1979,Horror
tt0000001,9,2024-01-02,Dune,x,u,TV Mini Series,7.0,265,1984,Sci-Fi
tt0000002,9,2024-01-02,Aliens,x,u,Video Game,7.0,,1986,Sci-Fi
`,
    films,
  );
  expect(imported).toMatchObject({
    source: 'IMDb',
    rescaledFrom: { min: 1, max: 10 },
    unmatched: [
      { line: 5, cause: 'a series' },
      { line: 6, cause: 'a video game' },
    ],
  });
  expect(byId(imported)).toEqual({ 2: 5, 10: 3.5, 1: 0.5 });
});

describe('a plain list', () => {
  it.each([
    ['with a header', 'title,rating\nAlien,5\n"Matrix, The",3.5\n'],
    ['without one', 'Alien,5\nthe matrix,3.5\n'],
    ['with years that are also ids', 'Alien,1979,5\nThe Matrix,1999,3.5\n'],
    ['with years in brackets', 'Alien (1979)\t5\nThe Matrix (1999)\t3.5\n'],
    ['from a European spreadsheet', 'Film;Note\r\nAlien;5\r\nMatrix;3,5\r\n'],
    ['under a heading', 'My films of 2024\n\nAlien 5\nThe Matrix 3.5\n'],
    ['typed with spaces', 'Alien 5\nThe Matrix 3.5\n'],
    ['typed with dashes', 'Alien - 5/5\nThe Matrix - 7/10\n'],
    ['typed in words', 'Alien: 5 stars\nThe Matrix: 3.5 stars\n'],
    ['drawn in stars', 'Alien ★★★★★\nThe Matrix ★★★½\n'],
    ['out of ten', 'title,score\nAlien,10\nThe Matrix,7\n'],
    ['of ids', '1,5\n2,3.5\n'],
    ['of ids from pandas', 'item,rating\n1.0,5.0\n2.0,3.5\n'],
    ['in full-width digits', 'title,rating\nAlien,５\nThe Matrix,３．５\n'],
    ['of ids and titles', '1,Alien,5\n2,The Matrix,3.5\n'],
    ['in MovieLens form', 'userId,movieId,rating,timestamp\n0,1,5,99\n0,2,3.5,99\n'],
  ])('is read %s', async (_, text) => {
    const imported = await importText(text, films);
    expect([byId(imported), imported.unmatched]).toEqual([{ 1: 5, 2: 3.5 }, []]);
  });

  it('may be one line, or have commas and numbers in its titles', async () => {
    expect(byId(await importText('Alien, 4', films))).toEqual({ 1: 4 });
    const typed = 'The Good, the Bad and the Ugly, 5\nBlade Runner 2049, 4\n1917, 3\nAlien, 2\n';
    expect(byId(await importText(typed, films))).toEqual({ 7: 5, 12: 4, 9: 3, 1: 2 });
  });

  it('names a slip and keeps the rest', async () => {
    const imported = await importText('title,rating\nAlien,45\nAliens,good\nLéon,4\nSeven,3\n1917,2\n', films);
    expect(byId(imported)).toEqual({ 10: 4, 4: 3, 9: 2 });
    expect(imported.unmatched.map(({ cause }) => cause)).toEqual([
      'rated 45, outside the scale',
      'rated "good", which is no number',
    ]);
  });

  it('makes no person of a total or a row of units', async () => {
    const { people, unmatched } = await importText(
      'user,item,rating\n,,stars\nAda,1,5\nAda,2,3\nAda,3,4\nAda,4,2\nTotal,,4\n',
      films,
    );
    expect(people.map(({ user }) => user)).toEqual(['Ada']);
    expect(unmatched.at(-1)).toEqual({ line: 7, text: '', cause: 'without a title or an id' });
  });

  it('does not take a first line with a bad rating for a header', async () => {
    const { unmatched } = await importText('Alien,soon\nLéon,4\nSeven,3\n', films);
    expect(unmatched).toMatchObject([{ line: 1, text: 'Alien' }]);
  });

  it('names every row when none can be used', async () => {
    const { unmatched } = await importText('title,rating\nNo such film,4\nNor this,2\n', films);
    expect(unmatched.map(({ line, text }) => `${line} ${text}`)).toEqual(['2 No such film', '3 Nor this']);
  });

  it('does not believe an id whose title is another', async () => {
    expect(byId(await importText('item,title,rating\n1,The Matrix (1999),4\n', films))).toEqual({ 2: 4 });
  });
});

describe('many people without a header', () => {
  it('are told apart even when most of their items are unknown and their ids are items’ too', async () => {
    const rows = [1, 2].flatMap((user) => [3, 500, 501, 502, 503].map((item) => `${user},${item},4\n`));
    const imported = await importText(rows.join(''), films);
    expect(imported.people.map(({ user }, at) => [user, byId(imported, films, at)])).toEqual([
      ['1', { 3: 4 }],
      ['2', { 3: 4 }],
    ]);
  });

  it.each([
    ['pairs', '1,30\n1,31\n1,31\n2,32\n'],
    ['a purchase log', '1700000000;1;30\n1700000001;1;31\n1700000002;1;31\n1700000003;2;32\n'],
  ])('may come as %s on implicit data', async (_, text) => {
    const shop = await trainOn(
      camps(() => 1, 'implicit'),
      { model: 'popular' },
    );
    const imported = await importText(text, shop);
    expect([byId(imported, shop, 0), byId(imported, shop, 1)]).toEqual([{ 30: 1, 31: 2 }, { 32: 1 }]);
  });
});

describe('my own export', () => {
  const exported = ({ data }: TrainedModel, values: number[]): string =>
    ratingsAsCsv(
      '=Ada, "the first"',
      values.map(
        (value, item) => answerOf({ ...itemOf(data, item), key: '' }, { kind: 'rated', value, scale: null }) as Rating,
      ),
    );

  it('is read back unchanged, hostile titles included, and holds no formula', async () => {
    const values = films.data.itemIds.map((_, item) => 0.5 + (item % 10) / 2);
    const csv = exported(films, values);
    expect(csv).toContain(HOSTILE_TITLES[2]);
    expect(csv).not.toMatch(/(^|,)"?=/m);
    const { people, unmatched } = await importText(csv, films);
    expect([people, unmatched]).toEqual([[{ user: '=Ada, "the first"', ratings: new Map(values.entries()) }], []]);
  });

  it('is read back on a scale with negative ratings, without a catalogue', async () => {
    const jokes = await trainOn(
      camps((stars) => 5 * stars - 15),
      { model: 'popular' },
    );
    const values = [-10, 0, 7.75];
    expect((await importText(exported(jokes, values), jokes)).people[0].ratings).toEqual(new Map(values.entries()));
  });
});

describe('on play counts', () => {
  const TITLES = ['(1962-1966)', 'Radiohead', 'Muse', 'Blur (live)'];
  let plays: TrainedModel;
  beforeAll(async () => {
    const data = camps((stars) => 100 * stars, 'implicit');
    const catalogue = data.itemIds.map((id, item) => ({ id, title: TITLES[item] ?? `Band ${id}`, genres: [] }));
    plays = await trainOn({ ...data, catalogue }, { model: 'popular' });
  });
  const signsOf = async (text: string) => Object.values(byId(await importText(text, plays), plays)).map(Math.sign);

  it('a title that is all brackets spoils no other, and can be matched itself', async () => {
    const imported = await importText('title,plays\nRadiohead,1\n(1962-1966),30\nOasis (live),9\n', plays);
    expect([byId(imported, plays), imported.unmatched.length]).toEqual([{ 0: 30, 1: 1 }, 1]);
  });

  it.each([
    'title,rating\nRadiohead,5\nMuse,1\n',
    'Radiohead 9\nMuse 1\n',
    'Radiohead ★★★★\nMuse ★\n',
    'title,rating\nRadiohead,1\nMuse,-1\n',
  ])('a low rating is no like: %j', async (text) => expect(await signsOf(text)).toEqual([1, -1]));

  it('a total under the ratings does not make them counts', async () => {
    expect(await signsOf('title,rating\nRadiohead,5\nMuse,1\nBand 7,5\nTotal,11\n')).toEqual([1, -1, 1]);
  });

  it('counts stay counts, under whatever header many people have them', async () => {
    expect(await signsOf('title,plays\nRadiohead,5\nMuse,1\n')).toEqual([1, 1]);
    expect(await signsOf('user,item,rating\na,1,5\na,2,1\nb,2,1\n')).toEqual([1, 1]);
  });
});

describe('among the built-in films, the near match', () => {
  let near: (text: string) => string | undefined;
  beforeAll(async () => {
    const trained = await trainOn(await loadSample(), { model: 'popular' });
    const find = createNearMatcher(trained);
    near = (text) => {
      const item = find(text);
      return item === undefined ? undefined : fullTitle(itemOf(trained.data, item));
    };
  });

  it.each([
    ['Star Wars: The Force Awakens (2015)', 'Episode VII'],
    ['Three Colours: Red (1994)', 'Three Colors: Red'],
    ['Shawshank Redemtion', 'Shawshank Redemption'],
    ['Alien: The Director’s Cut (1979)', 'Alien (1979)'],
  ])('of %s is %s', (text, title) => expect(near(text)).toContain(title));

  it('is none for a film that they lack', () => {
    const lacking = [
      'Dune (2021)',
      'It (2017)',
      'Get Out (2017)',
      'Get Out',
      'Star Wars: The Last Jedi (2017)',
      'Oppenheimer',
    ];
    expect(lacking.flatMap((text) => near(text) ?? [])).toEqual([]);
  });
});

it.each([
  ['title,rating\nAlien,5\nHeat,4\n', true],
  ['Alien 5\nHeat 4.5\nUp ★★\n', true],
  ['Alien,1979,5\nHeat,1995,4\n', true],
  ['user,item,rating\nAda,1,5\nAda,2,4\n', true],
  ['user,item,rating\nAda,1,5\nBo,2,4\n', false],
  ['ada,alien,5\nada,heat,4\nbo,heat,3\nbo,up,3\n', false],
  ['1,10,5\n2,11,4\n3,12,3\n', false],
  ['movieId,title,genres\n1,Alien (1979),Horror\n2,Heat (1995),Crime\n', false],
  ['Name,Alien,Heat,Up\nAda,5,4,3\nBo,2,,4\n', false],
])('%j is one person’s list: %s', async (text, isOwn) => {
  expect(isOnePersonsList(await readTable({ name: 'a.csv', blob: new Blob([text]) }))).toBe(isOwn);
});

it.each([
  ['film', "Amelie (Fabuleux destin d'Amélie Poulain, Le)", 'Amelie'],
  ['film', 'Seven (a.k.a. Se7en)', 'Seven'],
  ['film', 'Birdman: Or (The Unexpected Virtue of Ignorance)', null],
  ['film', 'Dr. Jekyll (and the women) at Home', null],
  ['film', '(500) Days of Summer', null],
  ['product', 'Mug (large, dark blue)', null],
] as const)('the short title of the %s %s', (kind, title, short) => {
  expect(shortTitle(title, kind)).toBe(short ?? title);
});

it('a watchlist has the columns that Letterboxd reads', () => {
  const saved = [0, 2, 6].map((item) => answerOf({ ...itemOf(films.data, item), key: '' }, { kind: 'saved' }));
  expect(savedAsCsv(saved, 'film')).toBe(
    'imdbID,tmdbID,Title,Year\ntt0078748,,Alien,1979\n,,Amelie,2001\n,,"The Good, the Bad and the Ugly",1966\n',
  );
});
