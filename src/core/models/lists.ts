import { topN } from '../../kernel/index.ts';
import type { Dense, SeenItems, TopLists } from './model.ts';

/** The kernel's top-N, with an empty list for each user that `known` does not flag. */
export function topOfKnown(
  factors: { users: Dense; items: Dense },
  known: { users: Uint8Array; items: Uint8Array },
  users: Int32Array,
  n: number,
  seen: SeenItems,
): TopLists {
  const inRange = users.map((user) => (known.users[user] ? user : 0));
  const lists = topN(factors.users, factors.items, inRange, n, seen, known.items);
  users.forEach((user, query) => {
    if (!known.users[user]) lists.lengths[query] = 0;
  });
  return lists;
}

/** Top-N for a model that is no dot product. `scoresOf` gives null for a user that it does not know. */
export function topOfScores(
  scoresOf: (user: number) => Float32Array | null,
  users: Int32Array,
  n: number,
  seen: SeenItems,
): TopLists {
  const items = new Int32Array(users.length * n);
  const scores = new Float32Array(users.length * n);
  const lengths = users.map((user, query) => {
    const all = scoresOf(user);
    if (!all) return 0;
    const start = query * n;
    let length = 0;
    let floor = -Infinity;
    let nextSeen = seen.offsets[user] ?? 0;
    const endSeen = seen.offsets[user + 1] ?? 0;
    for (let item = 0; item < all.length; item++) {
      if (!(all[item] > floor)) continue;
      while (nextSeen < endSeen && seen.items[nextSeen] < item) nextSeen++;
      if (nextSeen < endSeen && seen.items[nextSeen] === item) continue;
      length = Math.min(n, length + 1);
      let at = start + length - 1;
      for (; at > start && scores[at - 1] < all[item]; at--) {
        scores[at] = scores[at - 1];
        items[at] = items[at - 1];
      }
      scores[at] = all[item];
      items[at] = item;
      if (length === n) floor = scores[start + n - 1];
    }
    return length;
  });
  return { n, items, scores, lengths };
}

/**
 * As `topOfScores` where users share their scores, without going through every item for each. `ownOf` gives the items
 * that come before all others for one user, best first.
 */
export function topOfCommon(
  common: Float32Array,
  users: Int32Array,
  n: number,
  seen: SeenItems,
  ownOf: (user: number) => { item: number; score: number }[] = () => [],
): TopLists {
  const order = Int32Array.from(common.keys())
    .filter((item) => common[item] > -Infinity)
    .sort((a, b) => common[b] - common[a] || a - b);
  const [items, scores] = [new Int32Array(users.length * n), new Float32Array(users.length * n)];
  const takenBy = new Int32Array(common.length).fill(-1);
  const lengths = users.map((user, query) => {
    for (let at = seen.offsets[user]; at < seen.offsets[user + 1]; at++) takenBy[seen.items[at]] = query;
    let length = 0;
    const offer = (item: number, score: number): void => {
      if (length === n || takenBy[item] === query) return;
      takenBy[item] = query;
      items[query * n + length] = item;
      scores[query * n + length++] = score;
    };
    for (const { item, score } of ownOf(user)) offer(item, score);
    for (let at = 0; at < order.length && length < n; at++) offer(order[at], common[order[at]]);
    return length;
  });
  return { n, items, scores, lengths };
}

/** Predictions as scores: an item without one goes last. */
export const asScores = (predictions: Float32Array): Float32Array =>
  predictions.map((value) => (Number.isNaN(value) ? -Infinity : value));
