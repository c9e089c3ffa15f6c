import { type Dataset, type Pairs, selectRows, userOffsets } from './dataset.ts';
import { unionOfPairs } from './pairs.ts';

const NONE: Pairs = { users: new Int32Array(0), items: new Int32Array(0) };

/** The dataset with those rows moved from its ratings to its rejected pairs. */
export function rejectRows(dataset: Dataset, rejects: (row: number) => boolean): Dataset {
  const kept = selectRows(dataset, (row) => !rejects(row));
  if (kept === dataset) return dataset;
  const { ratings } = selectRows({ ...dataset, times: null }, rejects);
  return { ...kept, rejected: unionOfPairs(dataset.rejected ?? NONE, ratings) };
}

export function rejectedBy({ rejected = NONE }: Dataset, user: number): Int32Array {
  const first = rejected.users.indexOf(user);
  let end = first;
  while (rejected.users[end] === user) end++;
  return rejected.items.subarray(first, end);
}

/** What no list may offer. User u's items are `offsets[u]` up to `offsets[u + 1]`, in order. */
export function seenOrRejected({ ratings, rejected }: Dataset): { offsets: Int32Array; items: Int32Array } {
  const pairs = rejected ? unionOfPairs(ratings, rejected) : ratings;
  return { offsets: userOffsets({ ...ratings, ...pairs }), items: pairs.items };
}

/** The pairs in another index space, sorted again. `userOf` and `itemOf` give -1 for those that it lacks. */
export function renumberPairs({ users, items }: Pairs, userOf: Int32Array, itemOf: Int32Array): Pairs {
  const user = (row: number): number => userOf[users[row]];
  const item = (row: number): number => itemOf[items[row]];
  const rows = users.map((_, row) => row).filter((row) => user(row) >= 0 && item(row) >= 0);
  const order = (a: number, b: number): number => user(a) - user(b) || item(a) - item(b);
  if (rows.some((row, at) => at > 0 && order(rows[at - 1], row) > 0)) rows.sort(order);
  return { users: rows.map(user), items: rows.map(item) };
}
