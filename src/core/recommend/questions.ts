import { cosinesTo } from '../explore/similar.ts';
import { isLike, likingOf } from '../models/blend/liking.ts';
import { ratersOf, sampleUsers, softmax } from '../models/blend/panel.ts';
import { rowOf } from '../models/dense.ts';
import type { Dense, Profile, TrainedModel } from '../models/model.ts';
import { createTrainingSet } from '../models/training-set.ts';
import { createRandom } from '../random.ts';
import { byPopularity } from './filters.ts';

export interface Answers {
  ratings: Profile;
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
const MOST_WEIGHED = 100;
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
  return (answers) => {
    const answered = answeredIn(answers);
    const pool = byPopularity(itemCounts)
      .subarray(0, POOL + answered.size)
      .filter((item) => !answered.has(item));
    if (pool.length === 0) return null;
    const worth = Array.from(pool, worthOf(answers));
    return pool[worth.reduce((best, own, at) => (own > worth[best] ? at : best), 0)];
  };
}

type Worth = (answers: Answers) => (item: number) => number;

/**
 * Weighs a panel of users by how well they fit the answers. A question's worth is the variance in their tastes that
 * a rating would explain: Σ P(answer) ‖mean taste of those who gave it − mean taste‖², over like and dislike.
 */
function worthByPanel({ data, itemCounts }: TrainedModel, users: Dense): Worth {
  const set = createTrainingSet(data);
  const liking = likingOf(data);
  const panel = sampleUsers(set, PANEL, 0);
  const { offsets, members, values } = ratersOf(set, panel);
  const likes = Uint8Array.from(values, (value) => Number(isLike(liking, value)));
  const tastes = directionsOf(users, panel);
  const { rank } = tastes;
  const activity = Float64Array.from(panel, (user) => set.userCounts[user] / data.ratings.values.length);

  /** Adds each member's log-likelihood of the answer: `liked` is null for an item that the person has not seen. */
  function weigh(logs: Float64Array, item: number, liked: boolean | null): void {
    // A member who has not rated the item may still know it, and is likelier to the more they rate.
    const chances = activity.map((share) => {
      const knows = 0.4 * (1 - Math.exp(-share * itemCounts[item]));
      return liked === null ? 1 - knows : knows / 2 + 1e-3;
    });
    for (let row = offsets[item]; row < offsets[item + 1]; row++) {
      chances[members[row]] = liked === null ? 0.25 : liked === Boolean(likes[row]) ? 0.55 : 0.2;
    }
    for (let member = 0; member < logs.length; member++) logs[member] += TRUST * Math.log(chances[member]);
  }

  return ({ ratings, unseen }) => {
    const logs = new Float64Array(panel.length);
    const stride = Math.ceil(ratings.indices.length / MOST_WEIGHED);
    for (let at = 0; at < ratings.indices.length; at += stride) {
      weigh(logs, ratings.indices[at], isLike(liking, ratings.values[at]));
    }
    for (const item of unseen.slice(-MOST_WEIGHED)) weigh(logs, item, null);
    const weights = softmax(spreadOver(logs));
    const mean = new Float64Array(rank);
    for (let at = 0; at < tastes.values.length; at++) mean[at % rank] += weights[(at / rank) | 0] * tastes.values[at];

    const sums = new Float64Array(2 * rank);
    return (item) => {
      const chance = [0, 0];
      sums.fill(0);
      for (let row = offsets[item]; row < offsets[item + 1]; row++) {
        const member = members[row];
        const weight = weights[member];
        chance[likes[row]] += weight;
        for (let k = 0, to = likes[row] * rank; k < rank; k++)
          sums[to + k] += weight * tastes.values[member * rank + k];
      }
      let explained = 0;
      for (let at = 0; at < sums.length; at++) {
        const own = chance[(at / rank) | 0];
        if (own > 0) explained += (sums[at] - own * mean[at % rank]) ** 2 / own;
      }
      return explained;
    };
  };
}

const LEAST_EFFECTIVE_MEMBERS = 25;

/** Flattens the weights until they rest on enough members: the habits of two or three would be taken for a taste. */
function spreadOver(logs: Float64Array): Float64Array {
  const effective = 1 / softmax(logs).reduce((sum, weight) => sum + weight ** 2, 0);
  return effective >= Math.min(LEAST_EFFECTIVE_MEMBERS, logs.length / 2)
    ? logs
    : spreadOver(logs.map((log) => 0.8 * log));
}

/** The panel's tastes at unit length, in a few dimensions. */
function directionsOf(users: Dense, panel: Int32Array): Dense {
  const rank = Math.min(users.rank, DIMENSIONS);
  const directions = { rank, values: new Float32Array(panel.length * rank) };
  panel.forEach((user, member) => {
    const taste = rowOf(users, user).subarray(0, rank);
    const length = Math.hypot(...taste) || 1;
    rowOf(directions, member).set(taste.map((value) => value / length));
  });
  return directions;
}

const RECENT = 30;

/** Without ratings to consult: the well known, unlike what has been rated, and still less like what was not seen. */
function worthByFame({ model, itemCounts }: TrainedModel): Worth {
  const items = model.factors?.items;
  return ({ ratings, unseen }) => {
    const near = (answered: ArrayLike<number>, penalty: number): { cosines: Float64Array; penalty: number }[] =>
      items
        ? Array.from(answered)
            .slice(-RECENT)
            .map((item) => ({ cosines: cosinesTo(items, rowOf(items, item)), penalty }))
        : [];
    const answered = [...near(ratings.indices, 0.4), ...near(unseen, 0.7)];
    return (item) =>
      answered.reduce(
        (worth, { cosines, penalty }) => worth * (1 - penalty * Math.max(0, cosines[item] || 0) ** 4),
        itemCounts[item] + 1,
      );
  };
}
