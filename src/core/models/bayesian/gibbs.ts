import type { Ratings } from '../../data/dataset.ts';
import type { Job } from '../../job.ts';
import { createRandom, type Random } from '../../random.ts';
import { residualSpread } from '../biases.ts';
import { type BiasedSide, createBiasedSide, solveBiasedSide } from '../factors/bias-column.ts';
import type { SideName } from '../factors/factor-model.ts';
import type { Dense } from '../model.ts';
import type { TrainingSet } from '../training-set.ts';
import { type Evidence, gatherEvidence } from './evidence.ts';
import { createPriorSampler, drawGamma, type Prior, type PriorSampler } from './prior.ts';
import { absorb, shareOfSample } from './running-mean.ts';

/** The noise is estimated from at most this many ratings at each step. */
const NOISE_ROWS = 30_000;

/** One side's averages over the samples so far. Rows are rank + 1 wide: the factors, then the bias. */
export interface Posterior extends Omit<Prior, 'precision'> {
  means: Float32Array;
  variances: Float32Array;
  basis: Dense;
}

export interface Chain extends Record<SideName, Posterior> {
  /** The variance of a rating around its true value. */
  noise: number;
  step(done: number): void;
  destroy(): void;
}

interface ChainSide extends BiasedSide {
  counts: Int32Array;
  sampler: PriorSampler;
  posterior: Posterior;
}

function createSide(
  set: TrainingSet,
  name: SideName,
  evidence: Evidence,
  rank: number,
  spread: number,
  random: Random,
): ChainSide {
  const counts = name === 'users' ? set.userCounts : set.itemCounts;
  const deviation = 0.1 * Math.sqrt(spread);
  const start = new Float32Array(counts.length * rank).map((_, at) =>
    counts[Math.floor(at / rank)] > 0 ? deviation * random.gaussian() : 0,
  );
  // A factor is in units of √rating, and a bias in units of rating.
  const variances = [...Array(rank).fill(spread), spread ** 2];
  const size = rank + 1;
  return {
    ...createBiasedSide(name === 'users' ? set.byUser : set.byItem, rank, set.biases[name], { values: start, rank }),
    counts,
    sampler: createPriorSampler(evidence.features, counts.filter((count) => count > 0).length, variances, random),
    posterior: {
      means: new Float32Array(counts.length * size),
      variances: new Float32Array(counts.length * size),
      covariance: new Float32Array(size * size),
      weights: new Float32Array(evidence.features.rank * size),
      basis: evidence.basis,
    },
  };
}

/** A row without ratings is a mere draw from the prior, and must not count as evidence about it. */
function clearUnrated({ matrix, counts, biases }: ChainSide): void {
  const view = matrix.view();
  counts.forEach((count, row) => {
    if (count > 0) return;
    view.fill(0, row * matrix.stride, (row + 1) * matrix.stride);
    biases[row] = 0;
  });
}

/** The squared errors of every so-manyth rating, from a random first one. */
function sampleErrors(
  ratings: Ratings,
  mean: number,
  users: BiasedSide,
  items: BiasedSide,
  random: Random,
): { sum: number; count: number } {
  const gap = Math.ceil(ratings.values.length / NOISE_ROWS);
  const { stride, rank } = users.matrix;
  const [left, right] = [users.matrix.view(), items.matrix.view()];
  let sum = 0;
  let count = 0;
  for (let row = random.below(gap); row < ratings.values.length; row += gap, count++) {
    const user = ratings.users[row];
    const item = ratings.items[row];
    let error = ratings.values[row] - mean - users.biases[user] - items.biases[item];
    for (let k = 0; k < rank - 1; k++) error -= left[user * stride + k] * right[item * stride + k];
    sum += error * error;
  }
  return { sum, count };
}

/** Gibbs sampling: each side's prior, then its rows (the ALS step plus noise), and last the noise. */
export async function startChain(set: TrainingSet, rank: number, seed: number, job: Job): Promise<Chain> {
  const { ratings } = set.data;
  const userEvidence = await gatherEvidence(set, 'users', seed, job);
  const itemEvidence = await gatherEvidence(set, 'items', seed, job);
  const random = createRandom(seed);
  const spread = residualSpread(ratings, set.biases);
  const users = createSide(set, 'users', userEvidence, rank, spread, random);
  const items = createSide(set, 'items', itemEvidence, rank, spread, random);
  let noise = spread ** 2;

  function sample(side: ChainSide, other: ChainSide, share: number): void {
    const { sampler, posterior, matrix } = side;
    const { precision, covariance, weights } = sampler.draw(matrix);
    const prior = { precision, means: sampler.means, weight: 1 / noise, noiseSeed: random.below(2 ** 31) };
    solveBiasedSide(side, other, set.mean, { penalty: 0, prior });
    clearUnrated(side);
    absorb(matrix.read(), share, posterior.means, posterior.variances);
    // Not the precision: as the factors drift, that of the unused directions would swamp the average.
    absorb(covariance, share, posterior.covariance);
    absorb(weights, share, posterior.weights);
  }

  const chain: Chain = {
    users: users.posterior,
    items: items.posterior,
    noise,
    step(done) {
      const share = shareOfSample(done);
      sample(items, users, share);
      sample(users, items, share);
      const { sum, count } = sampleErrors(ratings, set.mean, users, items, random);
      noise = (spread ** 2 + sum / 2) / drawGamma(1 + count / 2, random);
      chain.noise += share * (noise - chain.noise);
    },
    destroy() {
      for (const { matrix, sampler } of [users, items]) {
        matrix.destroy();
        sampler.destroy();
      }
    },
  };
  return chain;
}
