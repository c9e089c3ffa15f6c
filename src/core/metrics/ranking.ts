import { throwIfHalted } from '../../kernel/halt.ts';
import { type Pairs, type Ratings, userOffsets } from '../data/dataset.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import { lazy } from '../lazy.ts';
import type { Model, SeenItems, TopLists } from '../models/model.ts';
import type { TrainingSet } from '../models/training-set.ts';
import { createRandom } from '../random.ts';
import { isWarm } from './errors.ts';
import { hasRatingScale } from './measure.ts';
import { type Candidates, forNewItems } from './newcomers.ts';
import { type ListScores, Tally } from './tally.ts';

const LIKED_SHARE_OF_SCALE = 0.75;
const BLOCK_PLACES = 1 << 19;

/** Whether a held-out value counts as a hit: the top quarter of a rating scale, or else anything above 0. */
export function relevanceOf(set: TrainingSet): (value: number) => boolean {
  const { min, max } = set.scale;
  const liked = min + LIKED_SHARE_OF_SCALE * (max - min);
  return hasRatingScale(set.data.feedback, set.scale) ? (value) => value >= liked : (value) => value > 0;
}

export interface RankingRules {
  /** Above 0 for the users whom a model can know. */
  userCounts: Int32Array;
  /** All that users had before the part; null when the part is the training rows themselves. */
  history: Pairs | null;
  candidates?: Candidates;
  seed: number;
}

/** Scores the lists of the users who have a relevant row, or of a sample of `listUsers` of them. */
export interface Ranker {
  /** Of `maxUsers` of them, evenly spread, if there are more. */
  rank(model: Pick<Model, 'topN'>, maxUsers?: number): ListScores;
  /** Of `users`, or else of all who are scored and whom a model can know. */
  lists(model: Pick<Model, 'topN'>, n: number, users?: Int32Array): TopLists & { users: Int32Array };
  judge(listOf: (user: number) => ArrayLike<number>): ListScores;
  mayList(user: number, item: number): boolean;
}

export function createRanker(
  set: TrainingSet,
  ratings: Ratings,
  { k, otherK = [], cold, seen, listUsers }: EvaluationSpec,
  { userCounts, history, candidates, seed }: RankingRules,
): Ranker {
  const { itemCounts } = set;
  const userCount = Math.max(ratings.userCount, userCounts.length);
  const nothing: SeenItems = { offsets: new Int32Array(userCount + 1), items: new Int32Array() };
  const had = history ? { offsets: userOffsets({ users: history.users, userCount }), items: history.items } : nothing;
  const hidden = seen === 'allow' ? nothing : had;
  const [isLiked, counts] = [relevanceOf(set), { userCounts, itemCounts }];
  // What no list may hold is no miss.
  const relevant = itemsWhere(
    ratings,
    (user, item, value) =>
      isLiked(value) && (cold !== 'drop' || isWarm(counts, user, item)) && !holds(hidden, user, item),
  );
  const able = Int32Array.from({ length: ratings.userCount }, (_, user) => user).filter(
    (user) => relevant.offsets[user + 1] > relevant.offsets[user],
  );
  const judged =
    listUsers && listUsers < able.length ? createRandom(seed).shuffle(able).slice(0, listUsers).sort() : able;
  const longest = Math.max(k, ...otherK);
  const isKnown = (user: number): boolean => userCounts[user] > 0;
  const byPopularity = lazy(() => mostRated(itemCounts));
  const byChance = lazy(() => candidates && forNewItems(null, candidates));
  const trainedUsers = set.userCounts.reduce((sum, count) => sum + Math.min(1, count), 0);

  function coldList(user: number): ArrayLike<number> {
    const drawn = byChance()?.(Int32Array.of(user), longest, hidden);
    if (drawn) return drawn.items.subarray(0, drawn.lengths[0]);
    const enough = byPopularity().subarray(0, longest + itemsOf(hidden, user).length);
    return enough.filter((item) => !holds(hidden, user, item));
  }

  function judgeAll(users: Int32Array, listOf: (user: number) => ArrayLike<number>): ListScores {
    const catalogue = { itemCounts, trainedUsers, candidates: candidates?.items };
    const [tally, ...others] = [k, ...otherK].map(
      (length) => new Tally(length, catalogue, seen === 'allow' && !!history),
    );
    const kinds = new Uint8Array(ratings.itemCount);
    users.forEach((user, position) => {
      const [list, wanted] = [Int32Array.from(listOf(user)), itemsOf(relevant, user)];
      for (const item of wanted)
        kinds[item] = hidden !== had && holds(had, user, item) ? Tally.REPEAT : Tally.FIRST_TIME;
      // An even spread of users could fall into few groups, so a sample is grouped by position.
      for (const each of [tally, ...others]) each.add(users === judged ? user : position, list, wanted, kinds);
      for (const item of wanted) kinds[item] = 0;
    });
    const { scores, estimates } = tally.result();
    const at = Object.fromEntries(others.map((other) => [other.k, other.result().scores]));
    return { estimates, scores: others.length > 0 ? { ...scores, at } : scores };
  }

  // A model's lists are made in its own index space, which may be smaller than the part's.
  const hiddenFromModel = lazy((): SeenItems => {
    const isWithin = hidden.items.every((item) => item < itemCounts.length);
    const within =
      isWithin || !history
        ? hidden
        : itemsWhere({ ...ratings, ...history, userCount }, (_, item) => item < itemCounts.length);
    return { offsets: within.offsets.subarray(0, userCounts.length + 1), items: within.items };
  });
  const isCandidate = lazy(() => candidates && new Set(candidates.items));

  return {
    rank(model, maxUsers = judged.length) {
      const users = spreadOver(judged, maxUsers);
      const known = listsInTurn(model, users.filter(isKnown), longest, hiddenFromModel());
      return judgeAll(users, (user) => (isKnown(user) ? (known.next().value ?? []) : coldList(user)));
    },
    lists: (model, n, users = judged.filter(isKnown)) => ({ ...model.topN(users, n, hiddenFromModel()), users }),
    judge: (listOf) => judgeAll(judged, listOf),
    mayList: (user, item) => !holds(hidden, user, item) && (isCandidate()?.has(item) ?? true),
  };
}

/** Made a block at a time, since long lists for everyone would take more memory than the model. */
function* listsInTurn(
  model: Pick<Model, 'topN'>,
  users: Int32Array,
  length: number,
  hidden: SeenItems,
): Generator<Int32Array, undefined> {
  const blockUsers = Math.ceil(BLOCK_PLACES / length);
  for (let first = 0; first < users.length; first += blockUsers) {
    throwIfHalted();
    const { items, lengths, n } = model.topN(users.subarray(first, first + blockUsers), length, hidden);
    for (let query = 0; query < lengths.length; query++) yield items.subarray(query * n, query * n + lengths[query]);
  }
}

const itemsOf = ({ offsets, items }: SeenItems, user: number): Int32Array =>
  items.subarray(offsets[user] ?? 0, offsets[user + 1] ?? 0);

function holds({ offsets, items }: SeenItems, user: number, item: number): boolean {
  for (let low = offsets[user], high = offsets[user + 1]; low < high; ) {
    const middle = (low + high) >> 1;
    if (items[middle] === item) return true;
    if (items[middle] < item) low = middle + 1;
    else high = middle;
  }
  return false;
}

function itemsWhere(
  { users, items, values, userCount }: Ratings,
  keep: (user: number, item: number, value: number) => boolean,
): SeenItems {
  throwIfHalted();
  const offsets = new Int32Array(userCount + 1);
  const kept = new Int32Array(items.length);
  let count = 0;
  for (let row = 0; row < items.length; row++) {
    if (!keep(users[row], items[row], values[row])) continue;
    kept[count++] = items[row];
    offsets[users[row] + 1]++;
  }
  for (let user = 0; user < userCount; user++) offsets[user + 1] += offsets[user];
  return { offsets, items: kept.slice(0, count) };
}

const mostRated = (counts: Int32Array): Int32Array =>
  counts
    .map((_, item) => item)
    .filter((item) => counts[item] > 0)
    .sort((a, b) => counts[b] - counts[a] || a - b);

const spreadOver = (users: Int32Array, most: number): Int32Array =>
  users.length <= most
    ? users
    : Int32Array.from({ length: most }, (_, at) => users[Math.floor((at * users.length) / most)]);
