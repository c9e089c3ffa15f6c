import { datasetOf } from '../core/data/assemble.ts';
import type { CatalogueItem, Dataset, Feedback } from '../core/data/dataset.ts';
import { readTable } from '../core/data/read/small-table.ts';
import type { TrainedModel } from '../core/models/model.ts';
import { createRandom } from '../core/random.ts';
import { type Imported, importRatings } from '../core/recommend/import.ts';

/** Titles that a matcher, a CSV file or a page could get wrong. */
export const HOSTILE_TITLES = [
  '=HYPERLINK("x","y")',
  "'=already guarded",
  '<img src=x onerror=alert(1)>',
  'Commas, "quotes"; and\ttabs',
  '__proto__',
  '千と千尋の神隠し',
  '?!',
];

const FILMS: [id: number, title: string, year: number, imdb?: string][] = [
  [1, 'Alien', 1979, 'tt0078748'],
  [2, 'The Matrix', 1999, 'tt0133093'],
  [3, "Amelie (Fabuleux destin d'Amélie Poulain, Le)", 2001],
  [4, 'Seven (a.k.a. Se7en)', 1995],
  [5, 'Dune', 1984],
  [6, 'Dune', 2021],
  [7, 'The Good, the Bad and the Ugly', 1966],
  [8, 'Star Wars: Episode V - The Empire Strikes Back', 1980],
  [9, '1917', 2019],
  [10, 'Léon', 1994],
  [11, 'Aliens', 1986],
  [12, 'Blade Runner 2049', 2017],
  ...HOSTILE_TITLES.map((title, at): [number, string, number] => [20 + at, title, 2000]),
  // Ids that are also other films' years and titles.
  [1917, 'Armageddon', 1998],
  [1979, 'Friday the 13th', 1980],
  [1999, 'The Exorcist III', 1990],
];

/** A few films with awkward names, which twelve made-up people rated at random in half stars. */
export function filmClub(): Dataset {
  const random = createRandom(1);
  const rows = Array.from({ length: 12 }, (_, user) =>
    FILMS.filter((_, at) => (at + user) % 3 > 0).map(
      ([id]) => [user + 1, id, Math.ceil(10 * random.next()) / 2] as const,
    ),
  );
  const catalogue = FILMS.map(
    ([id, title, year, imdb]): CatalogueItem => ({ id: String(id), title, year, imdb, genres: [] }),
  );
  return { ...datasetOf(rows.flat()), catalogue, itemKind: 'film' };
}

/**
 * 150 people in three camps, each with its own 20 items: ids 0 to 19, 20 to 39 and 40 to 59. They rate half of their
 * camp's items highly and a few others low. `valueFor` turns the stars, 1 to 5, into the data's values; null drops one.
 */
export function camps(valueFor: (stars: number) => number | null = (stars) => stars, feedback?: Feedback): Dataset {
  const random = createRandom(2);
  const rows: [number, number, number][] = [];
  for (let user = 0; user < 150; user++) {
    for (let item = 0; item < 60; item++) {
      const own = Math.floor(item / 20) === user % 3;
      if (random.next() > (own ? 0.6 : 0.1)) continue;
      const value = valueFor((own ? 4 : 1) + Math.round(random.next()));
      if (value !== null) rows.push([user, item, value]);
    }
  }
  return datasetOf(rows, feedback);
}

export const importText = async (
  text: string | Uint8Array,
  trained: TrainedModel,
  name = 'mine.csv',
): Promise<Imported> => importRatings(await readTable({ name, blob: new Blob([text as BlobPart]) }), trained);
