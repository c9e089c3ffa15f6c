import { createRandom } from '../../random.ts';
import type { TrainingSet } from '../training-set.ts';

/** A seeded sample of the users who have at least `least` ratings, in index order, within both limits. */
export function sampleUsers(
  { userCounts }: Pick<TrainingSet, 'userCounts'>,
  limits: { least: number; users: number; ratings: number },
  seed: number,
): Int32Array {
  const able = Int32Array.from(userCounts.keys()).filter((user) => userCounts[user] >= limits.least);
  createRandom(seed).shuffle(able);
  let size = 0;
  for (let ratings = 0; size < Math.min(able.length, limits.users) && ratings < limits.ratings; size++) {
    ratings += userCounts[able[size]];
  }
  return able.slice(0, size).sort();
}

/** Item i was rated by `members[offsets[i]]` up to `members[offsets[i + 1]]`, with those `values`. */
export interface Raters {
  offsets: Int32Array;
  /** Positions in the panel, not user indices. */
  members: Int32Array;
  values: Float32Array;
}

/** The ratings of a panel of users, grouped by item. */
export function ratersOf(set: Pick<TrainingSet, 'data' | 'ratingsOf'>, panel: Int32Array): Raters {
  const profiles = Array.from(panel, (user) => set.ratingsOf(user));
  const offsets = new Int32Array(set.data.ratings.itemCount + 1);
  for (const { indices } of profiles) for (const item of indices) offsets[item + 1]++;
  for (let item = 1; item < offsets.length; item++) offsets[item] += offsets[item - 1];
  const next = offsets.slice();
  const members = new Int32Array(offsets[offsets.length - 1]);
  const values = new Float32Array(members.length);
  profiles.forEach((profile, member) => {
    profile.indices.forEach((item, at) => {
      members[next[item]] = member;
      values[next[item]++] = profile.values[at];
    });
  });
  return { offsets, members, values };
}

/** exp(x) / Σ exp(x) */
export function softmax(logs: Float64Array): Float64Array {
  const weights = new Float64Array(logs.length);
  let top = -Number.MAX_VALUE;
  let total = 0;
  for (let at = 0; at < logs.length; at++) top = Math.max(top, logs[at]);
  for (let at = 0; at < logs.length; at++) {
    weights[at] = Math.exp(logs[at] - top);
    total += weights[at];
  }
  for (let at = 0; at < logs.length; at++) weights[at] /= total || 1;
  return weights;
}
