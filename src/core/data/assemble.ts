import type { Dataset, Feedback } from './dataset.ts';
import { sortIds } from './ids.ts';

/** Rows in the order they were read: unsorted, perhaps with repeated pairs, their indices pointing into unsorted ids. */
export interface RawRows {
  userIds: string[];
  itemIds: string[];
  users: Int32Array;
  items: Int32Array;
  values: Float32Array;
  times: Dataset['times'];
}

/**
 * Sorts the ids and the rows and merges repeated pairs. Explicit: the latest wins, or without times the last read.
 * Implicit: they are summed, and carry the latest time.
 */
export function assemble(raw: RawRows, feedback: Feedback): { dataset: Dataset; duplicates: number } {
  const userOrder = sortIds(raw.userIds);
  const itemOrder = sortIds(raw.itemIds);
  const userRank = invert(userOrder);
  const itemRank = invert(itemOrder);
  const inFileOrder = Int32Array.from(raw.values, (_, row) => row);
  const order = sortBy(sortBy(inFileOrder, raw.items, itemRank), raw.users, userRank);

  const users = new Int32Array(order.length);
  const items = new Int32Array(order.length);
  const values = new Float32Array(order.length);
  const times = raw.times?.slice() ?? null;
  let last = -1;
  for (const row of order) {
    const user = userRank[raw.users[row]];
    const item = itemRank[raw.items[row]];
    const repeated = last >= 0 && users[last] === user && items[last] === item;
    if (!repeated) last++;
    const older = repeated && raw.times !== null && times !== null && raw.times[row] < times[last];
    users[last] = user;
    items[last] = item;
    if (feedback === 'implicit') values[last] += raw.values[row];
    else if (!older) values[last] = raw.values[row];
    if (raw.times && times && !older) times[last] = raw.times[row];
  }
  const count = last + 1;
  return {
    duplicates: order.length - count,
    dataset: {
      userIds: Array.from(userOrder, (index) => raw.userIds[index]),
      itemIds: Array.from(itemOrder, (index) => raw.itemIds[index]),
      ratings: {
        users: users.subarray(0, count),
        items: items.subarray(0, count),
        values: values.subarray(0, count),
        userCount: userOrder.length,
        itemCount: itemOrder.length,
      },
      times: times?.subarray(0, count) ?? null,
      feedback,
      statedScale: null,
      catalogue: null,
      itemKind: 'item',
    },
  };
}

/** A small dataset from `[user, item, value, time?]` rows. */
export function datasetOf(
  rows: readonly (readonly [user: string | number, item: string | number, value: number, time?: number])[],
  feedback: Feedback = 'explicit',
): Dataset {
  const column = (at: 0 | 1): [string[], Int32Array] => {
    const ids = [...new Set(rows.map((row) => String(row[at])))];
    const indexOf = new Map(ids.map((id, index) => [id, index]));
    return [ids, Int32Array.from(rows, (row) => indexOf.get(String(row[at])) ?? 0)];
  };
  const [userIds, users] = column(0);
  const [itemIds, items] = column(1);
  const values = Float32Array.from(rows, (row) => row[2]);
  const times = rows.some((row) => row[3] !== undefined)
    ? Float64Array.from(rows, (row) => row[3] ?? Number.NaN)
    : null;
  return assemble({ userIds, itemIds, users, items, values, times }, feedback).dataset;
}

function invert(order: Int32Array): Int32Array {
  const rank = new Int32Array(order.length);
  for (let position = 0; position < order.length; position++) rank[order[position]] = position;
  return rank;
}

/** A stable counting sort of `rows` by `rank[keys[row]]`. */
function sortBy(rows: Int32Array, keys: Int32Array, rank: Int32Array): Int32Array {
  const next = new Int32Array(rank.length + 1);
  for (let row = 0; row < keys.length; row++) next[rank[keys[row]] + 1]++;
  for (let key = 0; key < rank.length; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) sorted[next[rank[keys[rows[at]]]]++] = rows[at];
  return sorted;
}
