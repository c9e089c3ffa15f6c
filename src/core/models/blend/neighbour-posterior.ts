import { weightedSum } from '../../../kernel/index.ts';
import { clip } from '../../data/dataset.ts';
import { lazy } from '../../lazy.ts';
import { foldInBias } from '../biases.ts';
import { dotRow, rowOf } from '../dense.ts';
import type { SparseVector } from '../model.ts';
import type { TrainingSet } from '../training-set.ts';
import { preferenceOf } from './liking.ts';
import { ratersOf, softmax } from './panel.ts';
import type { Parts } from './parts.ts';

/** The mean taste of the panel, each member weighted by how likely they were to have given a person's ratings. */
export interface NeighbourPosterior {
  /** The panel's plain mean, from which the ratings shift `vector`. */
  prior(): Float64Array;
  vector: Float64Array;
  /** What each rating adds to vector · direction, beyond what the unweighted panel has. */
  shares(direction: Float32Array): number[];
}

/** The chance that a member's next rating goes to an item mixes their own ratings, their exposure and everyone's. */
const MIX = { own: 0.05, exposure: 0.75, everyone: 0.2 };
/** The weight of having strayed the same way from an item's usual rating. */
const AGREEMENT = 0.35;
const BIAS_DAMPING = 2;
/** The items that are asked for first are kept, up to this many numbers. They are mostly the ones asked for most. */
const CACHED_NUMBERS = 10_000_000;

/** The log-likelihood of a person's ratings under each member of the panel. */
export interface Evidence {
  total: Float64Array;
  ofEachRating(): Float64Array[];
  /** Σ amount × taste, over the members. */
  mix(amounts: Float64Array): Float64Array;
}

export function createEvidence(parts: Parts, set: TrainingSet): (ratings: SparseVector) => Evidence {
  const { panel, exposure, liking } = parts;
  const raters = ratersOf(set, panel);
  const perRating = Float64Array.from(panel, (user) => 1 / set.userCounts[user]);
  const cache = new Map<number, Float32Array>();
  const { people } = exposure;
  const byHabit = people.values.map(
    (_, at) => people.values[(at % panel.length) * people.rank + Math.floor(at / panel.length)],
  );
  const { users } = parts.likes;
  const tastes = new Float32Array(panel.length * users.rank);
  for (const [member, user] of panel.entries()) tastes.set(rowOf(users, user), member * users.rank);
  const mix = (amounts: Float64Array): Float64Array => weightedSum([tastes], amounts, users.rank);
  const stranger = Math.log(MIX.everyone);

  function chancesOf(item: number): Float32Array {
    const own = new Float32Array(panel.length);
    let total = 0;
    for (const member of raters.members.subarray(raters.offsets[item], raters.offsets[item + 1])) {
      own[member] = perRating[member];
      total += perRating[member];
    }
    const everyone = (total + 0.03) / (panel.length + 0.03 * set.itemCounts.length);
    const habits = weightedSum([byHabit], rowOf(exposure.items, item), panel.length);
    for (let member = 0; member < own.length; member++) {
      const chance = MIX.own * own[member] + MIX.exposure * Math.max(0, habits[member]);
      own[member] = chance > 0 ? Math.log(chance / everyone + MIX.everyone) : stranger;
    }
    if (cache.size * panel.length < CACHED_NUMBERS) cache.set(item, own);
    return own;
  }

  const biases = liking.graded ? set.biases : null;
  const levels = Float64Array.from(panel, (user) =>
    biases ? foldInBias(set.ratingsOf(user), biases.mean, BIAS_DAMPING, biases.items) : 0,
  );

  // Having rated an item tells of one's exposure, but nobody wants the neighbours of what they hated.
  const weightOf = (value: number): number => clip(preferenceOf(liking, value) + 0.3, { min: 0, max: 1 });

  const exposureOf = ({ indices, values }: SparseVector): Float64Array =>
    weightedSum(
      Array.from(indices, (item) => cache.get(item) ?? chancesOf(item)),
      Array.from(values, weightOf),
      panel.length,
    );

  function addAgreement(logs: Float64Array, item: number, value: number, level: number): void {
    if (!biases) return;
    const usual = biases.mean + biases.items[item];
    const strayed = (AGREEMENT * (value - usual - level)) / liking.spread ** 2;
    const { offsets, members, values } = raters;
    for (let row = offsets[item], end = offsets[item + 1]; row < end; row++) {
      logs[members[row]] += strayed * (values[row] - usual - levels[members[row]]);
    }
  }

  function logsOf(ratings: SparseVector, level: number): Float64Array {
    const logs = exposureOf(ratings);
    for (let at = 0; at < ratings.indices.length; at++)
      addAgreement(logs, ratings.indices[at], ratings.values[at], level);
    return logs;
  }

  return (ratings) => {
    const { indices, values } = ratings;
    const level = biases ? foldInBias(ratings, biases.mean, BIAS_DAMPING, biases.items) : 0;
    return {
      mix,
      total: logsOf(ratings, level),
      ofEachRating: () =>
        Array.from(indices, (_, at) =>
          logsOf({ indices: indices.subarray(at, at + 1), values: values.subarray(at, at + 1) }, level),
        ),
    };
  };
}

/** `self` is a training user, who is not their own neighbour. */
export function posteriorOf(parts: Parts, evidence: Evidence, sharpness: number, self?: number): NeighbourPosterior {
  const { panel } = parts;
  const factors = parts.likes.users;
  const logs = new Float64Array(panel.length);
  const absent = self === undefined ? -1 : panel.indexOf(self);
  for (let member = 0; member < logs.length; member++) logs[member] = sharpness * evidence.total[member];
  if (absent >= 0) logs[absent] = Number.NEGATIVE_INFINITY;
  const weights = softmax(logs);
  const prior = 1 / (panel.length - Number(absent >= 0));

  /*
   * A weight w differs from its prior p by L (ln w − ln p), where L is their logarithmic mean, and ln w − ln p is a sum
   * over the ratings. So the shift from the panel's plain mean splits among the ratings exactly (Ang's LMDI).
   */
  const shifts = lazy(() => {
    const best = weights.reduce((most, weight, member) => (weight > weights[most] ? member : most), 0);
    const offset = Math.log(weights[best] / prior) - logs[best];
    const means = logs.map((log, member) => {
      if (member === absent) return 0;
      return Math.abs(log + offset) < 1e-9 ? prior : (prior * Math.expm1(log + offset)) / (log + offset);
    });
    const total = means.reduce((sum, mean) => sum + mean, 0) || 1;
    const amounts = new Float64Array(means.length);
    return evidence.ofEachRating().map((row) => {
      let centre = 0;
      for (let member = 0; member < row.length; member++) centre += means[member] * row[member];
      centre /= total;
      for (let member = 0; member < row.length; member++) {
        amounts[member] = means[member] * sharpness * (row[member] - centre);
      }
      return evidence.mix(amounts);
    });
  });

  return {
    vector: evidence.mix(weights),
    prior: () => evidence.mix(weights.map((_, member) => (member === absent ? 0 : prior))),
    shares: (values) => shifts().map((shift) => dotRow({ values, rank: factors.rank }, 0, shift)),
  };
}
