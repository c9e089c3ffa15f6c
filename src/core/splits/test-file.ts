import { sortRatings } from '../data/assemble.ts';
import type { Dataset, Ratings } from '../data/dataset.ts';
import { allItemIds, idFinder } from '../data/ids.ts';
import type { Parts } from './splitter.ts';

/** The rows of `other` in the indices of `known`, sorted again. Ids that `known` lacks are numbered after its own. */
export function renumber(other: Dataset, known: Dataset): Required<Pick<Parts, 'test' | 'ids'>> {
  const [userOf, userIds] = extendIds(known.userIds, other.userIds);
  const [itemOf, itemIds] = extendIds(allItemIds(known), other.itemIds);
  const { users, items, values } = other.ratings;
  const test = sortRatings({
    users: users.map((user) => userOf[user]),
    items: items.map((item) => itemOf[item]),
    values: values.slice(),
    userCount: userIds.length,
    itemCount: itemIds.length,
  });
  return { test, ids: { users: userIds, items: itemIds } };
}

function extendIds(known: readonly string[], other: readonly string[]): [indices: Int32Array, ids: string[]] {
  const indexOf = idFinder(known);
  const ids = [...known];
  return [Int32Array.from(other, (id) => indexOf(id) ?? ids.push(id) - 1), ids];
}

/** How many of the test pairs are training pairs too. Both are sorted by user, then item. */
export function countShared(train: Ratings, { users, items }: Ratings): number {
  let shared = 0;
  for (let row = 0, at = 0; row < users.length; row++) {
    while (train.users[at] < users[row] || (train.users[at] === users[row] && train.items[at] < items[row])) at++;
    if (train.users[at] === users[row] && train.items[at] === items[row]) shared++;
  }
  return shared;
}
