import { throwIfHalted } from '../../../kernel/halt.ts';
import { gram } from '../../../kernel/index.ts';
import { lazy } from '../../lazy.ts';
import { dotRow, inKernel, rowOf } from '../dense.ts';
import { cholesky, solveCholesky } from '../factors/cholesky.ts';
import { readFactorisation } from '../factors/factor-model.ts';
import { plusDiagonal } from '../factors/least-squares.ts';
import type { Dense, SparseVector, UserScorer } from '../model.ts';
import type { TrainingSet } from '../training-set.ts';
import { preferenceOf } from './liking.ts';
import { createEvidence, type NeighbourPosterior, posteriorOf } from './neighbour-posterior.ts';
import type { Parts } from './parts.ts';
import { createThemes, type Theme } from './themes.ts';

/**
 * score(i) = y_i · (own × fold-in + kindred × like-minded users' mean) + s_i (stars × surprise_i + popularity)
 *            + themes × theme_i
 *
 * y are the factors of what people like, s_i is the share of users who rated i, and the surprise is the predicted
 * rating's distance from the mean in standard deviations. All of it is one dot product, so lists use the kernel.
 */
export interface Weights {
  own: number;
  /** The weight of the neighbour posterior, by the name that model files have for it. */
  kindred: number;
  /** How strongly the ratings single out like-minded users. */
  sharpness: number;
  stars: number;
  popularity: number;
  /** Of what `themes.ts` adds when a person's likes have a genre or a direction in common. */
  themes: number;
}

/** What is known of one person before any weight is applied. */
export interface Person {
  /** The weight of each rating in `own`. */
  pulls: number[];
  own: Float64Array;
  /** From 1 down to 0: with many ratings, a person's own fold-in says more than their neighbours do. */
  newness: number;
  posterior(sharpness: number): NeighbourPosterior | null;
  stars: StarPlace | null;
  theme: Theme | null;
}

interface StarPlace {
  factors: Float32Array;
  bias: number;
}

export interface Space {
  /** One row for each item: [y, s q / σ, s / σ, s b / σ, s, penalty, themes], with q and b from the model of the stars. */
  items: Dense;
  /** `stars` is the person's taste in the model of the stars, or `user` their index in it. */
  personOf(ratings: SparseVector, who: { stars?: UserScorer; user?: number }): Person;
  vectorOf(person: Person, weights: Weights): Float32Array;
  /** What each rating adds to the item's score. */
  /** The part of an item's score that no rating accounts for. */
  baseOf(person: Person, weights: Weights, item: number, stars?: UserScorer): number;
  sharesOf(person: Person, ratings: SparseVector, weights: Weights, item: number, stars?: UserScorer): number[];
}

/** The number of ratings that the weights are chosen for. */
export const TYPICAL_RATINGS = 10;
const NEWCOMER_UNTIL = { fading: 30, gone: 100 };
/** Sends an item that only one person has rated below every other. */
const LONE_PENALTY = -10;

export function createSpace(parts: Parts, set: TrainingSet): Space {
  const { likes, liking } = parts;
  const { rank } = likes.items;
  const stars = parts.stars && liking.graded ? readFactorisation(parts.stars.state()) : null;
  const starRank = stars?.items.factors.rank ?? 0;
  const users = set.userCounts.filter(Boolean).length;
  const reach = (item: number): number => set.itemCounts[item] / users / liking.spread;
  const evidenceOf = lazy(() => createEvidence(parts, set));
  const normal = plusDiagonal(rank, () => likes.lambda, inKernel(likes.items, gram));
  const lower = cholesky(normal, rank);

  const themes = createThemes(likes.items, set);
  const themesAt = rank + starRank + 4;
  const width = themesAt + themes.width;
  const items = { rank: width, values: new Float32Array(set.itemCounts.length * width) };
  set.itemCounts.forEach((count, item) => {
    const row = rowOf(items, item);
    const scale = reach(item);
    row.set(rowOf(likes.items, item));
    for (let k = 0; stars && k < starRank; k++) row[rank + k] = scale * stars.items.factors.values[item * starRank + k];
    const bias = stars?.items.biases?.[item] ?? 0;
    row.set([stars ? scale : 0, scale * bias, count / users, count === 1 ? LONE_PENALTY : 0], rank + starRank);
    themes.describe(item, row.subarray(themesAt));
  });

  function starPlace(
    ratings: SparseVector,
    { stars: scorer, user }: { stars?: UserScorer; user?: number },
  ): StarPlace | null {
    if (!stars || ratings.indices.length === 0) return null;
    if (user !== undefined) return { factors: rowOf(stars.users.factors, user), bias: stars.users.biases?.[user] ?? 0 };
    if (!scorer?.factors) return null;
    // A scorer keeps its bias to itself, but it is what remains of any one prediction.
    const [item] = ratings.indices;
    const personal = scorer.explain(item).terms.reduce((sum, { amount }) => sum + amount, 0);
    return { factors: scorer.factors, bias: personal - dotRow(stars.items.factors, item, scorer.factors) };
  }

  return {
    items,
    personOf(ratings, who) {
      throwIfHalted();
      const count = ratings.indices.length;
      const damping = Math.sqrt(TYPICAL_RATINGS / count);
      const preferences = Array.from(ratings.values, (value) => preferenceOf(liking, value));
      const pulls = preferences.map((preference) => 2 * damping * preference);
      // (YᵀY + λ I) x = Σ pull y: implicit ALS's fold-in, with dislikes pushing away.
      const sum = new Float64Array(rank);
      ratings.indices.forEach((item, at) => {
        for (let k = 0; k < rank; k++) sum[k] += pulls[at] * likes.items.values[item * rank + k];
      });
      const { fading, gone } = NEWCOMER_UNTIL;
      const newness = Math.max(0, Math.min(1, (gone - count) / (gone - fading)));
      const evidence = lazy(() => evidenceOf()(ratings));
      const posteriors = new Map<number, NeighbourPosterior>();
      return {
        pulls,
        newness,
        own: solveCholesky(lower, sum),
        stars: starPlace(ratings, who),
        theme: newness > 0 ? themes.themeOf(ratings.indices, preferences) : null,
        posterior(sharpness) {
          if (newness === 0) return null;
          const posterior =
            posteriors.get(sharpness) ?? posteriorOf(parts, evidence(), sharpness * Math.min(1, damping), who.user);
          posteriors.set(sharpness, posterior);
          return posterior;
        },
      };
    },
    vectorOf(person, weights) {
      throwIfHalted();
      const vector = new Float32Array(width);
      const posterior = person.posterior(weights.sharpness)?.vector;
      for (let k = 0; k < rank; k++) {
        vector[k] = weights.own * person.own[k] + weights.kindred * person.newness * (posterior?.[k] ?? 0);
      }
      for (let k = 0; person.stars && k < starRank; k++) vector[rank + k] = weights.stars * person.stars.factors[k];
      vector.set([weights.stars * (person.stars?.bias ?? 0), weights.stars, weights.popularity, 1], rank + starRank);
      for (let k = 0; person.theme && k < themes.width; k++) {
        vector[themesAt + k] = weights.themes * person.newness * person.theme.vector[k];
      }
      return vector;
    },
    baseOf(person, weights, item, scorer) {
      const prior = person.posterior(weights.sharpness)?.prior();
      const usual = stars ? stars.mean + (stars.items.biases?.[item] ?? 0) : 0;
      const unshared = person.stars && scorer ? scorer.explain(item).base - usual : 0;
      const [byStars, byPopularity, constant] = rowOf(items, item).subarray(rank + starRank + 1);
      return (
        (prior ? weights.kindred * person.newness * dotRow(likes.items, item, prior) : 0) +
        weights.stars * (byStars + reach(item) * unshared) +
        weights.popularity * byPopularity +
        constant
      );
    },
    sharesOf(person, { indices }, weights, item, scorer) {
      const direction = rowOf(likes.items, item);
      const solved = solveCholesky(lower, direction);
      const posterior = person.posterior(weights.sharpness)?.shares(direction);
      const surprises = stars ? scorer?.explain(item).terms : undefined;
      const themed = person.theme?.shares(rowOf(items, item).subarray(themesAt));
      return Array.from(
        indices,
        (rated, at) =>
          weights.own * person.pulls[at] * dotRow(likes.items, rated, solved) +
          weights.kindred * person.newness * (posterior?.[at] ?? 0) +
          weights.themes * person.newness * (themed?.[at] ?? 0) +
          weights.stars * reach(item) * (surprises?.[at].amount ?? 0),
      );
    },
  };
}
