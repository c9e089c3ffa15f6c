import { clip } from '../../data/dataset.ts';
import { lazy } from '../../lazy.ts';
import { foldInBias } from '../biases.ts';
import { dotRow, dotRows, rowOf } from '../dense.ts';
import type { Dense, SparseVector } from '../model.ts';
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
/** Members with less weight than this cannot move a float32 together. */
const NEGLIGIBLE = 1e-11;

/** The log-likelihood of a person's ratings under each member of the panel. */
export interface Evidence {
  total: Float64Array;
  ofEachRating(): Float64Array[];
}

export function createEvidence(parts: Parts, set: TrainingSet): (ratings: SparseVector) => Evidence {
  const { panel, exposure, liking } = parts;
  const raters = ratersOf(set, panel);
  const perRating = Float64Array.from(panel, (user) => 1 / set.userCounts[user]);
  const cache = new Map<number, Float32Array>();
  const habits = new Float64Array(panel.length);
  const stranger = Math.log(MIX.everyone);

  function chancesOf(item: number): Float32Array {
    const own = new Float32Array(panel.length);
    let total = 0;
    for (const member of raters.members.subarray(raters.offsets[item], raters.offsets[item + 1])) {
      own[member] = perRating[member];
      total += perRating[member];
    }
    const everyone = (total + 0.03) / (panel.length + 0.03 * set.itemCounts.length);
    dotRows(exposure.people, rowOf(exposure.items, item), habits);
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

  /** Four ratings at a time, for fewer writes to the sum. */
  function exposureOf({ indices, values }: SparseVector): Float64Array {
    const logs = new Float64Array(panel.length);
    for (let first = 0; first < indices.length; first += 4) {
      const four = [first, first + 1, first + 2, first + 3];
      const [a, b, c, d] = Float64Array.from(four, (at) => (at < values.length ? weightOf(values[at]) : 0));
      const items = four.map((at) => indices[at] ?? indices[first]);
      const [p, q, r, s] = items.map((item) => cache.get(item) ?? chancesOf(item));
      for (let at = 0; at < logs.length; at++) logs[at] += a * p[at] + b * q[at] + c * r[at] + d * s[at];
    }
    return logs;
  }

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
      return mix(factors, panel, amounts);
    });
  });

  return {
    vector: mix(factors, panel, weights, NEGLIGIBLE),
    prior: () =>
      mix(
        factors,
        panel,
        weights.map((_, member) => (member === absent ? 0 : prior)),
      ),
    shares: (values) => shifts().map((shift) => dotRow({ values, rank: factors.rank }, 0, shift)),
  };
}

/** Σ amount × row, over the listed rows whose amount is above `least`. Four at a time, for fewer writes to the sum. */
function mix({ values, rank }: Dense, rows: Int32Array, amounts: Float64Array, least = 0): Float64Array {
  const sum = new Float64Array(rank);
  const starts = new Int32Array(4);
  const taken = new Float64Array(4);
  for (let at = 0; at < rows.length; ) {
    for (let place = 0; place < 4; place++, at++) {
      while (at < rows.length && Math.abs(amounts[at]) <= least) at++;
      starts[place] = at < rows.length ? rows[at] * rank : 0;
      taken[place] = at < rows.length ? amounts[at] : 0;
    }
    const a = taken[0],
      b = taken[1],
      c = taken[2],
      d = taken[3];
    const p = starts[0],
      q = starts[1],
      r = starts[2],
      s = starts[3];
    for (let k = 0; k < rank; k++)
      sum[k] += a * values[p + k] + b * values[q + k] + c * values[r + k] + d * values[s + k];
  }
  return sum;
}
