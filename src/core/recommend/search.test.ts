import { beforeAll, expect, it } from 'vitest';
import { filmClub, HOSTILE_TITLES } from '../../testing/film-club.ts';
import { loadSample } from '../../testing/load.ts';
import { trainOn } from '../../testing/newcomers.ts';
import { type Dataset, itemOf } from '../data/dataset.ts';
import { createSearch } from './search.ts';
import { fullTitle } from './titles.ts';

async function searchOf(data: Dataset): Promise<(query: string) => string[]> {
  const search = createSearch(await trainOn(data, { model: 'popular' }));
  return (query) => search(query, 8).map((item) => fullTitle(itemOf(data, item)));
}

let find: (query: string) => string[];
beforeAll(async () => {
  find = await searchOf(await loadSample());
});

it.each([
  ['the matrix', 'The Matrix (1999)'],
  ['Matrix, The', 'The Matrix (1999)'],
  ['matirx', 'The Matrix (1999)'],
  ['shawshenk redemtion', 'The Shawshank Redemption (1994)'],
  ['pulp fi', 'Pulp Fiction (1994)'],
  ['AMÉLIE', 'Amelie'],
  ['leon', 'Léon: The Professional'],
  ['se7en', 'Seven'],
  ['schindlers list', "Schindler's List (1993)"],
  ['spiderman', 'Spider-Man (2002)'],
  ['walle', 'WALL·E (2008)'],
  ['toy story 2', 'Toy Story 2 (1999)'],
  ['king kong 1933', 'King Kong (1933)'],
  ['empire strikes', 'Star Wars: Episode V'],
  ['godfather', 'The Godfather (1972)'],
  ['shawshank redemption film', 'The Shawshank Redemption (1994)'],
  ['up', 'Up (2009)'],
])('puts first, for "%s", %s', (query, title) => {
  expect(find(query)[0]).toContain(title);
});

it('finds nothing for nothing, and for nonsense', () => {
  expect(['', '  ', '(*[\\', 'zzqqxxjjww'].flatMap(find)).toEqual([]);
});

it('offers nothing for the name of a director, or of a film that it lacks', () => {
  expect(['Christopher Nolan', 'Greta Gerwig', 'The Shape of Water'].flatMap(find)).toEqual([]);
  expect(find('nolan').join()).not.toContain('Woman');
});

it('finds hostile titles as they are written', async () => {
  const search = await searchOf(filmClub());
  for (const title of HOSTILE_TITLES) expect(search(title)[0]).toBe(`${title} (2000)`);
});

it('finds a product by the start of its code where there is no catalogue', async () => {
  const data = filmClub();
  const itemIds = data.itemIds.map((id) => `AB${id}CD45EFGHIJ-678`);
  const search = await searchOf({ ...data, itemIds, catalogue: null });
  expect([search('AB12CD45EFGHIJ-678')[0], search('ab1917')[0]]).toEqual([
    'AB12CD45EFGHIJ-678',
    'AB1917CD45EFGHIJ-678',
  ]);
});
