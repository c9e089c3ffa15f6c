import { lazy } from '../../lazy.ts';
import { rowOf } from '../dense.ts';
import { keepKnown } from '../factors/factor-model.ts';
import { topOfScores } from '../lists.ts';
import type { Dense, Model, ModelFamily, SparseVector, UserScorer } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { createTrainingSet, type TrainingSet, withValues } from '../training-set.ts';
import { type Groups, mergeGroups, regroup } from './merge.ts';
import { reduceMatrix } from './reduce.ts';

type Grouping = Int32Array | undefined;

const expand = (values: Float32Array, groups: Grouping, missing: number): Float32Array =>
  groups ? new Float32Array(groups.length).map((_, index) => values[groups[index]] ?? missing) : values;

function expandRows(matrix: Dense, groups: Grouping): Dense {
  if (!groups) return matrix;
  const values = new Float32Array(groups.length * matrix.rank);
  groups.forEach((group, index) => {
    if (group >= 0) values.set(rowOf(matrix, group), index * matrix.rank);
  });
  return { values, rank: matrix.rank };
}

/** The profile's mean value in each cluster, and how many of its ratings fall there. */
function mergeByCluster(
  { indices, values }: SparseVector,
  groups: Grouping,
): SparseVector & { counts: Map<number, number> } {
  const sums = new Map<number, number>();
  const counts = new Map<number, number>();
  regroup(indices, groups).forEach((group, at) => {
    sums.set(group, (sums.get(group) ?? 0) + values[at]);
    counts.set(group, (counts.get(group) ?? 0) + 1);
  });
  const merged = Int32Array.from(sums.keys()).sort();
  const means = Float32Array.from(merged, (group) => (sums.get(group) ?? 0) / (counts.get(group) ?? 1));
  return { indices: merged, values: means, counts };
}

/** `inner` speaks of clusters. This speaks of the original users and items: each is treated as its cluster. */
function onClusters(inner: Model, groups: Groups, set: TrainingSet): Model {
  const userGroup = (user: number): number => (groups.users ? (groups.users[user] ?? -1) : user);
  const itemGroup = (item: number): number => (groups.items ? (groups.items[item] ?? -1) : item);

  function scorer(of: UserScorer, profile: SparseVector): UserScorer {
    const { uncertainty } = of;
    return {
      factors: of.factors,
      scores: () => expand(of.scores(), groups.items, -Infinity),
      predictions() {
        const predictions = of.predictions();
        return predictions && expand(predictions, groups.items, Number.NaN);
      },
      uncertainty: uncertainty && ((item) => uncertainty(itemGroup(item))),
      // A cluster's term is shared among the person's own ratings in it; what cluster-mates rated joins the base.
      explain(item) {
        const { base, terms } = of.explain(itemGroup(item));
        const amounts = new Map(terms.map((term) => [term.item, term.amount]));
        const { counts } = mergeByCluster(profile, groups.items);
        const own = Array.from(profile.indices, (rated) => ({
          item: rated,
          amount: (amounts.get(itemGroup(rated)) ?? 0) / (counts.get(itemGroup(rated)) ?? 1),
        }));
        const others = terms.filter((term) => !counts.has(term.item));
        return { base: others.reduce((sum, term) => sum + term.amount, base), terms: own };
      },
    };
  }

  const { factors, foldInItem, similarity } = inner;
  const expanded = lazy(
    () => factors && { users: expandRows(factors.users, groups.users), items: expandRows(factors.items, groups.items) },
  );
  const scorerOf = (user: number): UserScorer => scorer(inner.scorerOf(userGroup(user)), set.ratingsOf(user));
  return {
    ...inner,
    get factors() {
      return expanded();
    },
    predict: (users, items) => inner.predict(regroup(users, groups.users), regroup(items, groups.items)),
    topN: (users, n, seen) =>
      topOfScores((user) => (set.userCounts[user] ? scorerOf(user).scores() : null), users, n, seen),
    scorerOf,
    foldInUser(ratings) {
      const profile = keepKnown(ratings, set.itemCounts);
      return scorer(inner.foldInUser(mergeByCluster(profile, groups.items)), profile);
    },
    similarity: similarity && ((item) => expand(similarity(itemGroup(item)), groups.items, Number.NaN)),
    foldInItem:
      foldInItem &&
      ((ratings) =>
        expand(foldInItem(mergeByCluster(keepKnown(ratings, set.userCounts), groups.users)), groups.users, Number.NaN)),
  };
}

/** What a model file keeps of a reduction: the clusters, or else the projected values. */
interface Kept extends Groups {
  values?: Float32Array;
}

const KEPT = ['users', 'items', 'values'] as const;

function reducedModel(inner: Model, kept: Kept, set: TrainingSet, reduce: string | undefined): Model {
  const state = (): ReturnType<Model['state']> => {
    const { meta, arrays } = inner.state();
    const own = KEPT.flatMap((name) => (kept[name] ? [[`reduction.${name}`, kept[name]]] : []));
    return { meta, arrays: { ...arrays, ...Object.fromEntries(own) } };
  };
  const model = kept.values ? { ...inner } : onClusters(inner, kept, set);
  return Object.assign(model, { settings: { ...inner.settings, reduce }, state });
}

const withoutReduce = ({ reduce: _reduce, ...settings }: ModelSettings): ModelSettings => settings;

/** Trains `family` on the reduced matrix. */
export const reduced = (family: ModelFamily): ModelFamily => ({
  async start(set, settings, seed, job) {
    const { data, groups } = await reduceMatrix(set, settings.reduce ?? '', seed, job);
    const kept = groups.users || groups.items ? groups : { values: data.ratings.values };
    const small = createTrainingSet(data);
    try {
      const training = await family.start(small, withoutReduce(settings), seed, job);
      return {
        ...training,
        get done() {
          return training.done;
        },
        model: () => reducedModel(training.model(), kept, set, settings.reduce),
        destroy() {
          training.destroy();
          small.destroy();
        },
      };
    } catch (error) {
      small.destroy();
      throw error;
    }
  },

  async restore(settings, state, set) {
    const kept: Kept = Object.fromEntries(KEPT.map((name) => [name, state.arrays[`reduction.${name}`]]));
    const data = kept.values ? withValues(set.data, kept.values) : mergeGroups(set.data, kept);
    const inner = await family.restore(withoutReduce(settings), state, createTrainingSet(data));
    return reducedModel(inner, kept, set, settings.reduce);
  },
});
