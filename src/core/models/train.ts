import { InputError } from '../errors.ts';
import { checkpoint, type Job } from '../job.ts';
import type { Model, ModelFamily, ModelLibrary, Training } from './model.ts';
import { MODELS, type ModelSettings, resolveSettings } from './settings.ts';
import type { TrainingSet } from './training-set.ts';

/** A fit just after one of its iterations. It speaks for that iteration only until the next is taken. */
export interface Step extends Pick<Training, 'steps' | 'model' | 'objective'> {
  iteration: number;
  /** Spent fitting so far, without what the caller did between the steps. */
  seconds: number;
}

const holdOut: ModelLibrary['holdOut'] = async (...given) => (await import('./hold-out.ts')).holdOut(...given);

/** A model's code, and any library behind it, loads when the model is first used. */
export async function familyOf({ model, reduce }: ModelSettings): Promise<ModelFamily> {
  const family = await MODELS[model].load({ fit, familyOf, resolve: resolveSettings, holdOut });
  return reduce ? (await import('./reduction/reduced-model.ts')).reduced(family) : family;
}

/** The one loop that trains. */
export async function* trainingSteps(
  set: TrainingSet,
  given: ModelSettings,
  seed: number,
  job: Job = {},
): AsyncGenerator<Step> {
  const settings = resolveSettings(given);
  if (set.data.ratings.values.length === 0) {
    throw new InputError('There are no ratings to train on. Give the training part a larger share, or more data.');
  }
  const family = await familyOf(settings);
  const label = `Training ${MODELS[settings.model].label}`;
  let clock = performance.now();
  const training = await family.start(set, settings, seed, job);
  const { steps, model, objective } = training;
  try {
    // The first iterative fit on a set also lays out its ratings, which would make those settings look slow.
    let seconds = settings.iterations && !settings.reduce ? 0 : (performance.now() - clock) / 1000;
    while (training.done < steps) {
      await checkpoint(job, { label, fraction: training.done / steps });
      clock = performance.now();
      training.step();
      seconds += (performance.now() - clock) / 1000;
      yield { steps, model, objective, iteration: training.done, seconds };
    }
  } finally {
    training.destroy();
  }
}

export async function fit(set: TrainingSet, settings: ModelSettings, seed: number, job: Job = {}): Promise<Model> {
  for await (const step of trainingSteps(set, settings, seed, job))
    if (step.iteration === step.steps) return step.model();
  throw new RangeError('A fit has at least one step.');
}
