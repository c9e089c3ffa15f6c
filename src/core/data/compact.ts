import { assemble } from './assemble.ts';
import { countEach, type Dataset } from './dataset.ts';
import { indexOfIds, sortIds } from './ids.ts';
import { renumberPairs } from './rejected.ts';

/**
 * Takes users and items that have no row out of the index space, giving what a file of just these rows would.
 * A described item that goes stays in the catalogue, as one that nobody has rated.
 */
export function compact(dataset: Dataset): Dataset {
  const { ratings, catalogue, rejected } = dataset;
  const users = renumber(ratings.users, dataset.userIds);
  const items = renumber(ratings.items, dataset.itemIds);
  if (users.ids.length === ratings.userCount && items.ids.length === ratings.itemCount) return dataset;

  const rows = { users: users.indices, items: items.indices, values: ratings.values };
  const ids = { userIds: users.ids, itemIds: items.ids };
  // Once the last id that is not a number has gone, the rest sort as numbers.
  const sorted =
    isSorted(users.ids) && isSorted(items.ids)
      ? { ...ids, ratings: { ...rows, userCount: users.ids.length, itemCount: items.ids.length }, times: dataset.times }
      : assemble({ ...ids, ...rows, times: dataset.times }, dataset.feedback).dataset;

  const before = indexOfIds(dataset.itemIds);
  const pairs =
    rejected &&
    renumberPairs(rejected, placesIn(sorted.userIds, dataset.userIds), placesIn(sorted.itemIds, dataset.itemIds));
  const rated = new Set(items.ids);
  return {
    ...dataset,
    userIds: sorted.userIds,
    itemIds: sorted.itemIds,
    ratings: sorted.ratings,
    times: sorted.times,
    rejected: pairs?.users.length ? pairs : undefined,
    catalogue: catalogue && [
      ...sorted.itemIds.map((id) => catalogue[before.get(id) ?? 0]),
      ...catalogue.filter(({ id, title, attributes }) => !rated.has(id) && (title !== id || attributes)),
    ],
  };
}

function renumber(indices: Int32Array, ids: string[]): { indices: Int32Array; ids: string[] } {
  const counts = countEach(indices, ids.length);
  const kept = ids.filter((_, index) => counts[index] > 0);
  if (kept.length === ids.length) return { indices, ids };
  let next = 0;
  const place = counts.map((count) => (count > 0 ? next++ : -1));
  return { indices: indices.map((index) => place[index]), ids: kept };
}

function placesIn(after: string[], before: string[]): Int32Array {
  const indexOf = indexOfIds(after);
  return Int32Array.from(before, (id) => indexOf.get(id) ?? -1);
}

const isSorted = (ids: string[]): boolean => sortIds(ids).every((index, position) => index === position);
