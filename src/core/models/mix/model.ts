import { biasPrediction } from '../biases.ts';
import { cosinesTo } from '../cosine.ts';
import { rowOf } from '../dense.ts';
import { asScores } from '../lists.ts';
import type { Model, ModelState, SeenItems, UserScorer } from '../model.ts';
import type { ModelSettings } from '../settings.ts';
import { isInteractions } from '../signal.ts';
import { flagsOf, type TrainingSet } from '../training-set.ts';
import { topOfSum } from './lists.ts';

export interface MixMeta {
  /** What each part's score is multiplied by. */
  factors: number[];
  /** Whether the sum is a predicted rating. */
  isRating: boolean;
  parts: { settings: ModelSettings; meta: unknown }[];
}

const SAMPLED_USERS = 200;
const SPREAD_PLACES = 50;

/** Scores come in any units. A model's own unit is how far they fall from the first place of a list to the fiftieth. */
export function unitOf(model: Model, { userCounts }: TrainingSet): number {
  const trained = userCounts.map((_, user) => user).filter((user) => userCounts[user] > 0);
  const users = trained.filter((_, at) => at % Math.ceil(trained.length / SAMPLED_USERS) === 0);
  const nothing: SeenItems = { offsets: new Int32Array(userCounts.length + 1), items: new Int32Array() };
  const { scores, lengths, n } = model.topN(users, SPREAD_PLACES, nothing);
  const fall = lengths.reduce((sum, length, at) => sum + (length && scores[at * n] - scores[at * n + length - 1]), 0);
  return fall / users.length || 1;
}

/** Given whether each part predicts values. */
export const givesRatings = (parts: readonly boolean[], set: TrainingSet): boolean =>
  !isInteractions(set) && parts.every(Boolean);

/** Ratings are averaged as they are. Other scores are first divided by their unit. The weights are above 0. */
export function weightedMix(
  settings: ModelSettings,
  parts: readonly { model: Model; weight: number; predictsValues: boolean }[],
  set: TrainingSet,
): Model {
  const isRating = givesRatings(
    parts.map(({ predictsValues }) => predictsValues),
    set,
  );
  const total = parts.reduce((sum, { weight }) => sum + weight, 0);
  const factors = parts.map(({ model, weight }) => weight / total / (isRating ? 1 : unitOf(model, set)));
  return mixModel(
    settings,
    parts.map(({ model }) => model),
    { factors, isRating },
    set,
  );
}

/** A mix has no likeness of its own, and takes that of its first part that has one. */
const similarityOf = ({ similarity, factors }: Model): Model['similarity'] =>
  similarity ?? (factors && ((item) => Float32Array.from(cosinesTo(factors.items, rowOf(factors.items, item)))));

/** Σ factor × score over the parts, for the items that have rows and that every part scores. */
export function mixModel(
  settings: ModelSettings,
  models: readonly Model[],
  { factors, isRating }: Omit<MixMeta, 'parts'>,
  set: TrainingSet,
): Model {
  const known = flagsOf(set.itemCounts);
  const terms = models.map((model, part) => ({ model, factor: factors[part] }));
  // On ratings, a sum with a part that only ranks is no rating, so the biases predict in its place.
  const byBiases = !isRating && !isInteractions(set);

  function sumOf(parts: readonly Float32Array[], length: number): Float32Array {
    const sums = new Float32Array(length);
    parts.forEach((own, part) => {
      for (let at = 0; at < length; at++) sums[at] += factors[part] * own[at];
    });
    return sums;
  }
  const perItem = (parts: readonly Float32Array[]): Float32Array =>
    sumOf(parts, known.length).map((sum, item) => (known[item] && Number.isFinite(sum) ? sum : Number.NaN));

  function scorer(scorers: readonly UserScorer[]): UserScorer {
    const sums = (): Float32Array => perItem(scorers.map((each) => each.scores()));
    return {
      scores: () => asScores(sums()),
      predictions: () => (isRating ? sums() : null),
      explain(item) {
        const amounts = new Map<number, number>();
        let base = known[item] ? 0 : -Infinity;
        scorers.forEach((each, part) => {
          const own = each.explain(item);
          base += factors[part] * own.base;
          for (const term of own.terms)
            amounts.set(term.item, (amounts.get(term.item) ?? 0) + factors[part] * term.amount);
        });
        return { base, terms: Array.from(amounts, ([rated, amount]) => ({ item: rated, amount })) };
      },
    };
  }

  return {
    settings,
    predict(users, items) {
      const sums = byBiases
        ? Float32Array.from(users, (user, row) => biasPrediction(set.biases, user, items[row]))
        : sumOf(
            models.map((model) => model.predict(users, items)),
            users.length,
          );
      for (let row = 0; row < sums.length; row++)
        if (!set.userCounts[users[row]] || !known[items[row]]) sums[row] = Number.NaN;
      return sums;
    },
    topN: (users, n, seen) => topOfSum(terms, known, users, n, seen),
    scorerOf: (user) => scorer(models.map((model) => model.scorerOf(user))),
    foldInUser: (ratings) => scorer(models.map((model) => model.foldInUser(ratings))),
    similarity: models.map(similarityOf).find(Boolean),
    notes: models.flatMap(({ notes = [] }) => notes),
    state(): ModelState {
      const states = models.map((model) => model.state());
      const parts = states.map(({ meta }, part) => ({ settings: models[part].settings, meta }));
      const arrays = states.flatMap((state, part) =>
        Object.entries(state.arrays).map(([name, array]) => [`${part}.${name}`, array]),
      );
      return { meta: { factors, isRating, parts } satisfies MixMeta, arrays: Object.fromEntries(arrays) };
    },
  };
}
