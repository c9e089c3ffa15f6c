import { gram } from '../../../kernel/index.ts';
import type { CatalogueItem } from '../../data/dataset.ts';
import { InputError } from '../../errors.ts';
import { checkpoint } from '../../job.ts';
import { COLD_DAMPING, foldInBias } from '../biases.ts';
import { cosinesTo } from '../cosine.ts';
import { dotRow, inKernel, rowOf, sumRows, withColumns } from '../dense.ts';
import { type FoldInResult, factorModel, factorState, readFactorisation, type Side } from '../factors/factor-model.ts';
import { plusDiagonal, solveRow } from '../factors/least-squares.ts';
import type { Dense, Model, ModelFamily, ModelState, SparseVector } from '../model.ts';
import { finished } from '../one-step.ts';
import type { ModelSettings } from '../settings.ts';
import { isInteractions, strengthOf } from '../signal.ts';
import { paramsIn } from '../spec.ts';
import { flagsOf, type TrainingSet } from '../training-set.ts';

const MAX_GENRES = 60;
/** How much the year weighs beside all of an item's genres. */
const YEAR_WEIGHT = 0.6;

/** The commonest genres, and the year as an angle from the oldest (0) to the newest (π); each row of length 1. */
function featuresOf(catalogue: CatalogueItem[]): Dense {
  const counts = new Map<string, number>();
  for (const genre of catalogue.flatMap((item) => item.genres)) counts.set(genre, (counts.get(genre) ?? 0) + 1);
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_GENRES);
  const columns = new Map(commonest.map(([genre], column) => [genre, column]));
  const years = catalogue.flatMap((item) => item.year ?? []).sort((a, b) => a - b);
  if (columns.size === 0 && years.length === 0) {
    throw new InputError(
      'The model content needs genres or years. Load a catalogue that has them, or choose another model.',
    );
  }
  // By rank, so that a few very old items do not squeeze the rest together.
  const angles = new Map(years.map((year, at) => [year, (Math.PI * (at + 1)) / years.length]));

  const features = { values: new Float32Array(catalogue.length * (columns.size + 2)), rank: columns.size + 2 };
  catalogue.forEach(({ genres, year }, item) => {
    const row = rowOf(features, item);
    const own = genres.flatMap((genre) => columns.get(genre) ?? []);
    for (const column of own) row[column] = 1 / Math.sqrt(own.length);
    const angle = angles.get(year ?? Number.NaN);
    if (angle !== undefined) row.set([YEAR_WEIGHT * Math.cos(angle), YEAR_WEIGHT * Math.sin(angle)], columns.size);
    const length = Math.hypot(...row) || 1;
    row.set(row.map((value) => value / length));
  });
  return features;
}

/** x = Σ t f / n, so a score is the mean cosine with the rated items, weighted by how far each was liked. */
function bySimilarity({ factors, biases }: Side, mean: number): (profile: SparseVector) => FoldInResult {
  return (profile) => {
    const { indices, values } = profile;
    const bias = biases ? foldInBias(profile, mean, COLD_DAMPING, biases) : 0;
    const weights = values.map((value) => (biases ? value - mean - bias : strengthOf(value)) / values.length);
    return {
      bias,
      vector: sumRows(factors, indices, (at) => weights[at]),
      shares: (item) => weights.map((weight, at) => weight * dotRow(factors, indices[at], rowOf(factors, item))),
    };
  };
}

/** On ratings, a regression with a bias over the rated items. On interactions, over all items, blanks counting as 0. */
function byRidge(
  { factors, biases, known }: Side,
  mean: number,
  lambda: number,
): (profile: SparseVector) => FoldInResult {
  const { rank } = factors;
  const design = biases ? withColumns(factors, known.length, [1]) : factors;
  const penalty = biases
    ? plusDiagonal(rank + 1, (k) => (k < rank ? lambda : COLD_DAMPING))
    : plusDiagonal(rank, () => lambda, inKernel(factors, gram));
  return ({ indices, values }) => {
    const targets = values.map((value, at) => (biases ? value - mean - biases[indices[at]] : strengthOf(value)));
    const weights = biases ? undefined : new Uint8Array(indices.length);
    const { x, shares } = solveRow({ design, indices, targets, weights, penalty });
    return {
      vector: Float32Array.from(x.subarray(0, rank)),
      bias: x[rank] ?? 0,
      unshared: () => 0,
      shares: (item) => shares(rowOf(design, item)),
    };
  };
}

const foldInOf = (settings: ModelSettings, items: Side, mean: number): ((profile: SparseVector) => FoldInResult) =>
  settings.method === 'similarity' ? bySimilarity(items, mean) : byRidge(items, mean, paramsIn(settings).lambda);

/** What the features say of each item's mean rating: the taste that every user's regression starts from. */
function meanPreference({ data, itemCounts, mean }: TrainingSet, design: Dense): Float32Array {
  const { items, values } = data.ratings;
  const targets = new Float64Array(itemCounts.length);
  for (let row = 0; row < values.length; row++) targets[items[row]] += values[row] - mean;
  const indices = itemCounts.map((_, item) => item);
  const penalty = plusDiagonal(design.rank, () => COLD_DAMPING);
  const { x } = solveRow({ design, indices, targets, weights: itemCounts, penalty });
  return new Float32Array(design.values.length / design.rank).map((_, item) => dotRow(design, item, x));
}

/** Its items are the whole catalogue. Only `topN` keeps to the items that someone has rated, as every model's does. */
function restore(settings: ModelSettings, state: ModelState, set: TrainingSet): Model {
  const parts = readFactorisation(state);
  const model = factorModel(settings, state, set, foldInOf(settings, parts.items, parts.mean));
  const { factors } = parts.items;
  const similarity = (item: number): Float32Array => Float32Array.from(cosinesTo(factors, rowOf(factors, item)));
  return { ...model, similarity, factors: undefined, foldInItem: undefined };
}

export const content: ModelFamily = {
  restore,
  async start(set, settings, _seed, job) {
    const factors = featuresOf(set.data.catalogue ?? []);
    const { rank } = factors;
    const known = new Uint8Array(factors.values.length / rank).fill(1);
    const { userCount } = set.data.ratings;
    const items: Side = { factors, known };
    const users: Side = {
      factors: { values: new Float32Array(userCount * rank), rank },
      known: flagsOf(set.userCounts),
    };
    const mean = isInteractions(set) ? 0 : set.mean;
    if (!isInteractions(set)) {
      items.biases = settings.method === 'ridge' ? meanPreference(set, factors) : new Float32Array(known.length);
      users.biases = new Float32Array(userCount);
    }
    const place = foldInOf(settings, items, mean);
    for (let user = 0; user < userCount; user++) {
      if (user % 100 === 0) await checkpoint(job, { label: 'Fitting each user', fraction: user / userCount });
      const { vector, bias } = place(set.ratingsOf(user));
      users.factors.values.set(vector, user * rank);
      users.biases?.set([bias], user);
    }
    return finished(restore(settings, factorState({ mean, users, items }), set));
  },
};
