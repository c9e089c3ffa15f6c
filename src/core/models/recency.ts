import type { Dataset } from '../data/dataset.ts';
import { forEachInteraction } from '../data/events.ts';
import { DAY } from '../data/period.ts';
import { InputError } from '../errors.ts';
import type { Model, ModelFamily } from './model.ts';
import { createTrainingSet, type TrainingSet, withValues } from './training-set.ts';

/** Beyond this a weight stays as it is, so that it never underflows to the 0 that means "not for me". */
const MAX_HALVINGS = 60;
/** Named as a user's array, since it goes with the rows. */
const WEIGHTS = 'users.recency';

/**
 * For each row, Σ 2^(−age / halfLife) over its events; without a half-life, their number. Age is counted back from the
 * latest of them all, and an event without a time is as old as the oldest.
 */
export function decayedCounts(data: Dataset, halfLife?: number): Float32Array {
  const counts = new Float32Array(data.ratings.values.length);
  if (halfLife === undefined) {
    forEachInteraction(data, (row) => counts[row]++);
    return counts;
  }
  let [first, now] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  forEachInteraction(data, (_, time) => {
    if (time < first) first = time;
    if (time > now) now = time;
  });
  if (first > now) {
    throw new InputError(
      'A half-life weighs events by their age, and this data has no times. Name the time column, or choose a model without a half-life.',
    );
  }
  const rate = Math.LN2 / (halfLife * DAY);
  forEachInteraction(data, (row, time) => {
    counts[row] += Math.exp(-Math.min(MAX_HALVINGS * Math.LN2, (now - (Number.isNaN(time) ? first : time)) * rate));
  });
  return counts;
}

/** How much each row still counts. It is capped at 1, so that one keen buyer makes no trend. */
export function recencyWeights(data: Dataset, halfLife: number): Float32Array {
  const weights = decayedCounts(data, halfLife);
  // A row with no event is one that a person has just added.
  for (let row = 0; row < weights.length; row++) weights[row] = Math.min(1, weights[row] || 1);
  return weights;
}

/** A set whose values have been multiplied by `weights`. A model that ignores the values reads these instead. */
export type WeightedSet = TrainingSet & { readonly weights?: Float32Array };

function weighted({ data }: TrainingSet, weights: Float32Array): WeightedSet {
  const values = data.ratings.values.map((value, row) => value * weights[row]);
  return Object.assign(createTrainingSet({ ...withValues(data, values), feedback: 'implicit' }), { weights });
}

/** A model file has no times, so the weights are saved with the model. */
const withWeights = (model: Model, weights: Float32Array): Model => ({
  ...model,
  state() {
    const { meta, arrays } = model.state();
    return { meta, arrays: { ...arrays, [WEIGHTS]: weights } };
  },
});

/**
 * Where the settings have a half-life, the family is given a `WeightedSet`. One that predicts ratings takes it on
 * implicit data only, since an old rating is no lower for its age.
 */
export const withHalfLife = (family: ModelFamily, { predictsRatings = false } = {}): ModelFamily => ({
  async start(set: WeightedSet, settings, seed, job) {
    if (settings.halfLife === undefined || set.weights) return family.start(set, settings, seed, job);
    if (predictsRatings && set.data.feedback === 'explicit') {
      throw new InputError(
        `On ratings, ${settings.model} predicts their values, which a half-life would shrink. Turn them into counts with --binary, or use implicit, ease or rp3beta.`,
      );
    }
    const weights = recencyWeights(set.data, settings.halfLife);
    const aged = weighted(set, weights);
    try {
      const training = await family.start(aged, settings, seed, job);
      return {
        steps: training.steps,
        get done() {
          return training.done;
        },
        step: () => training.step(),
        model: () => withWeights(training.model(), weights),
        objective: training.objective,
        destroy() {
          training.destroy();
          aged.destroy();
        },
      };
    } catch (error) {
      aged.destroy();
      throw error;
    }
  },
  restore(settings, state, set: WeightedSet) {
    const weights = state.arrays[WEIGHTS] as Float32Array | undefined;
    return family.restore(settings, state, weights && !set.weights ? weighted(set, weights) : set);
  },
});
