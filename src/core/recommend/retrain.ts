import type { Dataset, Times } from '../data/dataset.ts';
import { isPlainInt32 } from '../data/ids.ts';
import { periodOf } from '../data/period.ts';
import type { SparseVector } from '../models/model.ts';

/** The dataset with one more user, who comes last, so that every other index keeps its meaning. */
export function withPerson(dataset: Dataset, { indices, values }: SparseVector): { dataset: Dataset; user: number } {
  const { userIds, ratings } = dataset;
  const user = ratings.userCount;
  const last = userIds[user - 1] ?? '0';
  const id = userIds.every(isPlainInt32) ? String(Number(last) + 1) : `${last}+`;
  const joined = <T extends Int32Array | Float32Array | Times>(column: T, more: ArrayLike<number>): T => {
    const longer = new (column.constructor as new (length: number) => T)(column.length + more.length);
    longer.set(column);
    longer.set(more, column.length);
    return longer;
  };
  return {
    user,
    dataset: {
      ...dataset,
      userIds: [...userIds, id],
      // What the person says, they say now.
      times:
        dataset.times &&
        joined(dataset.times, new Float64Array(indices.length).fill(periodOf(dataset.times)?.last ?? 0)),
      ratings: {
        users: joined(ratings.users, new Int32Array(indices.length).fill(user)),
        items: joined(ratings.items, indices),
        values: joined(ratings.values, values),
        userCount: user + 1,
        itemCount: ratings.itemCount,
      },
    },
  };
}
