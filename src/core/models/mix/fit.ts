import type { Job } from '../../job.ts';
import type { Model, ModelFamily, ModelLibrary } from '../model.ts';
import { finished } from '../one-step.ts';
import { isInteractions } from '../signal.ts';
import type { TrainingSet } from '../training-set.ts';
import { givesRatings, type MixMeta, mixModel, weightedMix } from './model.ts';
import { formatParts, type Part, type PartSpecs, parseParts, USUAL_PARTS } from './parts.ts';
import { chooseWeights } from './weights.ts';

export function mixOf(library: ModelLibrary, specs: PartSpecs): ModelFamily {
  const predictsValues = ({ settings }: Part): boolean => specs.get(settings.model)?.predictsValues === true;

  async function fitParts(parts: readonly Part[], set: TrainingSet, seed: number, job: Job): Promise<Model[]> {
    const models: Model[] = [];
    for (const { settings } of parts) models.push(await library.fit(set, settings, seed, job));
    return models;
  }

  /** Chosen on a share of the training rows; equal where there are too few to hold any out. */
  async function weightsOf(parts: readonly Part[], set: TrainingSet, seed: number, job: Job): Promise<number[]> {
    if (parts[0].weight !== undefined) return parts.map(({ weight = 0 }) => weight);
    const repeats = parts.some(({ settings }) => settings.model === 'buy-again');
    const validation =
      parts.length > 1 &&
      (await library.holdOut(set, seed, { lists: !givesRatings(parts.map(predictsValues), set), repeats }));
    if (!validation) return parts.map(() => 1);
    try {
      return await chooseWeights(
        await fitParts(parts, validation.set, seed, job),
        parts.map(predictsValues),
        validation,
        job,
      );
    } finally {
      validation.set.destroy();
    }
  }

  return {
    async start(set, settings, seed, job) {
      const given = parseParts(settings.parts ?? USUAL_PARTS[isInteractions(set) ? 'interactions' : 'ratings'], specs);
      for (const part of given) library.resolve(part.settings);
      const weights = await weightsOf(given, set, seed, job);
      const parts = given.map((part, at) => ({ ...part, weight: weights[at] })).filter(({ weight }) => weight > 0);
      const models = await fitParts(parts, set, seed, job);
      const fitted = parts.map((part, at) => ({
        model: models[at],
        weight: part.weight,
        predictsValues: predictsValues(part),
      }));
      const used = given[0].weight === undefined ? { ...settings, parts: formatParts(parts) } : settings;
      return finished(weightedMix(used, fitted, set));
    },

    async restore(settings, { meta, arrays }, set) {
      const models: Model[] = [];
      for (const [part, own] of (meta as MixMeta).parts.entries()) {
        const prefix = `${part}.`;
        const entries = Object.entries(arrays).flatMap(([name, array]) =>
          name.startsWith(prefix) ? [[name.slice(prefix.length), array]] : [],
        );
        const family = await library.familyOf(own.settings);
        models.push(await family.restore(own.settings, { meta: own.meta, arrays: Object.fromEntries(entries) }, set));
      }
      return mixModel(settings, models, meta as MixMeta, set);
    },
  };
}
