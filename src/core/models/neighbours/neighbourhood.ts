import { checkpoint } from '../../job.ts';
import { lazy } from '../../lazy.ts';
import { type Biases, biasState, readBiases } from '../biases.ts';
import { keepKnown, type SideName } from '../factors/factor-model.ts';
import { asScores, topOfScores } from '../lists.ts';
import type { Explanation, Model, ModelFamily, ModelState, SparseVector, UserScorer } from '../model.ts';
import { finished } from '../one-step.ts';
import type { ModelSettings } from '../settings.ts';
import { foldInSignal, signalBiases, signalOf } from '../signal.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';
import { type FindNeighbours, neighbourFinder } from './similarity.ts';
import { type Sparse, sparseRow, stackRows, transpose } from './sparse.ts';

/** Added to the sum of the similarities, so that a few weak neighbours move a prediction only a little. */
export const SIMILARITY_EPSILON = 0.1;
/** On ratings, more candidates are kept than are asked, since only some of them will have the rating that is needed. */
const CANDIDATES_PER_NEIGHBOUR = 15;
/** The kept similarities take 8 bytes each. */
const MAX_KEPT = 4_000_000;

/** What both neighbour models work from. */
export interface Neighbourhood {
  /** The training signal, by user. */
  signal: Sparse;
  itemCount: number;
  /** Each user's or item's most similar ones, best first. */
  lists: Sparse;
  /** How many of them make a prediction. */
  neighbours: number;
  find: FindNeighbours;
  /** What Σ similarity × signal is divided by, given Σ similarity. */
  divisor(weight: number): number;
}

/** What the neighbours add to one person's baseline. */
export interface NeighbourScores {
  of(item: number): number;
  all(): Float32Array;
  terms(item: number): Explanation['terms'];
}

/** `user` is absent for a newcomer. */
export type NeighbourScorer = (signal: SparseVector, user?: number) => NeighbourScores;

function prepare(side: SideName, set: TrainingSet, settings: ModelSettings, biases: Biases | undefined) {
  const { neighbours, shrinkage } = paramsIn(settings);
  const { userCount, itemCount } = set.data.ratings;
  const signal: Sparse = { offsets: set.seen.offsets, columns: set.seen.items, values: signalOf(set, biases) };
  const byItem = lazy(() => transpose(signal, itemCount));
  const rowCount = side === 'users' ? userCount : itemCount;
  const candidates = Math.min(CANDIDATES_PER_NEIGHBOUR * neighbours, Math.floor(MAX_KEPT / rowCount));
  const options = { shrinkage, keep: biases ? Math.max(neighbours, candidates) : neighbours, wholeRows: !biases };
  const finder = lazy(() => neighbourFinder(side === 'users' ? byItem() : signal, rowCount, options));
  const find: FindNeighbours = (row, self) => finder()(row, self);
  return { signal, find, rowCount, rows: side === 'users' ? () => signal : byItem };
}

/** A prediction is the baseline plus the neighbours' weighted mean residual; on interactions, their weighted sum. */
export function neighbourFamily(side: SideName, scorerFor: (hood: Neighbourhood) => NeighbourScorer): ModelFamily {
  function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
    const biases = 'users.biases' in state.arrays ? readBiases(state) : undefined;
    const { signal, find } = prepare(side, set, settings, biases);
    const { 'lists.offsets': offsets, 'lists.indices': columns, 'lists.similarities': values } = state.arrays;
    const { itemCounts, userCounts } = set;
    const scoreNeighbours = scorerFor({
      signal,
      find,
      itemCount: itemCounts.length,
      lists: { offsets, columns, values } as Sparse,
      neighbours: paramsIn(settings).neighbours,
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

    return {
      settings,
      scorerOf,
      predict(users, items) {
        const predictions = new Float32Array(users.length).fill(Number.NaN);
        let neighbourScores: NeighbourScores | undefined;
        users.forEach((user, row) => {
          if (!userCounts[user]) return;
          if (!neighbourScores || user !== users[row - 1]) neighbourScores = neighbourScoresOf(user);
          if (itemCounts[items[row]])
            predictions[row] = baseline(biases?.users[user] ?? 0, items[row]) + neighbourScores.of(items[row]);
        });
        return predictions;
      },
      topN: (users, n, seen) =>
        topOfScores((user) => (userCounts[user] ? scorerOf(user).predictions() : null), users, n, seen),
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
      const { find, rows, rowCount } = prepare(side, set, settings, biases);
      const found: SparseVector[] = [];
      for (let row = 0; row < rowCount; row++) {
        await checkpoint(job, row % 100 === 0 ? { label: `Comparing ${side}`, fraction: row / rowCount } : undefined);
        found.push(find(sparseRow(rows(), row), row));
      }
      const { offsets, columns, values } = stackRows(found);
      const { meta, arrays } = biases ? biasState(biases) : { meta: {}, arrays: {} };
      const lists = { 'lists.offsets': offsets, 'lists.indices': columns, 'lists.similarities': values };
      return finished(restore(settings, { meta, arrays: { ...arrays, ...lists } }, set));
    },
  };
}
