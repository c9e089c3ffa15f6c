import { copySparseRows, topProducts } from '../../../kernel/index.ts';
import type { TopProblem } from '../../../kernel/sparse-products.ts';
import type { SparseRows } from '../../../kernel/types.ts';
import { inKernel } from '../dense.ts';
import { keepKnown } from '../factors/factor-model.ts';
import { asScores } from '../lists.ts';
import type { Dense, Model, ModelState, SeenItems, SparseVector, UserScorer } from '../model.ts';
import { type Sparse, sparseRow, stackRows } from '../neighbours/sparse.ts';
import type { ModelSettings } from '../settings.ts';
import { flagsOf, type TrainingSet } from '../training-set.ts';

/** W, by rows: what having one item adds to the score of each other. */
export interface ItemWeights {
  /** Adds `amount` times the item's row. */
  addRow(item: number, amount: number, sums: Float32Array): void;
  entry(item: number, other: number): number;
  /** For so few of one user's pairs, looking each weight up is quicker than summing whole rows. */
  fewPairs: number;
  /** A history in the kernel's numbering of the rows. */
  rowsOf(history: SparseVector): SparseVector;
  inKernel<Result>(use: (right: TopProblem['right']) => Result): Result;
}

export function withRows<Result>({ offsets, columns, values }: Sparse, use: (rows: SparseRows) => Result): Result {
  const rows = copySparseRows(offsets, columns, values);
  try {
    return use(rows);
  } finally {
    rows.destroy();
  }
}

export const sparseWeights = (weights: Sparse): ItemWeights => ({
  addRow(item, amount, sums) {
    const { offsets, columns, values } = weights;
    for (let at = offsets[item], end = offsets[item + 1]; at < end; at++) sums[columns[at]] += amount * values[at];
  },
  entry(item, other) {
    const { indices, values } = sparseRow(weights, item);
    return values[indices.indexOf(other)] ?? 0;
  },
  fewPairs: 2,
  rowsOf: (history) => history,
  inKernel: (use) => withRows(weights, use),
});

/** A square matrix over `items`. The other items have no weights. */
export function denseWeights(weights: Dense, items: Int32Array, itemCount: number): ItemWeights {
  const { values, rank } = weights;
  /** From 1. */
  const placeOf = new Int32Array(itemCount);
  for (const [place, item] of items.entries()) placeOf[item] = place + 1;
  return {
    addRow(item, amount, sums) {
      const start = (placeOf[item] - 1) * rank;
      for (let place = 0; start >= 0 && place < rank; place++) sums[items[place]] += amount * values[start + place];
    },
    entry: (item, other) =>
      placeOf[item] && placeOf[other] ? values[(placeOf[item] - 1) * rank + placeOf[other] - 1] : 0,
    fewPairs: rank / 8,
    rowsOf(history) {
      if (rank === itemCount) return history;
      const kept = keepKnown(history, placeOf);
      return { ...kept, indices: kept.indices.map((item) => placeOf[item] - 1) };
    },
    inKernel: (use) => inKernel(weights, (dense) => use({ dense, columns: items })),
  };
}

/** How strongly a person has each of their items. */
export interface Histories {
  ofUser(user: number): SparseVector;
  ofNewcomer(ratings: SparseVector): SparseVector;
}

/** Users are copied into the kernel's memory this many at a time. */
const BATCH = 8192;

/** score(u, j) = Σ x(u, i) W(i, j) over the person's items i. It ranks, and predicts no value. */
export function itemWeightsModel(
  settings: ModelSettings,
  state: ModelState,
  { itemCounts, userCounts }: TrainingSet,
  weights: ItemWeights,
  histories: Histories,
): Model {
  const known = flagsOf(itemCounts);
  const blank = Float32Array.from(known, (flag) => (flag ? 0 : Number.NaN));

  function scoreAll({ indices, values }: SparseVector): Float32Array {
    const sums = blank.slice();
    for (let at = 0; at < indices.length; at++) weights.addRow(indices[at], values[at], sums);
    return sums;
  }

  function scoreOne({ indices, values }: SparseVector, item: number): number {
    let sum = blank[item] ?? Number.NaN;
    for (let at = 0; at < indices.length; at++) sum += values[at] * weights.entry(indices[at], item);
    return sum;
  }

  const scorer = (history: SparseVector): UserScorer => ({
    scores: () => asScores(scoreAll(history)),
    predictions: () => null,
    explain: (item) => ({
      base: known[item] ? 0 : -Infinity,
      terms: Array.from(history.indices, (own, at) => ({
        item: own,
        amount: history.values[at] * weights.entry(own, item),
      })).filter(({ amount }) => amount !== 0),
    }),
  });

  return {
    settings,
    predict(users, items) {
      const predictions = new Float32Array(users.length).fill(Number.NaN);
      for (let from = 0, to = 1; from < users.length; from = to++) {
        while (users[to] === users[from]) to++;
        if (!userCounts[users[from]]) continue;
        const history = histories.ofUser(users[from]);
        const all = to - from > weights.fewPairs ? scoreAll(history) : undefined;
        for (let row = from; row < to; row++) {
          predictions[row] = all ? (all[items[row]] ?? Number.NaN) : scoreOne(history, items[row]);
        }
      }
      return predictions;
    },
    topN: (users, n, seen) =>
      weights.inKernel((right) => {
        const size = users.length * n;
        const lists = { n, items: new Int32Array(size), scores: new Float32Array(size), lengths: users.slice() };
        for (let first = 0; first < users.length; first += BATCH) {
          const batch = [...users.subarray(first, first + BATCH)];
          const hidden = seenBy(batch, seen, known.length);
          const found = withRows(stackRows(batch.map((user) => weights.rowsOf(histories.ofUser(user)))), (left) =>
            topProducts({ left, right, allowed: known, hidden, n }),
          );
          lists.items.set(found.items, first * n);
          lists.scores.set(found.scores, first * n);
          lists.lengths.set(
            found.lengths.map((length, at) => (userCounts[batch[at]] ? length : 0)),
            first,
          );
        }
        return lists;
      }),
    scorerOf: (user) => scorer(histories.ofUser(user)),
    foldInUser: (ratings) => scorer(histories.ofNewcomer(keepKnown(ratings, known))),
    similarity: (item) =>
      scoreAll({ indices: Int32Array.of(item), values: Float32Array.of(1) }).map((weight) => weight || Number.NaN),
    state: () => state,
  };
}

/** Row q holds what `users[q]` has seen of the first `itemCount` items. */
function seenBy(users: readonly number[], seen: SeenItems, itemCount: number): SeenItems {
  const offsets = new Int32Array(users.length + 1);
  const rows = users.map((user, query) => {
    const start = seen.offsets[user] ?? 0;
    let end = seen.offsets[user + 1] ?? start;
    while (end > start && seen.items[end - 1] >= itemCount) end--;
    offsets[query + 1] = offsets[query] + end - start;
    return seen.items.subarray(start, end);
  });
  const items = new Int32Array(offsets[users.length]);
  for (const [query, row] of rows.entries()) items.set(row, offsets[query]);
  return { offsets, items };
}
