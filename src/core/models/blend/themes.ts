import { gram } from '../../../kernel/index.ts';
import { clip } from '../../data/dataset.ts';
import { genreCounts } from '../../recommend/genres.ts';
import { dotRow, inKernel, rowOf } from '../dense.ts';
import { cholesky } from '../factors/cholesky.ts';
import type { Dense } from '../model.ts';
import type { TrainingSet } from '../training-set.ts';

/*
 * Ten ratings drawn at random seldom have a theme, and the best list for them is a broad one. Five horror films do.
 * This part adds nothing until a person's likes are more alike than chance would make them: by sharing a genre, or
 * by pointing the same way among the factors.
 */
export interface Themes {
  /** The length of an item's row and of a person's vector. */
  width: number;
  /** Writes [direction among the factors, genres], each scaled by the item's fame. */
  describe(item: number, row: Float32Array): void;
  /** `preferences` are about 1 for a like and below 0 for a dislike. */
  themeOf(items: Int32Array, preferences: number[]): Theme;
}

export interface Theme {
  vector: Float64Array;
  /** What each rating adds to vector · row. */
  shares(row: Float32Array): number[];
}

/** `fame` is the power of an item's count. `from` and `to` are mean cosines: chance gives about 0.08. */
const FACTORS = { weight: 5, fame: 0.2, from: 0.12, to: 0.27 };
/** `evidence` is the log-likelihood ratio at which a genre counts by half: about two horror films out of two. */
const GENRES = { weight: 2, fame: 0.4, evidence: 4.5, most: 24 };
const UNIT = { min: 0, max: 1 };
const SHARE = { min: 1e-4, max: 1 - 1e-4 };

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

export function createThemes(factors: Dense, { data, itemCounts }: TrainingSet): Themes {
  const { rank } = factors;
  const directions = whitened(factors);
  const entries = data.catalogue?.slice(0, itemCounts.length) ?? [];
  const names = [...genreCounts(entries).keys()].slice(0, GENRES.most);
  const genresOf = (item: number): number[] =>
    [...new Set(entries[item]?.genres)].map((name) => names.indexOf(name)).filter((genre) => genre >= 0);
  const usual = names.map(() => 0);
  for (let item = 0; item < entries.length; item++) {
    for (const genre of genresOf(item)) usual[genre] += itemCounts[item] / data.ratings.values.length;
  }
  const mostRated = itemCounts.reduce((most, count) => Math.max(most, count), 1);

  /** From 0 to 1, by the mean cosine between the likes. Two imagined unrelated pairs keep one or two from counting. */
  function coherenceOf(items: Int32Array, likes: number[]): number {
    const total = new Float64Array(rank);
    items.forEach((item, at) => {
      for (let k = 0; k < rank; k++) total[k] += likes[at] * directions.values[item * rank + k];
    });
    const own = likes.map((like, at) => like ** 2 * dotRow(directions, items[at], rowOf(directions, items[at])));
    const pairs = sum(likes) ** 2 - sum(likes.map((like) => like ** 2));
    const cosine = (Math.hypot(...total) ** 2 - sum(own)) / (pairs + 2);
    return clip((cosine - FACTORS.from) / (FACTORS.to - FACTORS.from), UNIT);
  }

  /** How much to add to each genre, given its share of `count` likes. The evidence is count × KL(share ‖ usual). */
  function liftsOf(shares: number[], count: number): number[] {
    const evidence = shares.map((share, genre) => {
      const [q, b] = [clip(share, SHARE), clip(usual[genre], SHARE)];
      return share > b ? count * (q * Math.log(q / b) + (1 - q) * Math.log((1 - q) / (1 - b))) : 0;
    });
    const most = Math.max(...evidence);
    const lifts = evidence.map((own, genre) =>
      own > 0 ? ((shares[genre] - usual[genre]) * (own / most)) / (1 + Math.exp(GENRES.evidence - own)) : 0,
    );
    return lifts.map((lift) => (GENRES.weight * lift) / Math.max(1, sum(lifts)));
  }

  return {
    width: rank + names.length,
    describe(item, row) {
      const fame = itemCounts[item] / mostRated;
      const reach = fame ** FACTORS.fame;
      for (let k = 0; k < rank; k++) row[k] = reach * directions.values[item * rank + k];
      for (const genre of genresOf(item)) row[rank + genre] = fame ** GENRES.fame;
    },
    themeOf(items, preferences) {
      const likes = preferences.map((preference) => clip(preference, UNIT));
      const count = sum(likes);
      const pulls = preferences.map((preference) => (count > 0 ? Math.min(1, preference) / Math.max(1, count) : 0));
      const genres = Array.from(items, genresOf);
      const shares = names.map(() => 0);
      for (const [at, own] of genres.entries()) for (const genre of own) shares[genre] += pulls[at];
      const lifts = liftsOf(shares, count);
      const strength = FACTORS.weight * coherenceOf(items, likes);

      const vector = new Float64Array(rank + names.length);
      items.forEach((item, at) => {
        for (let k = 0; k < rank; k++) vector[k] += strength * pulls[at] * directions.values[item * rank + k];
      });
      vector.set(lifts, rank);
      const byGenre = (row: Float32Array, at: number): number =>
        sum(genres[at].map((genre) => lifts[genre] && (row[rank + genre] * lifts[genre]) / shares[genre]));
      return {
        vector,
        shares: (row) =>
          pulls.map((pull, at) => pull * (strength * dotRow(directions, items[at], row) + byGenre(row, at))),
      };
    },
  };
}

/** L⁻¹y at unit length, where L Lᵀ = YᵀY: sheer popularity then weighs no more than any other direction. */
function whitened(factors: Dense): Dense {
  const { rank } = factors;
  const squares = inKernel(factors, gram);
  const largest = Math.max(...Array.from({ length: rank }, (_, k) => squares[k * rank + k]));
  for (let k = 0; k < rank; k++) squares[k * rank + k] += 0.01 * largest + 1e-12;
  const lower = cholesky(squares, rank);
  const values = factors.values.slice();
  for (let start = 0; start < values.length; start += rank) {
    let length = 0;
    for (let i = 0; i < rank; i++) {
      let rest = values[start + i];
      for (let k = 0; k < i; k++) rest -= lower[i * rank + k] * values[start + k];
      values[start + i] = rest / lower[i * rank + i];
      length += values[start + i] ** 2;
    }
    const shrink = length > 1e-20 ? length ** -0.5 : 0;
    for (let i = 0; i < rank; i++) values[start + i] *= shrink;
  }
  return { rank, values };
}
