import { countEach, type Ratings, userOffsets } from '../data/dataset.ts';
import { topOfScores } from '../models/lists.ts';
import type { Model, UserScorer } from '../models/model.ts';
import { MODELS } from '../models/settings.ts';
import type { TrainingSet } from '../models/training-set.ts';
import { sparkHashInt } from '../murmur.ts';
import { createRandom } from '../random.ts';

/** All that is asked of a model when it is scored. */
export type Scorable = Pick<Model, 'predict' | 'topN'>;

/** The only items that lists may hold. The seed orders those that a model cannot score. */
export interface Candidates {
  items: Int32Array;
  seed: number;
}

/** The model as users meet it who were not in its training: each is folded in from their `given` rows. */
export function forNewUsers(model: Model, { itemCounts }: TrainingSet, given: Ratings): Scorable {
  const offsets = userOffsets(given);
  const scorerOf = (user: number): UserScorer =>
    model.foldInUser({
      indices: given.items.subarray(offsets[user], offsets[user + 1]),
      values: given.values.subarray(offsets[user], offsets[user + 1]),
    });
  return {
    predict(users, items) {
      let own: Float32Array = new Float32Array();
      return Float32Array.from(items, (item, row) => {
        if (users[row] !== users[row - 1]) {
          const scorer = scorerOf(users[row]);
          own = scorer.predictions() ?? scorer.scores();
        }
        return own[item];
      });
    },
    topN: (users, n, seen) =>
      topOfScores((user) => scorerOf(user).scores().subarray(0, itemCounts.length), users, n, seen),
  };
}

/** How many rows each user was trained on or folded in from. */
export const countsWithGiven = ({ userCounts }: TrainingSet, given: Ratings): Int32Array =>
  countEach(given.users, userCounts.length).map((count, user) => count + userCounts[user]);

/** About so many pairs are predicted at once. */
const BLOCK_PAIRS = 500_000;

/** Gives each user's scores of the items. It must be called for each of `users` in turn. */
function scoresOfCandidates(model: Model, users: Int32Array, items: Int32Array): (user: number) => Float32Array {
  if (!MODELS[model.settings.model].scoresNewItems) {
    const own = new Float32Array(items.length);
    return (user) => {
      const scores = model.scorerOf(user).scores();
      for (let at = 0; at < items.length; at++) own[at] = scores[items[at]];
      return own;
    };
  }
  // These models predict their scores, and the kernel does that for the candidates alone.
  const perBlock = Math.ceil(BLOCK_PAIRS / Math.max(1, items.length));
  let block: Float32Array = new Float32Array();
  let query = 0;
  return () => {
    const place = query % perBlock;
    if (place === 0) {
      const asked = users.subarray(query, query + perBlock);
      const [left, right] = [0, 1].map(() => new Int32Array(asked.length * items.length));
      asked.forEach((user, at) => {
        left.fill(user, at * items.length, (at + 1) * items.length);
        right.set(items, at * items.length);
      });
      block = model.predict(left, right);
    }
    query++;
    return block.subarray(place * items.length, (place + 1) * items.length);
  };
}

/** Lists of candidates alone. Those that the model cannot score come last, in an order of chance for each user. */
export function forNewItems(model: Model | null, { items, seed }: Candidates): Scorable['topN'] {
  const shuffled = createRandom(seed).shuffle(items.slice());
  const nothingSeen = { offsets: new Int32Array(), items: new Int32Array() };
  return (users, n) => {
    const lists = topOfScores(model ? scoresOfCandidates(model, users, items) : () => null, users, n, nothingSeen);
    users.forEach((user, query) => {
      const list = lists.items.subarray(query * n, (query + 1) * n);
      const scored = new Set(list.subarray(0, lists.lengths[query]).map((at) => items[at]));
      const start = sparkHashInt(user, seed) >>> 0;
      for (let at = 0; at < items.length && scored.size < n; at++) scored.add(shuffled[(start + at) % items.length]);
      list.set([...scored]);
      lists.lengths[query] = scored.size;
    });
    return lists;
  };
}
