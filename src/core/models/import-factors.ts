import type { Dataset } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import type { Biases } from './biases.ts';
import { factorState } from './factors/factor-model.ts';
import type { Dense, Model } from './model.ts';
import { type ModelSettings, resolveSettings } from './settings.ts';
import { familyOf } from './train.ts';
import { createTrainingSet } from './training-set.ts';

/** Factors trained elsewhere, one row for each of the data's ids. */
export interface ImportedFactors {
  items: Dense;
  /** Without them the model serves newcomers only, by fold-in. */
  users?: Dense;
  /** 1 for each user that `users` really holds; by default all. */
  knownUsers?: Uint8Array;
  /** For `biased` with its biases removed first. */
  biases?: Biases;
}

/** An `als`, `implicit` or `biased` model from its factors. `data` needs the ids, and may have no rows. */
export async function importFactors(given: ModelSettings, imported: ImportedFactors, data: Dataset): Promise<Model> {
  const { items, users, knownUsers, biases } = imported;
  const { rank } = items;
  const { userCount, itemCount } = data.ratings;
  const userFactors = users ?? { values: new Float32Array(userCount * rank), rank };
  if (items.values.length !== itemCount * rank || userFactors.values.length !== userCount * rank) {
    throw new InputError(`The factors do not all have ${rank} numbers, one row for each id. Save the model again.`);
  }
  const state = factorState({
    mean: biases?.mean ?? 0,
    users: {
      factors: userFactors,
      known: knownUsers ?? new Uint8Array(userCount).fill(users ? 1 : 0),
      biases: biases?.users,
    },
    items: { factors: items, known: new Uint8Array(itemCount).fill(1), biases: biases?.items },
  });
  const settings = resolveSettings({ ...given, rank });
  return (await familyOf(settings)).restore(settings, state, createTrainingSet(data));
}
