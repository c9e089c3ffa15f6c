import { BIAS_PASSES, type Biases, biasPrediction, biasState, fitBiases, foldInBias, readBiases } from '../biases.ts';
import { asScores, topOfCommon } from '../lists.ts';
import type { Model, ModelFamily, ModelState, UserScorer } from '../model.ts';
import { finished } from '../one-step.ts';
import type { ModelSettings } from '../settings.ts';
import { paramsIn } from '../spec.ts';
import type { TrainingSet } from '../training-set.ts';

/** Every baseline is mean + b_u + b_i with some terms at zero, so all users get the same order of items. */
function restore(settings: ModelSettings, state: ModelState, set: TrainingSet, predictsValues: boolean): Model {
  const biases = readBiases(state);
  const predictions = (userBias: number): Float32Array =>
    biases.items.map((itemBias, item) => (set.itemCounts[item] > 0 ? biases.mean + userBias + itemBias : Number.NaN));
  const scorer = (userBias: number): UserScorer => ({
    scores: () => asScores(predictions(userBias)),
    predictions: () => (predictsValues ? predictions(userBias) : null),
    explain: (item) => ({ base: biases.mean + userBias + biases.items[item], terms: [] }),
  });
  return {
    settings,
    predict(users, items) {
      const predicted = new Float32Array(users.length);
      for (let row = 0; row < users.length; row++) predicted[row] = biasPrediction(biases, users[row], items[row]);
      return predicted;
    },
    topN(users, n, seen) {
      const lists = topOfCommon(scorer(0).scores(), users, n, seen);
      lists.scores = lists.scores.map((score, at) => score + (biases.users[users[Math.floor(at / n)]] ?? 0));
      return lists;
    },
    scorerOf: (user) => scorer(biases.users[user] ?? 0),
    foldInUser: (ratings) =>
      scorer(
        settings.model === 'bias' ? foldInBias(ratings, biases.mean, paramsIn(settings).damping, biases.items) : 0,
      ),
    state: () => state,
  };
}

function baseline(
  fit: (set: TrainingSet, settings: ModelSettings) => Partial<Biases>,
  predictsValues = true,
): ModelFamily {
  return {
    restore: (settings, state, set) => restore(settings, state, set, predictsValues),
    start(set, settings) {
      const { userCount, itemCount } = set.data.ratings;
      const zeros = { mean: 0, users: new Float32Array(userCount), items: new Float32Array(itemCount) };
      return finished(restore(settings, biasState({ ...zeros, ...fit(set, settings) }), set, predictsValues));
    },
  };
}

export const mean = baseline((set) => ({ mean: set.mean }));

export const itemMean = baseline(({ data, mean, itemCounts }) => {
  const { items, values } = data.ratings;
  const sums = new Float64Array(itemCounts.length);
  for (let row = 0; row < values.length; row++) sums[items[row]] += values[row] - mean;
  return { mean, items: Float32Array.from(sums, (sum, item) => sum / Math.max(1, itemCounts[item])) };
});

export const bias = baseline((set, settings) => fitBiases(set.data.ratings, paramsIn(settings).damping, BIAS_PASSES));

export const popular = baseline((set) => ({ items: Float32Array.from(set.itemCounts) }), false);
