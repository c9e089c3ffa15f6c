import { dotPairs } from '../../../kernel/index.ts';
import { lazy } from '../../lazy.ts';
import { dotRow, rowOf, withColumns } from '../dense.ts';
import { asScores, topOfKnown } from '../lists.ts';
import type { Dense, Model, ModelState, SparseVector, UserScorer } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { flagsOf, type TrainingSet } from '../training-set.ts';

export type SideName = 'users' | 'items';

export interface Side {
  factors: Dense;
  /** 1 for each row that was trained. */
  known: Uint8Array;
  biases?: Float32Array;
}

/** score(u, i) = mean + b_u + b_i + x_u · y_i */
export interface Factorisation extends Record<SideName, Side> {
  mean: number;
}

/** Where a user or an item lands, given its ratings and the other side as it stands. */
export interface FoldInResult {
  vector: Float32Array;
  bias: number;
  /** What each of its ratings adds to its score with one row of the other side. */
  shares(other: number): ArrayLike<number>;
  /** What no rating accounts for, of its bias and its dot product with that row. Absent: its whole bias. */
  unshared?(other: number): number;
  uncertainty?(other: number): number;
}

/** Places a new row on `side`. Every index of the profile is known to the other side. */
export type FoldIn = (profile: SparseVector, side: SideName) => FoldInResult;

export const otherSide = (side: SideName): SideName => (side === 'users' ? 'items' : 'users');

export function factorisationOf(
  set: TrainingSet,
  users: Dense,
  items: Dense,
  biases?: { mean: number; users: Float32Array; items: Float32Array },
): Factorisation {
  return {
    mean: biases?.mean ?? 0,
    users: { factors: users, known: flagsOf(set.userCounts), biases: biases?.users },
    items: { factors: items, known: flagsOf(set.itemCounts), biases: biases?.items },
  };
}

/** `extra` is what a model keeps besides its factors. */
export function factorState(
  parts: Factorisation,
  extra: { meta?: object; arrays?: ModelState['arrays'] } = {},
): ModelState {
  const arrays = { ...extra.arrays };
  for (const name of ['users', 'items'] as const) {
    const { factors, known, biases } = parts[name];
    arrays[`${name}.factors`] = factors.values;
    arrays[`${name}.known`] = known;
    if (biases) arrays[`${name}.biases`] = biases;
  }
  return { meta: { ...extra.meta, mean: parts.mean, rank: parts.items.factors.rank }, arrays };
}

export function readFactorisation({ meta, arrays }: ModelState): Factorisation {
  const { mean, rank } = meta as { mean: number; rank: number };
  const side = (name: SideName): Side => ({
    factors: { values: arrays[`${name}.factors`] as Float32Array, rank },
    known: arrays[`${name}.known`] as Uint8Array,
    biases: arrays[`${name}.biases`] as Float32Array | undefined,
  });
  return { mean, users: side('users'), items: side('items') };
}

export function keepKnown({ indices, values }: SparseVector, known: ArrayLike<number>): SparseVector {
  return {
    indices: indices.filter((index) => known[index] > 0),
    values: values.filter((_, at) => known[indices[at]] > 0),
  };
}

export function predictPairs(parts: Factorisation, users: Int32Array, items: Int32Array): Float32Array {
  const { mean, users: left, items: right } = parts;
  const predictions = dotPairs(left.factors, right.factors, inRange(users, left), inRange(items, right));
  for (let row = 0; row < predictions.length; row++) {
    if (!left.known[users[row]] || !right.known[items[row]]) predictions[row] = Number.NaN;
    else if (left.biases && right.biases) predictions[row] += mean + left.biases[users[row]] + right.biases[items[row]];
  }
  return predictions;
}

function inRange(indices: Int32Array, { known }: Side): Int32Array {
  for (let row = 0; row < indices.length; row++) {
    if (indices[row] < 0 || indices[row] >= known.length) return indices.map((index) => (known[index] ? index : 0));
  }
  return indices;
}

export type FactorModel = Model & Required<Pick<Model, 'factors' | 'foldInItem'>>;

/** What every factor model shares. They differ only in how they are trained and how they fold a row in. */
export function factorModel(
  settings: ModelSettings,
  state: ModelState,
  set: TrainingSet,
  foldIn: FoldIn,
  { predictsValues = true } = {},
): FactorModel {
  const parts = readFactorisation(state);
  const { mean, users, items } = parts;

  const scoreWith = (side: Side, row: number, vector: Float32Array, bias: number): number =>
    side.known[row] ? mean + bias + (side.biases?.[row] ?? 0) + dotRow(side.factors, row, vector) : Number.NaN;

  function scoreAll(side: Side, vector: Float32Array, bias: number): Float32Array {
    const scores = new Float32Array(side.known.length);
    for (let row = 0; row < scores.length; row++) scores[row] = scoreWith(side, row, vector, bias);
    return scores;
  }

  /** A trained user keeps the place that training gave them; a newcomer is folded in. */
  function scorer(given: SparseVector, user?: number): UserScorer {
    const profile = keepKnown(given, items.known);
    const folded = lazy(() => foldIn(profile, 'users'));
    const vector = user === undefined ? folded().vector : rowOf(users.factors, user).slice();
    const bias = user === undefined ? folded().bias : (users.biases?.[user] ?? 0);
    return {
      factors: vector,
      scores: () => asScores(scoreAll(items, vector, bias)),
      predictions: () => (predictsValues ? scoreAll(items, vector, bias) : null),
      get uncertainty() {
        return folded().uncertainty;
      },
      explain(item) {
        if (!items.known[item]) return { base: -Infinity, terms: [] };
        const shares = folded().shares(item);
        const terms = Array.from(profile.indices, (rated, at) => ({ item: rated, amount: shares[at] }));
        // Training may leave a user a little away from where their ratings alone would put them.
        const drift = scoreWith(items, item, vector, bias) - scoreWith(items, item, folded().vector, folded().bias);
        const base = mean + (items.biases?.[item] ?? 0) + (folded().unshared?.(item) ?? folded().bias) + drift;
        return { base, terms };
      },
    };
  }

  // The biases join the dot product as two more dimensions: [x, mean + b_u, 1] · [y, 1, b_i].
  const ranking = lazy(() => {
    const { itemCount } = set.data.ratings;
    const { values, rank } = items.factors;
    const rated = { values: values.subarray(0, itemCount * rank), rank };
    if (!users.biases || !items.biases) return { users: users.factors, items: rated };
    return {
      users: withColumns(users.factors, users.known.length, [users.biases.map((bias) => mean + bias), 1]),
      items: withColumns(rated, itemCount, [1, items.biases]),
    };
  });

  return {
    settings,
    factors: { users: users.factors, items: items.factors },
    predict: (userRows, itemRows) => predictPairs(parts, userRows, itemRows),
    topN: (queries, n, seen) =>
      topOfKnown(
        ranking(),
        { users: users.known, items: items.known.subarray(0, set.data.ratings.itemCount) },
        queries,
        n,
        seen,
      ),
    scorerOf: (user) => scorer(set.ratingsOf(user), users.known[user] ? user : undefined),
    foldInUser: (ratings) => scorer(ratings),
    foldInItem(ratings) {
      const { vector, bias } = foldIn(keepKnown(ratings, users.known), 'items');
      return scoreAll(users, vector, bias);
    },
    state: () => state,
  };
}
