import type { Ratings } from '../data/dataset.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import type { Model, SeenItems } from '../models/model.ts';
import type { TrainingSet } from '../models/training-set.ts';
import { judgeList } from './accuracy.ts';
import { isWarm } from './errors.ts';
import { type Estimates, GroupedMean } from './estimate.ts';
import { hasRatingScale } from './measure.ts';
import type { Exposure } from './metric.ts';
import { MEASURES } from './registry.ts';
import type { Scores } from './scores.ts';

const LIKED_SHARE_OF_SCALE = 0.75;

const LIST_METRICS = Object.entries(MEASURES).flatMap(([name, metric]) =>
  metric.input === 'lists' && 'compute' in metric ? [{ name, metric }] : [],
);

/** Whether a held-out value counts as a hit: the top quarter of a rating scale, or else anything above 0. */
export function relevanceOf(set: TrainingSet): (value: number) => boolean {
  const { min, max } = set.scale;
  const liked = min + LIKED_SHARE_OF_SCALE * (max - min);
  return hasRatingScale(set.data.feedback, set.scale) ? (value) => value >= liked : (value) => value > 0;
}

/** `overall` holds the measures of all the lists together. */
interface Ranking {
  estimates: Estimates;
  overall: Partial<Scores>;
}

/** Scores the lists of the users who have a relevant row; of `maxUsers` of them, evenly spread, if there are more. */
export type Ranker = (model: Model, maxUsers?: number) => Ranking;

export function createRanker(set: TrainingSet, ratings: Ratings, { k, cold }: EvaluationSpec): Ranker {
  const { userCounts, itemCounts } = set;
  const relevant = relevantItems(set, ratings, cold === 'drop');
  const judged = Int32Array.from({ length: ratings.userCount }, (_, user) => user).filter(
    (user) => relevant.offsets[user + 1] > relevant.offsets[user],
  );
  const seen = ratings === set.data.ratings ? nothingSeen(userCounts.length) : set.seen;
  const isTrained = (user: number): boolean => userCounts[user] > 0;
  const coldList = judged.every(isTrained) ? new Int32Array() : mostRated(itemCounts, k);

  return (model, maxUsers = judged.length) => {
    const users = spreadOver(judged, maxUsers);
    const lists = model.topN(users.filter(isTrained), k, seen);
    const means = LIST_METRICS.map(() => new GroupedMean());
    const timesListed = new Int32Array(itemCounts.length);
    const relevantTo = new Int32Array(ratings.itemCount).fill(-1);
    let next = 0;
    users.forEach((user, position) => {
      const list = isTrained(user)
        ? lists.items.subarray(next * lists.n, next * lists.n + lists.lengths[next++])
        : coldList;
      const wanted = relevant.items.subarray(relevant.offsets[user], relevant.offsets[user + 1]);
      for (const item of wanted) relevantTo[item] = user;
      for (const item of list) timesListed[item]++;
      const judgedList = judgeList(list, (item) => relevantTo[item] === user, wanted.length, k);
      // An even spread of users could fall into few groups, so a sample is grouped by position.
      const group = users === judged ? user : position;
      for (const [at, { metric }] of LIST_METRICS.entries()) means[at].add(group, metric.compute(judgedList));
    });
    const estimates = Object.fromEntries(LIST_METRICS.map(({ name }, at) => [name, means[at].estimate()]));
    return { estimates, overall: overallScores({ timesListed, itemCounts }) };
  };
}

function relevantItems(set: TrainingSet, ratings: Ratings, warmOnly: boolean): SeenItems {
  const { users, values, userCount } = ratings;
  const counts = { userCounts: set.userCounts, itemCounts: set.itemCounts };
  const isRelevant = relevanceOf(set);
  const offsets = new Int32Array(userCount + 1);
  const items = new Int32Array(values.length);
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    if (!isRelevant(values[row]) || (warmOnly && !isWarm(counts, users[row], ratings.items[row]))) continue;
    items[count++] = ratings.items[row];
    offsets[users[row] + 1]++;
  }
  for (let user = 0; user < userCount; user++) offsets[user + 1] += offsets[user];
  return { offsets, items: items.slice(0, count) };
}

const nothingSeen = (users: number): SeenItems => ({ offsets: new Int32Array(users + 1), items: new Int32Array() });

const mostRated = (counts: Int32Array, k: number): Int32Array =>
  counts
    .map((_, item) => item)
    .filter((item) => counts[item] > 0)
    .sort((a, b) => counts[b] - counts[a] || a - b)
    .slice(0, k);

const spreadOver = (users: Int32Array, most: number): Int32Array =>
  users.length <= most
    ? users
    : Int32Array.from({ length: most }, (_, at) => users[Math.floor((at * users.length) / most)]);

function overallScores(exposure: Exposure): Partial<Scores> {
  const { timesListed, itemCounts } = exposure;
  const places = timesListed.reduce((sum, times) => sum + times, 0);
  if (places === 0) return {};
  const measured = Object.entries(MEASURES).flatMap(([name, metric]) =>
    'overall' in metric ? [[name, metric.overall(exposure)]] : [],
  );
  const popularity = timesListed.reduce((sum, times, item) => sum + times * itemCounts[item], 0) / places;
  return { ...Object.fromEntries(measured), popularity };
}
