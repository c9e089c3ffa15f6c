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

/** Predictions as scores: an item without one goes last. */
export const asScores = (predictions: Float32Array): Float32Array =>
  predictions.map((value) => (Number.isNaN(value) ? -Infinity : value));
