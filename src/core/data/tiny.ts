import { datasetOf } from './assemble.ts';
import type { Dataset } from './dataset.ts';

export const TINY_FILMS = [
  { id: '1', title: 'Alien', year: 1979, genres: ['Horror', 'Sci-Fi'] },
  { id: '2', title: 'The Matrix', year: 1999, genres: ['Action', 'Sci-Fi'] },
  { id: '3', title: 'Amélie', year: 2001, genres: ['Comedy', 'Romance'] },
  { id: '4', title: 'Notting Hill', year: 1999, genres: ['Comedy', 'Romance'] },
];

/** Made-up people with two tastes, science fiction and romance. */
export const TINY_STARS: [person: string, stars: (number | null)[]][] = [
  ['Ada', [5, 4, null, 1]],
  ['Ben', [4, null, 2, 1]],
  ['Cleo', [1, 2, 5, null]],
  ['Dev', [null, 1, 4, 5]],
  ['Eve', [4, 5, null, 4]],
];

/** Five people by four films: small enough to work on paper. */
export function tinyDataset(): Dataset {
  const rows = TINY_STARS.flatMap(([person, stars]) =>
    stars.flatMap((value, film) => (value === null ? [] : [[person, TINY_FILMS[film].id, value] as const])),
  );
  return { ...datasetOf(rows), catalogue: TINY_FILMS, itemKind: 'film' };
}
