import type { MeasureName } from '../experiment/experiment.ts';
import { improvement } from './measure.ts';
import { MEASURES, type Scores } from './scores.ts';

export const BASELINE_NAMES = ['mean', 'item-mean', 'bias', 'popular'] as const;
export type BaselineName = (typeof BASELINE_NAMES)[number];

/** The three that predict values have errors; `popular` has the ranking measures. */
export type Baselines = Record<BaselineName, Scores>;

export interface Against {
  baseline: BaselineName;
  score: number;
  /** The share by which the model is better. */
  improvement: number | null;
}

/** A score beside each baseline that has that measure. */
export function againstBaselines(measure: MeasureName, score: number | null, baselines: Baselines): Against[] {
  return BASELINE_NAMES.flatMap((baseline) => {
    const own = baselines[baseline][measure];
    if (own === null || MEASURES[measure].ranking !== (baseline === 'popular')) return [];
    return [{ baseline, score: own, improvement: improvement(measure, score, own) }];
  });
}
