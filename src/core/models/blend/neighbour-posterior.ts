import { clip } from '../../data/dataset.ts';
import { lazy } from '../../lazy.ts';
import { foldInBias } from '../biases.ts';
import { dotRow, rowOf } from '../dense.ts';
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
const CACHED_NUMBERS = 4_000_000;

/** For each rating, its log-likelihood under each member of the panel. */
export function createEvidence(parts: Parts, set: TrainingSet): (ratings: SparseVector) => Float32Array[] {
  const { panel, exposure, liking } = parts;
  const raters = ratersOf(set, panel);
  const perRating = Float64Array.from(panel, (user) => 1 / set.userCounts[user]);
  const cache = new Map<number, Float32Array>();

  function chancesOf(item: number): Float32Array {
    const own = new Float32Array(panel.length);
    let total = 0;
    for (const member of raters.members.subarray(raters.offsets[item], raters.offsets[item + 1])) {
      own[member] = perRating[member];
      total += perRating[member];
    }
    const everyone = (total + 0.03) / (panel.length + 0.03 * set.itemCounts.length);
    const direction = rowOf(exposure.items, item);
    for (let member = 0; member < own.length; member++) {
      const habit = Math.max(0, dotRow(exposure.people, member, direction));
      own[member] = Math.log((MIX.own * own[member] + MIX.exposure * habit) / everyone + MIX.everyone);
    }
    if (cache.size * panel.length > CACHED_NUMBERS) cache.clear();
    cache.set(item, own);
    return own;
  }

  const biases = liking.graded ? set.biases : null;
  const levels = Array.from(panel, (user) =>
    biases ? foldInBias(set.ratingsOf(user), biases.mean, BIAS_DAMPING, biases.items) : 0,
  );

  return (ratings) => {
    const level = biases ? foldInBias(ratings, biases.mean, BIAS_DAMPING, biases.items) : 0;
    return Array.from(ratings.indices, (item, at) => {
      // Having rated an item tells of one's exposure, but nobody wants the neighbours of what they hated.
      const weight = clip(preferenceOf(liking, ratings.values[at]) + 0.3, { min: 0, max: 1 });
      const logs = (cache.get(item) ?? chancesOf(item)).slice();
      for (let member = 0; member < logs.length; member++) logs[member] *= weight;
      if (!biases) return logs;
      const usual = biases.mean + biases.items[item];
      const strayed = (AGREEMENT * (ratings.values[at] - usual - level)) / liking.spread ** 2;
      for (let row = raters.offsets[item]; row < raters.offsets[item + 1]; row++) {
        const member = raters.members[row];
        logs[member] += strayed * (raters.values[row] - usual - levels[member]);
      }
      return logs;
    });
  };
}

/** `self` is a training user, who is not their own neighbour. */
export function posteriorOf(
  parts: Parts,
  evidence: Float32Array[],
  sharpness: number,
  self?: number,
): NeighbourPosterior {
  const { panel } = parts;
  const factors = parts.likes.users;
  const logs = new Float64Array(panel.length);
  const absent = self === undefined ? -1 : panel.indexOf(self);
  if (absent >= 0) logs[absent] = Number.NEGATIVE_INFINITY;
  for (const row of evidence)
    for (let member = 0; member < row.length; member++) logs[member] += sharpness * row[member];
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
    return evidence.map((row) => {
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
    vector: mix(factors, panel, weights),
    prior: () =>
      mix(
        factors,
        panel,
        weights.map((_, member) => (member === absent ? 0 : prior)),
      ),
    shares: (values) => shifts().map((shift) => dotRow({ values, rank: factors.rank }, 0, shift)),
  };
}

/** Σ amount × row, over the listed rows. Two at a time, which halves the writes to the sum. */
function mix({ values, rank }: Dense, rows: Int32Array, amounts: Float64Array): Float64Array {
  const sum = new Float64Array(rank);
  for (let at = 0; at < rows.length; at += 2) {
    const next = Math.min(at + 1, rows.length - 1);
    const first = rows[at] * rank;
    const second = rows[next] * rank;
    const a = amounts[at];
    const b = next > at ? amounts[next] : 0;
    for (let k = 0; k < rank; k++) sum[k] = sum[k] + a * values[first + k] + b * values[second + k];
  }
  return sum;
}
