import { keepKnown } from '../factors/factor-model.ts';
import { topOfCommon } from '../lists.ts';
import type { Model, ModelFamily, ModelState, SparseVector, UserScorer } from '../model.ts';
import { finished } from '../one-step.ts';
import { decayedCounts, recencyWeights } from '../recency.ts';
import type { ModelSettings } from '../settings.ts';
import { TREND_HALF_LIFE } from '../shared-parameters.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';

const NOTHING: SparseVector = { indices: new Int32Array(), values: new Float32Array() };
/** The trend's largest part in a score of buy-again: enough to order equals, and too little to outweigh an order. */
const TIE_BREAK = 0.01;

/** An item's score is its trend, plus for buy-again 1 and the number of times that the user has had it. */
function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
  const { trend, 'users.orders': orders } = state.arrays as Record<string, Float32Array | undefined>;
  const { itemCounts, seen } = set;
  const common = Float32Array.from(itemCounts, (count, item) => (count > 0 ? (trend?.[item] ?? 0) : -Infinity));
  function ordersOf(user: number): SparseVector {
    const [start = 0, end = start] = seen.offsets.subarray(user, user + 2);
    return orders ? { indices: seen.items.subarray(start, end), values: orders.subarray(start, end) } : NOTHING;
  }

  const scorer = ({ indices, values }: SparseVector): UserScorer => ({
    scores() {
      const scores = common.slice();
      for (let at = 0; at < indices.length; at++) scores[indices[at]] += 1 + values[at];
      return scores;
    },
    predictions: () => null,
    explain: (item) => ({
      base: common[item],
      terms: indices.includes(item) ? [{ item, amount: 1 + values[indices.indexOf(item)] }] : [],
    }),
  });

  function ownOf(user: number): { item: number; score: number }[] {
    const { indices, values } = ordersOf(user);
    const own = Array.from(indices, (item, at) => ({ item, score: Math.fround(common[item] + (1 + values[at])) }));
    return own.sort((a, b) => b.score - a.score);
  }

  return {
    settings,
    topN: (users, n, hidden) => topOfCommon(common, users, n, hidden, ownOf),
    predict: (users, items) =>
      Float32Array.from(items, (item, row) => {
        const { indices, values } = ordersOf(users[row]);
        return (trend?.[item] ?? 0) + (1 + (values[indices.indexOf(item)] ?? -1));
      }),
    scorerOf: (user) => scorer(ordersOf(user)),
    foldInUser(ratings) {
      // A newcomer's ratings say what they had, but not how often.
      const had = keepKnown(ratings, itemCounts);
      const indices = had.indices.filter((_, at) => had.values[at] > 0);
      return scorer(orders ? { indices, values: new Float32Array(indices.length).fill(1) } : NOTHING);
    },
    state: () => state,
  };
}

/** How many people have had each item, each counting for less the longer ago it was. */
function trendOf({ data }: TrainingSet, halfLife: number): Float32Array {
  const { items, itemCount } = data.ratings;
  const weights = recencyWeights(data, halfLife);
  const sums = new Float64Array(itemCount);
  for (let row = 0; row < items.length; row++) sums[items[row]] += weights[row];
  return Float32Array.from(sums);
}

export const trending: ModelFamily = {
  restore,
  start: (set, settings) =>
    finished(restore(settings, { meta: {}, arrays: { trend: trendOf(set, paramsIn(settings).halfLife) } }, set)),
};

export const buyAgain: ModelFamily = {
  restore,
  start(set, settings) {
    const trend = set.data.times?.some(Number.isFinite)
      ? trendOf(set, TREND_HALF_LIFE)
      : Float32Array.from(set.itemCounts);
    const most = trend.reduce((highest, value) => Math.max(highest, value), 0);
    const arrays = {
      trend: trend.map((value) => (TIE_BREAK * value) / most),
      'users.orders': decayedCounts(set.data, settings.halfLife),
    };
    return finished(restore(settings, { meta: {}, arrays }, set));
  },
};
