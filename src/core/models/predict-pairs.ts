import { clip } from '../data/dataset.ts';
import { allItemIds, idFinder } from '../data/ids.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import { shortFloat } from '../files/csv.ts';
import { isWarm } from '../metrics/errors.ts';
import { predictsValues } from '../metrics/measure.ts';
import { biasPrediction } from './biases.ts';
import type { TrainedModel, UserScorer } from './model.ts';
import { createTrainingSet } from './training-set.ts';

export interface Pair {
  user: string;
  item: string;
}

export interface Prediction extends Pair {
  prediction: number;
  /** The standard deviation of the rating, where the model knows it. */
  uncertainty?: number;
}

interface PairPredictor {
  predict(pairs: readonly Pair[]): { predictions: Prediction[]; cold: number };
  knowsUncertainty: boolean;
}

/**
 * Predictions by id, under the evaluator's rules for cold pairs and clipping.
 * A model that only ranks gives its raw score, and 0 for a cold pair.
 */
export function pairPredictor(
  { model, data, itemCounts }: TrainedModel,
  rules: Pick<EvaluationSpec, 'cold' | 'clip'>,
): PairPredictor {
  const set = createTrainingSet(data, itemCounts);
  const itemIds = allItemIds(data);
  const [userOf, itemOf] = [idFinder(data.userIds), idFinder(itemIds)];
  // A model from Spark comes without its ratings, so it has no biases, and a scale only if one was stated.
  const hasRows = data.ratings.values.length > 0;
  const isValue = predictsValues(model.settings.model, data.feedback);
  const clips = rules.clip && isValue && (hasRows || data.statedScale !== null);
  const guess = (user: number, item: number): number =>
    hasRows ? biasPrediction(set.biases, user, item) : data.statedScale ? (set.scale.min + set.scale.max) / 2 : 0;
  const knowsUncertainty = data.userIds.length > 0 && model.scorerOf(0).uncertainty !== undefined;

  function predict(pairs: readonly Pair[]): { predictions: Prediction[]; cold: number } {
    const users = Int32Array.from(pairs, ({ user }) => userOf(user) ?? data.userIds.length);
    const items = Int32Array.from(pairs, ({ item }) => itemOf(item) ?? itemIds.length);
    const raw = model.predict(users, items);
    const scorers = new Map<number, UserScorer>();
    const uncertaintyOf = (user: number, item: number): number => {
      if (!scorers.has(user)) scorers.set(user, model.scorerOf(user));
      return shortFloat(Math.fround(scorers.get(user)?.uncertainty?.(item) ?? Number.NaN));
    };
    let cold = 0;
    const predictions: Prediction[] = [];
    for (const [row, { user, item }] of pairs.entries()) {
      const known = Number.isFinite(raw[row]);
      const warm = hasRows ? isWarm(set, users[row], items[row]) : known;
      if (!warm) cold++;
      if (!warm && rules.cold === 'drop') continue;
      const value = known ? raw[row] : isValue ? guess(users[row], items[row]) : 0;
      const prediction = shortFloat(Math.fround(clips ? clip(value, set.scale) : value));
      predictions.push(
        warm && knowsUncertainty
          ? { user, item, prediction, uncertainty: uncertaintyOf(users[row], items[row]) }
          : { user, item, prediction },
      );
    }
    return { predictions, cold };
  }
  return { predict, knowsUncertainty };
}
