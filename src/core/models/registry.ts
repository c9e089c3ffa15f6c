import { InputError } from '../errors.ts';
import type { ModelName, ModelSettings } from '../experiment/models.ts';
import type { ModelFamily } from './model.ts';

// Each model's code, and any library behind it, loads when the model is first used.
const FAMILIES: Partial<Record<ModelName, () => Promise<ModelFamily>>> = {
  als: async () => (await import('./als.ts')).als,
  biased: async () => (await import('./biased.ts')).biased,
  bayesian: async () => (await import('./bayesian/bayesian.ts')).bayesian,
  implicit: async () => (await import('./implicit.ts')).implicit,
  'user-knn': async () => (await import('./neighbours/user-knn.ts')).userKnn,
  'item-knn': async () => (await import('./neighbours/item-knn.ts')).itemKnn,
  content: async () => (await import('./content.ts')).content,
  svd: async () => (await import('./svd.ts')).svd,
  blend: async () => (await import('./blend/blend.ts')).blend,
  mean: async () => (await import('./baselines.ts')).mean,
  'item-mean': async () => (await import('./baselines.ts')).itemMean,
  bias: async () => (await import('./baselines.ts')).bias,
  popular: async () => (await import('./baselines.ts')).popular,
};

export async function familyOf(settings: ModelSettings): Promise<ModelFamily> {
  const load = FAMILIES[settings.model];
  if (!load) throw new InputError(`The model ${settings.model} is not available.`);
  const family = await load();
  return settings.reduce ? (await import('./reduction/reduced-model.ts')).reduced(family) : family;
}
