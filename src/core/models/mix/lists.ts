import { topOfScores } from '../lists.ts';
import type { Model, SeenItems, TopLists } from '../model.ts';

/** A part's score is multiplied by `factor`, which is above 0. */
export interface Term {
  model: Pick<Model, 'topN' | 'predict'>;
  factor: number;
}

/** Each part first lists so many times the length that is wanted, and then so many times as many again. */
const DEEPER = 6;
/** About so many candidates are held at once. */
const BATCH_CANDIDATES = 2e6;

const NOTHING_SEEN: SeenItems = { offsets: new Int32Array(), items: new Int32Array() };

/** The items of any of the lists, user by user. `scores[part]` is NaN where that part did not list the item. */
export interface Candidates {
  offsets: Int32Array;
  items: Int32Array;
  scores: Float32Array[];
}

export function candidatesOf(lists: readonly TopLists[], itemCount: number): Candidates {
  const userCount = lists[0].lengths.length;
  const most = lists.reduce((sum, { items }) => sum + items.length, 0);
  const [offsets, items] = [new Int32Array(userCount + 1), new Int32Array(most)];
  const scores = lists.map(() => new Float32Array(most).fill(Number.NaN));
  const placeOf = new Int32Array(itemCount).fill(-1);
  for (let query = 0, count = 0; query < userCount; offsets[++query] = count) {
    lists.forEach((list, part) => {
      for (let at = query * list.n, end = at + list.lengths[query]; at < end; at++) {
        const item = list.items[at];
        if (placeOf[item] < offsets[query]) placeOf[item] = count++;
        items[placeOf[item]] = item;
        scores[part][placeOf[item]] = list.scores[at];
      }
    });
  }
  const count = offsets[userCount];
  return { offsets, items: items.subarray(0, count), scores: scores.map((own) => own.subarray(0, count)) };
}

/** Each user's n candidates with the largest weighted sum. One that lacks a score is left out. */
export function bestCandidates(
  { offsets, items, scores }: Candidates,
  factors: readonly number[],
  n: number,
): TopLists {
  const sums = new Float32Array(items.length);
  scores.forEach((own, part) => {
    for (let at = 0, factor = factors[part]; factor > 0 && at < sums.length; at++) sums[at] += factor * own[at];
  });
  const queries = offsets.subarray(1).map((_, query) => query);
  const best = topOfScores((query) => sums.subarray(offsets[query], offsets[query + 1]), queries, n, NOTHING_SEEN);
  return { ...best, items: best.items.map((place, at) => items[offsets[Math.floor(at / n)] + place]) };
}

function fillGaps({ offsets, items }: Candidates, scores: Float32Array, users: Int32Array, { model }: Term): void {
  const [gaps, owners] = [new Int32Array(items.length), new Int32Array(items.length)];
  let count = 0;
  users.forEach((user, query) => {
    for (let at = offsets[query]; at < offsets[query + 1]; at++) {
      if (!Number.isNaN(scores[at])) continue;
      owners[count] = user;
      gaps[count++] = at;
    }
  });
  const found = model.predict(
    owners.subarray(0, count),
    gaps.subarray(0, count).map((at) => items[at]),
  );
  for (let gap = 0; gap < count; gap++) scores[gaps[gap]] = found[gap];
}

/**
 * The top of a weighted sum, from the parts' own top lists (Fagin's threshold algorithm). An item on no list scores no
 * more than the sum of the lists' last scores. Where that could still enter a user's list, the parts list more.
 */
export function topOfSum(
  terms: readonly Term[],
  known: Uint8Array,
  users: Int32Array,
  n: number,
  seen: SeenItems,
): TopLists {
  const size = users.length * n;
  const result = {
    n,
    items: new Int32Array(size),
    scores: new Float32Array(size),
    lengths: new Int32Array(users.length),
  };
  const factors = terms.map(({ factor }) => factor);

  /** Returns the queries that need deeper lists. */
  function settle(queries: Int32Array, depth: number): number[] {
    const asked = queries.map((query) => users[query]);
    const lists = terms.map(({ model }) => model.topN(asked, depth, seen));
    const candidates = candidatesOf(lists, known.length);
    for (const [part, term] of terms.entries()) fillGaps(candidates, candidates.scores[part], asked, term);
    candidates.items.forEach((item, at) => {
      if (!known[item]) candidates.scores[0][at] = Number.NaN;
    });
    const best = bestCandidates(candidates, factors, n);
    return [...queries].filter((query, at) => {
      result.items.set(best.items.subarray(at * n, at * n + best.lengths[at]), query * n);
      result.scores.set(best.scores.subarray(at * n, (at + 1) * n), query * n);
      result.lengths[query] = best.lengths[at];
      if (depth === known.length || lists.some(({ lengths }) => lengths[at] < depth)) return false;
      const bound = lists.reduce(
        (sum, { scores }, part) => Math.fround(sum + factors[part] * scores[(at + 1) * depth - 1]),
        0,
      );
      return best.lengths[at] < n || best.scores[(at + 1) * n - 1] < bound;
    });
  }

  let open = users.map((_, query) => query);
  for (let wanted = DEEPER * n; n > 0 && open.length > 0; wanted *= DEEPER) {
    const depth = Math.min(wanted, known.length);
    const batch = Math.ceil(BATCH_CANDIDATES / (depth * terms.length));
    const batches = Array.from({ length: Math.ceil(open.length / batch) }, (_, at) =>
      open.subarray(at * batch, (at + 1) * batch),
    );
    open = Int32Array.from(batches.flatMap((queries) => settle(queries, depth)));
  }
  return result;
}
