import { type Ratings, userOffsets } from '../data/dataset.ts';
import type { SeenItems, SparseVector } from '../models/model.ts';

/** Sorted by item, so that a fold-in does not depend on the order of rating. Of a repeated item the last counts. */
export function sparseVectorOf(ratings: Iterable<readonly [item: number, value: number]>): SparseVector {
  const entries = [...new Map(ratings)].sort(([a], [b]) => a - b);
  return {
    indices: Int32Array.from(entries, ([item]) => item),
    values: Float32Array.from(entries, ([, value]) => value),
  };
}

const seen = new WeakMap<Ratings, SeenItems>();

export function seenItemsOf(ratings: Ratings): SeenItems {
  const items = seen.get(ratings) ?? { offsets: userOffsets(ratings), items: ratings.items };
  seen.set(ratings, items);
  return items;
}

export function ratingsOfUser(ratings: Ratings, user: number): SparseVector {
  const { offsets } = seenItemsOf(ratings);
  const [start, end] = [offsets[user], offsets[user + 1]];
  return { indices: ratings.items.subarray(start, end), values: ratings.values.subarray(start, end) };
}
