import { InputError } from '../errors.ts';
import type { ModelName, ModelSettings } from '../experiment/models.ts';
import type { ModelFamily } from './model.ts';

// Each model's code, and any library behind it, loads when the model is first used.
const FAMILIES: Partial<Record<ModelName, () => Promise<ModelFamily>>> = {
  als: async () => (await import('./als.ts')).als,
  biased: async () => (await import('./biased.ts')).biased,
  implicit: async () => (await import('./implicit.ts')).implicit,
  mean: async () => (await import('./baselines.ts')).mean,
  'item-mean': async () => (await import('./baselines.ts')).itemMean,
  bias: async () => (await import('./baselines.ts')).bias,
  popular: async () => (await import('./baselines.ts')).popular,
};

export async function familyOf(settings: ModelSettings): Promise<ModelFamily> {
  const load = FAMILIES[settings.model];
  if (!load) throw new InputError(`The model ${settings.model} is not available.`);
  return load();
}
