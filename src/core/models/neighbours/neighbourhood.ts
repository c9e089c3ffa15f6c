import { lazy } from '../../lazy.ts';
import { type Biases, biasState, readBiases } from '../biases.ts';
import { keepKnown, type SideName } from '../factors/factor-model.ts';
import { itemWeightsModel, sparseWeights } from '../item-weights/model.ts';
import { asScores, topOfScores } from '../lists.ts';
import type { Explanation, Model, ModelFamily, ModelState, SparseVector, UserScorer } from '../model.ts';
import { finished } from '../one-step.ts';
import type { ModelSettings } from '../settings.ts';
import { foldInSignal, signalBiases, signalOf } from '../signal.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';
import { type Ballot, withPoll } from './poll.ts';
import { comparisonOf, findNeighbours, neighboursOf, thinned } from './similarity.ts';
import { type Sparse, sparseRow, transpose } from './sparse.ts';
import { candidatesFor } from './spec.ts';

/** Added to the sum of the similarities, so that a few weak neighbours move a prediction only a little. */
export const SIMILARITY_EPSILON = 0.1;

/** For fewer users, copying the matrices into the kernel takes longer than scoring without it. */
const LEAST_POLLED = 16;

/** What both neighbour models work from. */
export interface Neighbourhood {
  /** The training signal, by user. */
  signal: Sparse;
  itemCount: number;
  /** Each user's or item's most similar ones, best first. */
  lists: Sparse;
  /** How many of them make a prediction. */
  neighbours: number;
  /** A new row's most similar ones. */
  find(row: SparseVector): SparseVector;
  /** What Σ similarity × signal is divided by, given Σ similarity. */
  divisor(weight: number): number;
}

/** What the neighbours add to one person's baseline. */
export interface NeighbourScores {
  of(item: number): number;
  all(): Float32Array;
  terms(item: number): Explanation['terms'];
}

export interface NeighbourScorer {
  /** `user` is absent for a newcomer. */
  scoresOf(signal: SparseVector, user?: number): NeighbourScores;
  /** The same for all the trained users, as the kernel takes it. */
  ballot(): Ballot;
}

function prepare(side: SideName, set: TrainingSet, settings: ModelSettings, biases: Biases | undefined) {
  const { neighbours, shrinkage } = paramsIn(settings);
  const { userCount, itemCount } = set.data.ratings;
  const signal: Sparse = { offsets: set.seen.offsets, columns: set.seen.items, values: signalOf(set, biases) };
  const rowCount = side === 'users' ? userCount : itemCount;
  const candidates = candidatesFor(neighbours, rowCount);
  const options = { shrinkage, keep: biases ? Math.max(neighbours, candidates) : neighbours, wholeRows: !biases };
  const comparison = lazy(() =>
    comparisonOf(side === 'users' ? transpose(signal, itemCount) : thinned(signal), rowCount, options),
  );
  return { signal, comparison };
}

/** A prediction is the baseline plus the neighbours' weighted mean residual; on interactions, their weighted sum. */
export function neighbourFamily(side: SideName, scorerFor: (hood: Neighbourhood) => NeighbourScorer): ModelFamily {
  function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
    const biases = 'users.biases' in state.arrays ? readBiases(state) : undefined;
    const { signal, comparison } = prepare(side, set, settings, biases);
    const { 'lists.offsets': offsets, 'lists.indices': columns, 'lists.similarities': values } = state.arrays;
    const { itemCounts, userCounts } = set;
    const { neighbours } = paramsIn(settings);
    const { scoresOf: scoreNeighbours, ballot } = scorerFor({
      signal,
      find: (row) => neighboursOf(row, comparison()),
      itemCount: itemCounts.length,
      lists: { offsets, columns, values } as Sparse,
      neighbours,
      divisor: (weight) => (biases ? weight + SIMILARITY_EPSILON : 1),
    });
    const baseline = (userBias: number, item: number): number => {
      if (!itemCounts[item]) return Number.NaN;
      return biases ? biases.mean + userBias + biases.items[item] : 0;
    };
    const neighbourScoresOf = (user: number): NeighbourScores => scoreNeighbours(sparseRow(signal, user), user);

    function scorer(neighbourScores: NeighbourScores, userBias: number): UserScorer {
      const predictions = (): Float32Array =>
        neighbourScores.all().map((extra, item) => baseline(userBias, item) + extra);
      return {
        predictions,
        scores: () => asScores(predictions()),
        explain: (item) =>
          itemCounts[item]
            ? { base: baseline(userBias, item), terms: neighbourScores.terms(item) }
            : { base: -Infinity, terms: [] },
      };
    }
    const scorerOf = (user: number): UserScorer => scorer(neighbourScoresOf(user), biases?.users[user] ?? 0);

    /** NaN for an item that is not among its neighbours. */
    function similarity(item: number): Float32Array {
      const own = sparseRow({ offsets, columns, values } as Sparse, item);
      const all = new Float32Array(itemCounts.length).fill(Number.NaN);
      for (const [at, other] of own.indices.entries()) all[other] = own.values[at];
      return all;
    }

    const isTrained = (user: number): boolean => userCounts[user] > 0;
    const pollOptions = { columnCount: itemCounts.length, quorum: neighbours, epsilon: SIMILARITY_EPSILON };

    /** `next` gives what the neighbours add for each user in turn. */
    function predictWith(users: Int32Array, items: Int32Array, next: (user: number) => NeighbourScores['of']) {
      const predictions = new Float32Array(users.length).fill(Number.NaN);
      for (let from = 0, to = 1; from < users.length; from = to++) {
        while (users[to] === users[from]) to++;
        if (!isTrained(users[from])) continue;
        const [extraOf, bias] = [next(users[from]), biases?.users[users[from]] ?? 0];
        for (let row = from; row < to; row++) {
          if (itemCounts[items[row]]) predictions[row] = baseline(bias, items[row]) + extraOf(items[row]);
        }
      }
      return predictions;
    }

    /** An item's own list answers for a pair, but a user's neighbours vote on all items at once. */
    function predict(users: Int32Array, items: Int32Array): Float32Array {
      const polled = users.filter((user, row) => user !== users[row - 1] && isTrained(user));
      if (side === 'items' || !biases || polled.length < LEAST_POLLED) {
        return predictWith(users, items, (user) => neighbourScoresOf(user).of);
      }
      return withPoll(ballot(), pollOptions, polled, (next) =>
        predictWith(users, items, () => {
          const extras = next();
          return (item) => extras[item];
        }),
      );
    }

    const topN: Model['topN'] = (users, n, seen) => {
      if (users.length < LEAST_POLLED) {
        return topOfScores((user) => (isTrained(user) ? scorerOf(user).predictions() : null), users, n, seen);
      }
      if (!biases) {
        const { left, right } = ballot();
        const histories = { ofUser: (user: number) => sparseRow(left, user), ofNewcomer: (row: SparseVector) => row };
        return itemWeightsModel(settings, state, set, sparseWeights(right), histories).topN(users, n, seen);
      }
      return withPoll(ballot(), pollOptions, users.filter(isTrained), (next) => {
        const predictionsOf = (user: number): Float32Array => {
          const [scores, bias] = [next(), biases.users[user]];
          for (let item = 0; item < scores.length; item++) scores[item] += baseline(bias, item);
          return scores;
        };
        return topOfScores((user) => (isTrained(user) ? predictionsOf(user) : null), users, n, seen);
      });
    };

    return {
      settings,
      scorerOf,
      predict,
      topN,
      foldInUser(ratings) {
        const profile = keepKnown(ratings, itemCounts);
        const { bias, signal: own } = foldInSignal(profile, biases?.mean ?? 0, biases?.items);
        return scorer(scoreNeighbours({ indices: profile.indices, values: own }), bias);
      },
      similarity: side === 'items' ? similarity : undefined,
      state: () => state,
    };
  }

  return {
    restore,
    async start(set, settings, _seed, job) {
      const biases = signalBiases(set);
      const { signal, comparison } = prepare(side, set, settings, biases);
      const { byColumn, otherCount } = comparison();
      const rows = side === 'users' ? signal : transpose(byColumn, otherCount);
      const { offsets, columns, values } = await findNeighbours(rows, comparison(), `Comparing ${side}`, job);
      const { meta, arrays } = biases ? biasState(biases) : { meta: {}, arrays: {} };
      const lists = { 'lists.offsets': offsets, 'lists.indices': columns, 'lists.similarities': values };
      return finished(restore(settings, { meta, arrays: { ...arrays, ...lists } }, set));
    },
  };
}
