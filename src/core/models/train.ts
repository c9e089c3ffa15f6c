import { InputError } from '../errors.ts';
import { MODELS, type ModelSettings, resolveSettings } from '../experiment/models.ts';
import { checkpoint, type Job } from '../job.ts';
import type { Model, Training } from './model.ts';
import { familyOf } from './registry.ts';
import type { TrainingSet } from './training-set.ts';

/** Work that is not an iteration (a reduction, similarities, an SVD) is done here, under `job`. */
export async function startTraining(
  set: TrainingSet,
  given: ModelSettings,
  seed: number,
  job: Job = {},
): Promise<Training> {
  const settings = resolveSettings(given);
  if (set.data.ratings.values.length === 0) {
    throw new InputError('There are no ratings to train on. Give the training part a larger share, or more data.');
  }
  return (await familyOf(settings)).start(set, settings, seed, job);
}

export async function fit(set: TrainingSet, settings: ModelSettings, seed: number, job: Job = {}): Promise<Model> {
  const training = await startTraining(set, settings, seed, job);
  const label = `Training ${MODELS[settings.model].label}`;
  try {
    while (training.done < training.steps) {
      await checkpoint(job, { label, fraction: training.done / training.steps });
      training.step();
    }
    return training.model();
  } finally {
    training.destroy();
  }
}
