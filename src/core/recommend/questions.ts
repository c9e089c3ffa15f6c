import { isLike, likingOf } from '../models/blend/liking.ts';
import { ratersOf, sampleUsers, softmax } from '../models/blend/panel.ts';
import { cosinesTo } from '../models/cosine.ts';
import { rowOf, sumRows } from '../models/dense.ts';
import type { Dense, SparseVector, TrainedModel } from '../models/model.ts';
import { createTrainingSet } from '../models/training-set.ts';
import { createRandom } from '../random.ts';
import { bestIndices } from './best.ts';
import { byPopularity } from './filters.ts';

export interface Answers {
  ratings: SparseVector;
  /** Items that the person does not know. */
  unseen: readonly number[];
  /** Items not to ask about for any other reason. */
  skip?: readonly number[];
}

/** The item to ask about next; null when none is left. */
export type Interviewer = (answers: Answers) => number | null;

const CLASSIC_POOL = 50;
const POOL = 700;
const PANEL = { least: 1, users: 1200, ratings: 200_000 };
/** Answers hang together, so each is given only this share of the weight that independent ones would have. */
const TRUST = 0.45;
const MAX_WEIGHED = 100;
const MAX_CACHED = 1000;
const SHORTLIST = 40;
const DIMENSIONS = 24;

const answeredIn = ({ ratings, unseen, skip = [] }: Answers): Set<number> =>
  new Set([...ratings.indices, ...unseen, ...skip]);

/** The tutorials' way: the 50 most rated items in a seeded random order, and after them the rest by fame. */
export function classicInterviewer({ itemCounts }: TrainedModel, seed: number): Interviewer {
  const order = byPopularity(itemCounts).slice();
  createRandom(seed).shuffle(order.subarray(0, CLASSIC_POOL));
  return (answers) => {
    const answered = answeredIn(answers);
    return order.find((item) => !answered.has(item)) ?? null;
  };
}

/** Asks about what the person is likely to know and what says most about their taste, given the answers so far. */
export function adaptiveInterviewer(trained: TrainedModel): Interviewer {
  const { model, data, itemCounts } = trained;
  const worthOf =
    model.factors && data.ratings.values.length > 0 ? worthByPanel(trained, model.factors.users) : worthByFame(trained);
  const recent = recentItems(trained);
  return (answers) => {
    const answered = answeredIn(answers);
    const recentLeft = isRecentDue(answers, answered.size, recent)
      ? [...recent].filter((item) => !answered.has(item))
      : [];
    const pool = (
      recentLeft.length > 0 ? Int32Array.from(recentLeft.slice(0, RECENT_CARDS.pool)) : byPopularity(itemCounts)
    )
      .subarray(0, POOL + answered.size)
      .filter((item) => !answered.has(item));
    return pool.length === 0 ? null : pool[bestIndices(worthOf(answers, pool), 1)[0] ?? 0];
  };
}

const RECENT_CARDS = { years: 5, leastCount: 5, pool: 12, first: 2, every: 4, retryAfter: 20 };

/** The items of the catalogue's last years, the most rated first. They have had little time to gather ratings. */
function recentItems({ data, itemCounts }: TrainedModel): Set<number> {
  const yearOf = (item: number): number => data.catalogue?.[item]?.year ?? Number.NEGATIVE_INFINITY;
  const known = byPopularity(itemCounts).filter((item) => itemCounts[item] > 0);
  const last = known.reduce((latest, item) => Math.max(latest, yearOf(item)), 0);
  return new Set(
    known.filter((item) => yearOf(item) > last - RECENT_CARDS.years && itemCounts[item] >= RECENT_CARDS.leastCount),
  );
}

/** Recent cards are wasted on someone who knows none, so they pause once more of them were missed than rated. */
function isRecentDue({ ratings, unseen }: Answers, asked: number, recent: Set<number>): boolean {
  const { first, every, retryAfter } = RECENT_CARDS;
  const missed = unseen.filter((item) => recent.has(item)).length;
  const rated = ratings.indices.filter((item) => recent.has(item)).length;
  return asked % every === first && missed - rated <= Math.floor(asked / retryAfter);
}

/** What asking about each item of the pool is worth. */
type Worth = (answers: Answers, pool: Int32Array) => Float64Array;

/**
 * Weighs a panel of users by how well they fit the answers. Among the items that they most often know, a question's
 * worth is the variance in their tastes that a rating would explain:
 * Σ P(answer) ‖mean taste of those who gave it − mean taste‖², over like and dislike.
 */
function worthByPanel({ data, itemCounts }: TrainedModel, users: Dense): Worth {
  const set = createTrainingSet(data);
  const liking = likingOf(data);
  const panel = sampleUsers(set, PANEL, 0);
  const { offsets, members, values } = ratersOf(set, panel);
  const likes = new Uint8Array(values.map((value) => Number(isLike(liking, value))));
  const { values: scorers, rank } = directionsOf(users, panel);
  const activity = Float64Array.from(panel, (user) => set.userCounts[user] / data.ratings.values.length);
  const weighed = new Map<string, Float64Array>();

  /** Each member's log-likelihood of the answer: `liked` is null for an item that the person has not seen. */
  function evidenceOf(item: number, liked: boolean | null): Float64Array {
    const key = `${item} ${liked}`;
    const known = weighed.get(key);
    if (known) return known;
    // A member who has not rated the item may still know it, and is likelier to the more they rate.
    const chances = activity.map((share) => {
      const knows = 0.4 * (1 - Math.exp(-share * itemCounts[item]));
      return liked === null ? 1 - knows : knows / 2 + 1e-3;
    });
    for (let row = offsets[item]; row < offsets[item + 1]; row++) {
      chances[members[row]] = liked === null ? 0.25 : liked === Boolean(likes[row]) ? 0.55 : 0.2;
    }
    const logs = chances.map((chance) => TRUST * Math.log(chance));
    if (weighed.size >= MAX_CACHED) weighed.clear();
    weighed.set(key, logs);
    return logs;
  }

  function weightsOf({ ratings, unseen }: Answers): Float64Array {
    const rows = unseen.slice(-MAX_WEIGHED).map((item) => evidenceOf(item, null));
    const stride = Math.ceil(ratings.indices.length / MAX_WEIGHED);
    for (let at = 0; at < ratings.indices.length; at += stride) {
      rows.push(evidenceOf(ratings.indices[at], isLike(liking, ratings.values[at])));
    }
    const logs = new Float64Array(panel.length);
    for (const row of rows) for (let member = 0; member < logs.length; member++) logs[member] += row[member];
    return spreadOver(logs);
  }

  function chanceKnown(item: number, weights: Float64Array): number {
    let chance = 0;
    for (let row = offsets[item]; row < offsets[item + 1]; row++) chance += weights[members[row]];
    return chance;
  }

  function explainedBy(item: number, weights: Float64Array, mean: Float32Array): number {
    const chances = [0, 0];
    const sums = new Float64Array(2 * rank);
    for (let row = offsets[item]; row < offsets[item + 1]; row++) {
      const weight = weights[members[row]];
      const from = members[row] * rank;
      chances[likes[row]] += weight;
      for (let k = 0, to = likes[row] * rank; k < rank; k++) sums[to + k] += weight * scorers[from + k];
    }
    let explained = 0;
    for (let at = 0; at < sums.length; at++) {
      const chance = chances[(at / rank) | 0];
      if (chance > 0) explained += (sums[at] - chance * mean[at % rank]) ** 2 / chance;
    }
    return explained;
  }

  const everyone = Int32Array.from(panel.keys());
  return (answers, pool) => {
    const weights = weightsOf(answers);
    const mean = sumRows({ values: scorers, rank }, everyone, (member) => weights[member]);
    const worth = new Float64Array(pool.length);
    const known = worth.map((_, at) => chanceKnown(pool[at], weights));
    for (const at of bestIndices(known, SHORTLIST)) worth[at] = explainedBy(pool[at], weights, mean);
    return worth;
  };
}

const LEAST_EFFECTIVE_MEMBERS = 25;

/** Turns logs into weights, flattened until they rest on enough members: two or three people's habits are no taste. */
function spreadOver(logs: Float64Array): Float64Array {
  const weights = softmax(logs);
  const effective = 1 / weights.reduce((sum, weight) => sum + weight ** 2, 0);
  return effective >= Math.min(LEAST_EFFECTIVE_MEMBERS, logs.length / 2)
    ? weights
    : spreadOver(logs.map((log) => 0.8 * log));
}

/** The panel's tastes at unit length, in a few dimensions. */
function directionsOf(users: Dense, panel: Int32Array): Dense {
  const rank = Math.min(users.rank, DIMENSIONS);
  const directions = { rank, values: new Float32Array(panel.length * rank) };
  panel.forEach((user, member) => {
    const scorer = rowOf(users, user).subarray(0, rank);
    const length = Math.hypot(...scorer) || 1;
    rowOf(directions, member).set(scorer.map((value) => value / length));
  });
  return directions;
}

const RECENT = 30;

/** Without ratings to consult: the well known, unlike what has been rated, and still less like what was not seen. */
function worthByFame({ model, itemCounts }: TrainedModel): Worth {
  const items = model.factors?.items;
  return ({ ratings, unseen }, pool) => {
    const near = (answered: ArrayLike<number>, penalty: number): { cosines: Float64Array; penalty: number }[] =>
      items
        ? Array.from(answered)
            .slice(-RECENT)
            .map((item) => ({ cosines: cosinesTo(items, rowOf(items, item)), penalty }))
        : [];
    const answered = [...near(ratings.indices, 0.4), ...near(unseen, 0.7)];
    return Float64Array.from(pool, (item) =>
      answered.reduce(
        (worth, { cosines, penalty }) => worth * (1 - penalty * Math.max(0, cosines[item] || 0) ** 4),
        itemCounts[item] + 1,
      ),
    );
  };
}
