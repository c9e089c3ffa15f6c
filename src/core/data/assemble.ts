import { type Dataset, type Events, type Feedback, type Ratings, userOffsets } from './dataset.ts';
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

type Columns = Omit<RawRows, 'userIds' | 'itemIds'>;

interface Assembled {
  dataset: Dataset;
  duplicates: number;
}

/**
 * Sorts the ids and the rows and merges repeated pairs. Explicit: the latest wins, or without times the last read.
 * Implicit: they are summed, and carry the latest time. Where a pair repeats the events are kept too, except for ratings
 * without times, of which only the last can matter.
 */
export function assemble(raw: RawRows, feedback: Feedback): Assembled {
  const columns = { users: raw.users.slice(), items: raw.items.slice(), values: raw.values.slice() };
  return assembleInPlace({ ...raw, ...columns, times: raw.times?.slice() ?? null }, feedback);
}

/** As `assemble`, in the given columns. Rows that are not grouped by user need room for one more column. */
export function assembleInPlace(raw: RawRows, feedback: Feedback): Assembled {
  const { users, items, values, times } = raw;
  const userIds = renumberSorted(users, raw.userIds);
  const itemIds = renumberSorted(items, raw.itemIds);
  const offsets = userOffsets({ users, userCount: userIds.length });
  if (!isRising(users)) groupByUser(raw, offsets);
  const summed = feedback === 'implicit';
  let events: Events | undefined;
  const count = mergeEachUser(raw, offsets, itemIds.length, summed, () => {
    if (summed || times) events = { userIds, itemIds, ...sortedCopy(raw, offsets, summed), merging: { summed } };
  });
  return {
    duplicates: values.length - count,
    dataset: {
      userIds,
      itemIds,
      ratings: {
        users: users.subarray(0, count),
        items: items.subarray(0, count),
        values: values.subarray(0, count),
        userCount: userIds.length,
        itemCount: itemIds.length,
      },
      times: times?.subarray(0, count) ?? null,
      ...(events && { events }),
      feedback,
      statedScale: null,
      catalogue: null,
      itemKind: 'item',
    },
  };
}

/** Sorts rows in place. Should a pair repeat, its last value stands. */
export function sortRatings(ratings: Ratings): Ratings {
  const [columns, offsets] = [{ ...ratings, times: null }, userOffsets(ratings)];
  if (!isRising(ratings.users)) groupByUser(columns, offsets);
  const count = mergeEachUser(columns, offsets, ratings.itemCount, false);
  const { users, items, values } = ratings;
  return {
    ...ratings,
    users: users.subarray(0, count),
    items: items.subarray(0, count),
    values: values.subarray(0, count),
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

/** Returns the ids sorted, and makes `indices` point into that order. */
function renumberSorted(indices: Int32Array, ids: string[]): string[] {
  const order = sortIds(ids);
  if (isRising(order)) return ids;
  const rank = new Int32Array(order.length);
  for (let position = 0; position < order.length; position++) rank[order[position]] = position;
  for (let row = 0; row < indices.length; row++) indices[row] = rank[indices[row]];
  return Array.from(order, (index) => ids[index]);
}

function isRising(numbers: Int32Array): boolean {
  for (let at = 1; at < numbers.length; at++) if (numbers[at] < numbers[at - 1]) return false;
  return true;
}

/** A stable counting sort. It leaves each row's new place in `users`, which `mergeEachUser` then writes afresh. */
function groupByUser({ users: places, items, values, times }: Columns, offsets: Int32Array): void {
  const next = offsets.slice();
  for (let row = 0; row < places.length; row++) places[row] = next[places[row]]++;
  const spare = new Int32Array(places.length);
  for (const column of times ? [items, values, times] : [items, values]) {
    const words = new Int32Array(column.buffer, column.byteOffset, column.byteLength / 4);
    const stride = column.BYTES_PER_ELEMENT / 4;
    for (let word = 0; word < stride; word++) {
      for (let row = 0; row < places.length; row++) spare[places[row]] = words[row * stride + word];
      for (let row = 0; row < places.length; row++) words[row * stride + word] = spare[row];
    }
  }
}

/** Each user's rows by item, then time. Ties go by value where they are summed, and otherwise stay as they were read. */
function sortedCopy({ items, values, times }: Columns, offsets: Int32Array, summed: boolean): Columns {
  const timeOf = (row: number): number => (times && !Number.isNaN(times[row]) ? times[row] : Number.MIN_SAFE_INTEGER);
  const inTime = (a: number, b: number): number => timeOf(a) - timeOf(b) || (summed && values[a] - values[b]) || a - b;
  const [users, order] = [new Int32Array(items.length), new Int32Array(items.length)];
  const room = new Float64Array(offsets.reduce((most, end, at) => Math.max(most, end - (offsets[at - 1] ?? 0)), 0));
  for (let user = 0; user + 1 < offsets.length; user++) {
    const [start, size] = [offsets[user], offsets[user + 1] - offsets[user]];
    users.fill(user, start, start + size);
    // Plain numbers sort many times faster than rows with a comparison.
    const keys = room.subarray(0, size);
    for (let at = 0; at < size; at++) keys[at] = items[start + at] * size + at;
    keys.sort();
    for (let at = 0; at < size; at++) order[start + at] = start + (keys[at] % size);
    for (let from = start, to = start, isSorted = true; from < start + size; from = to, isSorted = true) {
      for (to++; to < start + size && items[order[to]] === items[order[from]]; to++) {
        isSorted &&= inTime(order[to - 1], order[to]) < 0;
      }
      if (!isSorted) order.subarray(from, to).sort(inTime);
    }
  }
  const sortedValues = values.map((_, at) => values[order[at]]);
  const sortedTimes = times?.map((_, at) => times[order[at]]) ?? null;
  for (let at = 0; at < order.length; at++) order[at] = items[order[at]];
  return { users, items: order, values: sortedValues, times: sortedTimes };
}

/**
 * Sorts each user's rows by item and merges repeats, moving rows up over the gaps. Returns how many are left.
 * `beforeMerging` is called at the first repeat, when every row is still there.
 */
function mergeEachUser(
  { users, items, values, times }: Columns,
  offsets: Int32Array,
  itemCount: number,
  summed: boolean,
  beforeMerging?: () => void,
): number {
  const seen = new Int32Array((itemCount + 31) >> 5);
  const valueFor = new Float64Array(itemCount);
  const timeFor = new Float64Array(itemCount);
  let count = 0;
  for (let user = 0; user + 1 < offsets.length; user++) {
    const [start, end, first] = [offsets[user], offsets[user + 1], count];
    let sorted = start + 1;
    while (sorted < end && items[sorted] > items[sorted - 1]) sorted++;
    if (sorted >= end) {
      if (first < start) for (const column of [items, values, times]) column?.copyWithin(first, start, end);
      count += end - start;
    } else {
      for (let row = start; row < end; row++) {
        const item = items[row];
        const time = times ? times[row] : 0;
        const repeated = (seen[item >> 5] >>> item) & 1;
        if (repeated && count === row) beforeMerging?.();
        const older = repeated && time < timeFor[item];
        if (summed && repeated) valueFor[item] += values[row];
        else if (!older) valueFor[item] = values[row];
        if (!older) timeFor[item] = time;
        if (!repeated) items[count++] = item;
        seen[item >> 5] |= 1 << item;
      }
      sortSeen(items.subarray(first, count), seen);
      for (let row = first; row < count; row++) {
        values[row] = valueFor[items[row]];
        if (times) times[row] = timeFor[items[row]];
      }
    }
    users.fill(user, first, count);
  }
  return count;
}

/** Sorts distinct items whose bits are set in `seen`, and clears those. A long list is read off the bits. */
function sortSeen(items: Int32Array, seen: Int32Array): void {
  if (items.length * 24 < seen.length) {
    for (const item of items.sort()) seen[item >> 5] = 0;
    return;
  }
  for (let word = 0, next = 0; next < items.length; word++) {
    for (let bits = seen[word]; bits !== 0; bits &= bits - 1) items[next++] = word * 32 + 31 - Math.clz32(bits & -bits);
    seen[word] = 0;
  }
}
