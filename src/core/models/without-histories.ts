import { type Dataset, scaleOf } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { countOf } from '../format.ts';
import type { TrainedModel } from './model.ts';
import { MODELS, type ModelSettings } from './settings.ts';
import { familyOf } from './train.ts';
import { createTrainingSet } from './training-set.ts';

/** The arrays of a state that have an entry for each user. */
const PER_USER = /^users\.(factors|known|biases|variances|recency)$|^items\.basis$/;

export const canLeaveHistories = ({ model, reduce }: ModelSettings): boolean =>
  MODELS[model].servesWithoutUsers === true && !reduce;

export function checkCanLeaveHistories(settings: ModelSettings): void {
  if (!canLeaveHistories(settings)) {
    const kind = settings.reduce ? 'A model of a reduced matrix' : `The model "${MODELS[settings.model].label}"`;
    throw new InputError(
      `${kind} consults its users' ratings for every list, so it cannot be saved without them. Train implicit or item-knn.`,
    );
  }
}

/**
 * The model with no user in it: no id, rating, time or factor. It still has the catalogue and each item's count, and so
 * serves baskets, newcomers and similar items as before.
 */
export async function withoutHistories({ model, data, itemCounts }: TrainedModel): Promise<TrainedModel> {
  const { settings } = model;
  checkCanLeaveHistories(settings);
  const { itemIds, feedback, catalogue, itemKind } = data;
  const none = new Int32Array(0);
  const bare: Dataset = {
    ...{ itemIds, feedback, catalogue, itemKind, userIds: [], times: null, statedScale: scaleOf(data) },
    ratings: { users: none, items: none, values: new Float32Array(0), userCount: 0, itemCount: itemIds.length },
  };
  const { meta, arrays } = model.state();
  const kept = Object.entries(arrays).map(([name, array]) => [name, PER_USER.test(name) ? array.slice(0, 0) : array]);
  const state = { meta, arrays: Object.fromEntries(kept) };
  return {
    data: bare,
    itemCounts,
    model: await (await familyOf(settings)).restore(settings, state, createTrainingSet(bare, itemCounts)),
  };
}

/** What someone who is handed the model's file can read in it. */
export function describeContents({ ratings, users }: { ratings: number; users: number }): string {
  if (users === 0) return 'It holds the items and their catalogue, and no user’s id, ratings or factors.';
  return `It holds the ids of ${countOf(users, 'user')}${ratings > 0 ? ` and their ${countOf(ratings, 'rating')}, which anyone with the file can read` : ' and their factors'}.`;
}
