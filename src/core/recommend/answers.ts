import { type CatalogueItem, clip, type ItemKind, type Scale } from '../data/dataset.ts';
import { shortFloat, toCsv } from '../files/csv.ts';
import { isInStars, rescale, usualScale } from './scale.ts';
import { fullTitle, shortTitle } from './titles.ts';

export type Verdict =
  /** Without a scale, the value is 1 for a like and -1 for "not for me". */
  | { kind: 'rated'; value: number; scale: Scale | null }
  | { kind: 'unseen' }
  | { kind: 'dismissed' }
  /** On the watchlist, until it is rated. */
  | { kind: 'saved' };

/** An item, with a key that no item of another catalogue has. */
export interface KeyedItem extends CatalogueItem {
  key: string;
}

/** What the user said of one item. It is stored as it stands. */
export type Answer = Pick<KeyedItem, 'key' | 'id' | 'title' | 'year' | 'genres' | 'imdb' | 'tmdb'> & Verdict;
export type Rating = Extract<Answer, { kind: 'rated' }>;

export const answerOf = ({ key, id, title, year, genres, imdb, tmdb }: KeyedItem, verdict: Verdict): Answer => ({
  ...{ key, id, title, genres },
  ...(year !== undefined && { year }),
  ...(imdb && { imdb }),
  ...(tmdb && { tmdb }),
  ...verdict,
});

/** Whether a stored value is whole: a project file may have been edited by hand. */
export function isAnswer(value: unknown): value is Answer {
  const { key, id, title, genres, kind, value: rating, scale } = Object(value);
  const isText = Array.isArray(genres) && [key, id, title, ...genres].every((text) => typeof text === 'string');
  if (kind !== 'rated') return isText && ['unseen', 'dismissed', 'saved'].includes(kind);
  return isText && Number.isFinite(rating) && (scale === null || scale?.min < scale?.max);
}

/** On data without stars, a rating from this far up its own scale is a like. */
const LIKE_FROM = 0.6;
const LIKES: Scale = { min: -1, max: 1 };

/** A value on another scale; a null scale is that of likes. */
export function convertValue(value: number, given: Scale | null, to: Scale | null): number {
  if (given?.min === to?.min && given?.max === to?.max) return value;
  // Ratings stored by earlier releases have the data's range as their scale.
  const from = given && usualScale(given);
  if (!to) return rescale(value, from ?? LIKES, { min: 0, max: 1 }) >= LIKE_FROM ? 1 : -1;
  // Four stars are four stars, whether or not the scale has a half star at its foot.
  return clip(from && isInStars(from) && isInStars(to) ? value : rescale(value, from ?? LIKES, to), to);
}

/** One person's ratings as a file. Several of them, dropped together, make a dataset with its titles. */
export const ratingsAsCsv = (person: string, ratings: readonly Rating[]): string =>
  toCsv([
    ['user', 'item', 'rating', 'title', 'genres'],
    ...ratings.map((rating) => [
      person,
      rating.id,
      shortFloat(rating.value),
      fullTitle(rating),
      rating.genres.join('|'),
    ]),
  ]);

/** Films get the columns that Letterboxd's importer reads. It takes no doubled quotes, so titles hold none. */
export const savedAsCsv = (saved: readonly Answer[], kind: ItemKind): string =>
  toCsv(
    kind === 'film'
      ? [
          ['imdbID', 'tmdbID', 'Title', 'Year'],
          ...saved.map(({ imdb, tmdb, title, year }) => [
            imdb,
            tmdb,
            shortTitle(title, kind).replaceAll('"', '”'),
            year,
          ]),
        ]
      : [['item', 'title'], ...saved.map((item) => [item.id, fullTitle(item)])],
  );
