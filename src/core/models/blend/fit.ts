import { dotPairs, topN } from '../../../kernel/index.ts';
import type { Job } from '../../job.ts';
import { lazy } from '../../lazy.ts';
import { biased } from '../biased/fit.ts';
import { dotRow, rowOf } from '../dense.ts';
import { factorisationOf, factorState, keepKnown } from '../factors/factor-model.ts';
import { implicit } from '../implicit/fit.ts';
import type {
  Dense,
  Model,
  ModelFamily,
  ModelLibrary,
  ModelState,
  SeenItems,
  SparseVector,
  Training,
  UserScorer,
} from '../model.ts';
import { finished } from '../one-step.ts';
import type { ModelSettings } from '../settings.ts';
import { flagsOf, type TrainingSet } from '../training-set.ts';
import { type Liking, likingOf, preferenceOf } from './liking.ts';
import { type Fitting, fitParts, type Parts, stage } from './parts.ts';
import { createSpace } from './space.ts';
import { type Tuning, tune } from './tune.ts';

export interface BlendMeta {
  tuning: Tuning;
  liking: Liking;
  likes: { rank: number; lambda: number };
  habitRank: number;
  stars: { settings: ModelSettings; meta: unknown } | null;
}

const STARS = 'stars.';
const STAR_ITERATIONS = 8;
const MAX_KEPT_VECTORS = 20_000;

function stateOf({ liking, likes, stars, panel, exposure }: Parts, tuning: Tuning): ModelState {
  const meta: BlendMeta = {
    tuning,
    liking,
    likes: { rank: likes.items.rank, lambda: likes.lambda },
    habitRank: exposure.items.rank,
    stars: stars && { settings: stars.settings, meta: stars.state().meta },
  };
  const arrays: ModelState['arrays'] = {
    'likes.users': likes.users.values,
    'likes.items': likes.items.values,
    panel,
    'habits.people': exposure.people.values,
    'habits.items': exposure.items.values,
  };
  for (const [name, array] of Object.entries(stars?.state().arrays ?? {})) arrays[STARS + name] = array;
  return { meta, arrays };
}

function partsOf({ meta, arrays }: ModelState, set: TrainingSet): Parts {
  const { liking, likes, habitRank, stars } = meta as BlendMeta;
  const dense = (name: string, rank: number): Dense => ({ values: arrays[name] as Float32Array, rank });
  const starArrays = Object.entries(arrays)
    .filter(([name]) => name.startsWith(STARS))
    .map(([name, array]) => [name.slice(STARS.length), array]);
  return {
    liking,
    likes: { lambda: likes.lambda, users: dense('likes.users', likes.rank), items: dense('likes.items', likes.rank) },
    stars: stars && biased.restore(stars.settings, { meta: stars.meta, arrays: Object.fromEntries(starArrays) }, set),
    panel: arrays.panel as Int32Array,
    exposure: { people: dense('habits.people', habitRank), items: dense('habits.items', habitRank) },
  };
}

function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
  const parts = partsOf(state, set);
  const { weights } = (state.meta as BlendMeta).tuning;
  const { itemCounts, userCounts } = set;
  const space = lazy(() => createSpace(parts, set));

  function scorer(given: SparseVector, user?: number): UserScorer {
    const ratings = keepKnown(given, itemCounts);
    const stars = user === undefined ? parts.stars?.foldInUser(ratings) : parts.stars?.scorerOf(user);
    const person = space().personOf(ratings, { stars, user });
    const vector = space().vectorOf(person, weights);
    const scoreOf = (item: number): number =>
      itemCounts[item] > 0 ? dotRow(space().items, item, vector) : Number.NEGATIVE_INFINITY;
    return {
      factors: vector.slice(0, parts.likes.items.rank),
      scores() {
        const scores = new Float32Array(itemCounts.length);
        for (let item = 0; item < scores.length; item++) scores[item] = scoreOf(item);
        return scores;
      },
      predictions: () => stars?.predictions() ?? null,
      explain(item) {
        const shares = itemCounts[item] > 0 ? space().sharesOf(person, ratings, weights, item, stars) : [];
        const terms = shares.map((amount, at) => ({ item: ratings.indices[at], amount }));
        return { base: itemCounts[item] > 0 ? space().baseOf(person, weights, item, stars) : -Infinity, terms };
      },
    };
  }

  /** Validation and test ask for the same users. */
  const keptVectors = new Map<number, Float32Array>();
  function vectorOfUser(user: number): Float32Array {
    const vector = keptVectors.get(user) ?? space().vectorOf(space().personOf(set.ratingsOf(user), { user }), weights);
    if (keptVectors.size < MAX_KEPT_VECTORS) keptVectors.set(user, vector);
    return vector;
  }

  /** One row for each of `users`; zeros for one who was never trained. */
  function vectorsOf(users: Int32Array): Dense {
    const { rank } = space().items;
    const vectors = { rank, values: new Float32Array(users.length * rank) };
    users.forEach((user, query) => {
      if (userCounts[user] > 0) rowOf(vectors, query).set(vectorOfUser(user));
    });
    return vectors;
  }

  function predictScores(users: Int32Array, items: Int32Array): Float32Array {
    const distinct = Int32Array.from(new Set(users));
    const places = new Map(Array.from(distinct, (user, place) => [user, place]));
    const rows = users.map((user) => places.get(user) ?? 0);
    const columns = items.map((item) => (itemCounts[item] > 0 ? item : 0));
    return dotPairs(vectorsOf(distinct), space().items, rows, columns).map((score, row) =>
      userCounts[users[row]] > 0 && itemCounts[items[row]] > 0 ? score : Number.NaN,
    );
  }

  return {
    settings,
    factors: { users: parts.likes.users, items: parts.likes.items },
    predict: parts.stars?.predict ?? predictScores,
    topN(users, n, seen) {
      const queries = Int32Array.from(users.keys());
      const lists = topN(vectorsOf(users), space().items, queries, n, seenBy(users, seen), flagsOf(itemCounts));
      return { ...lists, lengths: lists.lengths.map((length, query) => (userCounts[users[query]] > 0 ? length : 0)) };
    },
    scorerOf: (user) => scorer(set.ratingsOf(user), userCounts[user] > 0 ? user : undefined),
    foldInUser: (ratings) => scorer(ratings),
    foldInItem: parts.stars?.foldInItem ?? ((ratings) => likesOfNewItem(parts, set, ratings)),
    state: () => state,
  };
}

/** Where there are no stars, a new item is folded into the implicit model of what people like. */
function likesOfNewItem({ likes, liking }: Parts, set: TrainingSet, { indices, values }: SparseVector): Float32Array {
  const settings = {
    model: 'implicit',
    lambda: likes.lambda,
    lambdaScaling: 'none',
    alpha: 1,
    confidence: 'linear',
  } as const;
  const model = implicit.restore(settings, factorState(factorisationOf(set, likes.users, likes.items)), set);
  return model.foldInItem({ indices, values: values.map((value) => preferenceOf(liking, value)) });
}

/** The seen items of some users, numbered by their place among them. */
function seenBy(users: Int32Array, seen: SeenItems): SeenItems {
  const lists = Array.from(users, (user) => seen.items.subarray(seen.offsets[user] ?? 0, seen.offsets[user + 1] ?? 0));
  const offsets = new Int32Array(users.length + 1);
  for (const [query, list] of lists.entries()) offsets[query + 1] = offsets[query] + list.length;
  const items = new Int32Array(offsets[users.length]);
  for (const [query, list] of lists.entries()) items.set(list, offsets[query]);
  return { offsets, items };
}

async function start(set: TrainingSet, settings: ModelSettings, fitting: Fitting, job: Job): Promise<Training> {
  const liking = likingOf(set.data);
  const tuning = await tune(set, liking, fitting, stage(job, 'Trying settings on simulated newcomers', 0, 0.5));
  const finalJob = stage(job, 'Training the blend', 0.5, 1);
  const parts = await fitParts(set, liking, { ...fitting, starIterations: STAR_ITERATIONS }, finalJob);
  return finished(restore(settings, stateOf(parts, tuning), set));
}

/** Ranks by what like-minded people like, adjusted by the predicted rating. `space.ts` has the equation. */
export const blendOf = ({ fit }: ModelLibrary): ModelFamily => ({
  restore,
  start: (set, settings, seed, job) => start(set, settings, { seed, fit }, job),
});
