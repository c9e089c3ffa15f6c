import { InputError } from '../errors.ts';
import type { ModelName, ModelSettings } from '../experiment/models.ts';
import type { ModelFamily } from './model.ts';

// Each model's code, and any library behind it, loads when the model is first used.
const FAMILIES: Partial<Record<ModelName, () => Promise<ModelFamily>>> = {
  als: async () => (await import('./als/fit.ts')).als,
  biased: async () => (await import('./biased/fit.ts')).biased,
  bayesian: async () => (await import('./bayesian/fit.ts')).bayesian,
  implicit: async () => (await import('./implicit/fit.ts')).implicit,
  'user-knn': async () => (await import('./user-knn/fit.ts')).userKnn,
  'item-knn': async () => (await import('./item-knn/fit.ts')).itemKnn,
  content: async () => (await import('./content/fit.ts')).content,
  svd: async () => (await import('./svd/fit.ts')).svd,
  blend: async () => (await import('./blend/fit.ts')).blend,
  mean: async () => (await import('./baselines/fit.ts')).mean,
  'item-mean': async () => (await import('./baselines/fit.ts')).itemMean,
  bias: async () => (await import('./baselines/fit.ts')).bias,
  popular: async () => (await import('./baselines/fit.ts')).popular,
};

export async function familyOf(settings: ModelSettings): Promise<ModelFamily> {
  const load = FAMILIES[settings.model];
  if (!load) throw new InputError(`The model ${settings.model} is not available.`);
  const family = await load();
  return settings.reduce ? (await import('./reduction/reduced-model.ts')).reduced(family) : family;
}
