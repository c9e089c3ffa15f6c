import type { DatasetSummary } from '../data/summary.ts';
import type { ModelName } from '../models/registry.ts';
import { MODEL_NAMES, MODELS } from '../models/settings.ts';
import { improvement } from './measure.ts';
import type { MeasureName } from './registry.ts';
import { meanScores, type Scores } from './scores.ts';

export const BASELINE_NAMES = MODEL_NAMES.filter((name) => MODELS[name].baseline);

export const baselinesFor = (data: DatasetSummary): ModelName[] =>
  BASELINE_NAMES.filter((name) => MODELS[name].appliesTo?.(data) ?? true);

/** Those that predict values have errors, and the others have the measures of lists. */
export type Baselines = Partial<Record<ModelName, Scores>>;

export const meanBaselines = (folds: readonly Baselines[]): Baselines =>
  Object.fromEntries(
    BASELINE_NAMES.filter((name) => folds[0][name]).map((name) => [
      name,
      meanScores(folds.flatMap((fold) => fold[name] ?? [])),
    ]),
  );

export interface Against {
  baseline: ModelName;
  score: number;
  /** The share by which the model is better. */
  improvement: number | null;
}

/** A score beside each baseline that has that measure. */
export function againstBaselines(measure: MeasureName, score: number | null, baselines: Baselines): Against[] {
  return BASELINE_NAMES.flatMap((baseline) => {
    const own = baselines[baseline]?.[measure] ?? null;
    // Where lists may not repeat, all that is left of one baseline is the other.
    if (baseline === 'buy-again' && own === baselines.trending?.[measure]) return [];
    return own === null ? [] : [{ baseline, score: own, improvement: improvement(measure, score, own) }];
  });
}
