import { throwIfHalted } from '../../kernel/halt.ts';

/**
 * Row r says that user `users[r]` gave item `items[r]` the value `values[r]`.
 * Rows are sorted by user, then item, and no pair repeats, so nothing depends on a file's row order.
 */
export interface Ratings {
  users: Int32Array;
  items: Int32Array;
  values: Float32Array;
  /** The size of the index space. In a part of a split, some users and items have no row. */
  userCount: number;
  itemCount: number;
}

export type Pairs = Pick<Ratings, 'users' | 'items'>;

/** Seconds since 1970; Uint32Array where all are whole and fit. NaN where a row has no time. */
export type Times = Float64Array | Uint32Array;

/** How a pair's events become one row, in this order. */
export interface Merging {
  /** Otherwise the latest value stands. */
  summed: boolean;
  /** Pairs that come to 0 or less are left out. */
  cancels?: { zeroRejects: boolean };
  binary?: { min?: number };
}

/**
 * The lines of a log, unmerged, sorted by user, item and time. They have ids of their own, since an item whose every
 * purchase was returned has events but no row.
 */
export interface Events extends Pick<Ratings, 'users' | 'items' | 'values'> {
  userIds: string[];
  itemIds: string[];
  times: Times | null;
  merging: Merging;
}

export type Feedback = 'explicit' | 'implicit';

export interface Scale {
  min: number;
  max: number;
}

export interface CatalogueItem {
  id: string;
  /** As shown: "The Matrix", without its year. */
  title: string;
  year?: number;
  genres: string[];
  /** Like "tt0133093". */
  imdb?: string;
  tmdb?: string;
  /** The catalogue's other columns, by header, as typed: brand, category, description, price, stock. */
  attributes?: Record<string, string>;
}

/** What the items are called in sentences: a shop's products are not films. */
export type ItemKind = 'film' | 'book' | 'artist' | 'song' | 'joke' | 'product' | 'item';

export interface Dataset {
  /** Index -> id, as typed, in the order of `sortIds`. */
  userIds: string[];
  itemIds: string[];
  ratings: Ratings;
  /** Each row's time: that of its latest event. */
  times: Times | null;
  /** Present only where a pair repeats. A selection of rows keeps them all; `forEachInteraction` gives just its own. */
  events?: Events;
  feedback: Feedback;
  /** A scale that the user stated. Without one, `scaleOf` infers it. */
  statedScale: Scale | null;
  /**
   * Entry i describes item i. Entries from `ratings.itemCount` on are items that nobody has rated.
   * An item that the catalogue file lacks has its id as its title.
   */
  catalogue: CatalogueItem[] | null;
  itemKind: ItemKind;
  /**
   * Pairs that are no rows, since the user disliked or returned the item. No model trains on them and no measure counts
   * them, but a user's list never offers them. Sorted by user, then item.
   */
  rejected?: Pairs;
}

/** The stated scale, or else the range of the values. Ask it of the training part, so that test rows never leak in. */
export function scaleOf({ statedScale, ratings }: Dataset): Scale {
  if (statedScale) return statedScale;
  const { values } = ratings;
  let min = values[0] ?? 0;
  let max = min;
  for (let row = 1; row < values.length; row++) {
    if (values[row] < min) min = values[row];
    else if (values[row] > max) max = values[row];
  }
  return { min, max };
}

export const clip = (value: number, { min, max }: Scale): number => Math.min(max, Math.max(min, value));

export function meanOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return values.length === 0 ? 0 : sum / values.length;
}

export function itemOf({ catalogue, itemIds }: Pick<Dataset, 'catalogue' | 'itemIds'>, item: number): CatalogueItem {
  return catalogue?.[item] ?? { id: itemIds[item], title: itemIds[item], genres: [] };
}

/** How often each index in [0, size) occurs. */
export function countEach(indices: Int32Array, size: number): Int32Array {
  throwIfHalted();
  const counts = new Int32Array(size);
  for (let row = 0; row < indices.length; row++) counts[indices[row]]++;
  return counts;
}

/** User u's rows are `offsets[u]` up to `offsets[u + 1]`. */
export function userOffsets({ users, userCount }: Pick<Ratings, 'users' | 'userCount'>): Int32Array {
  throwIfHalted();
  const offsets = new Int32Array(userCount + 1);
  for (let row = 0; row < users.length; row++) offsets[users[row] + 1]++;
  for (let user = 0; user < userCount; user++) offsets[user + 1] += offsets[user];
  return offsets;
}

type Column = Int32Array | Uint32Array | Float32Array | Float64Array;

/** What cuts a column down to the rows that `keep` accepts; null if it accepts them all. */
export function keepWhere(rows: number, keep: (row: number) => boolean): (<T extends Column>(column: T) => T) | null {
  throwIfHalted();
  const kept = new Uint8Array(rows);
  let count = 0;
  for (let row = 0; row < kept.length; row++) {
    if (keep(row)) {
      kept[row] = 1;
      count++;
    }
  }
  if (count === kept.length) return null;
  return <T extends Column>(column: T): T => {
    throwIfHalted();
    const picked = new (column.constructor as new (length: number) => T)(count);
    pickWords(wordsOf(column), kept, wordsOf(picked), column.BYTES_PER_ELEMENT / 4);
    return picked;
  };
}

/** One kind of array for every column, which keeps the loop several times as fast. */
const wordsOf = ({ buffer, byteOffset, byteLength }: Column): Int32Array =>
  new Int32Array(buffer, byteOffset, byteLength / 4);

function pickWords(from: Int32Array, kept: Uint8Array, to: Int32Array, stride: number): void {
  for (let word = 0; word < stride; word++) {
    for (let row = 0, next = word; next < to.length; row++) {
      to[next] = from[row * stride + word];
      next += kept[row] * stride;
    }
  }
}

/** The rows that `keep` accepts, in the same index space. */
export function selectRows(dataset: Dataset, keep: (row: number) => boolean): Dataset {
  const { ratings, times } = dataset;
  const pick = keepWhere(ratings.values.length, keep);
  if (!pick) return dataset;
  return {
    ...dataset,
    ratings: { ...ratings, users: pick(ratings.users), items: pick(ratings.items), values: pick(ratings.values) },
    times: times && pick(times),
  };
}
