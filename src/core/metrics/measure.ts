import type { Feedback, Scale } from '../data/dataset.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import { formatPercent } from '../format.ts';
import type { ModelName } from '../models/registry.ts';
import { MODELS } from '../models/settings.ts';
import type { MeasureName } from './registry.ts';
import { MEASURES, needsLists } from './registry.ts';

/** False for implicit data and for data with one value only: there, an error says nothing about a model. */
export const hasRatingScale = (feedback: Feedback, { min, max }: Scale): boolean =>
  feedback === 'explicit' && min < max;

/** A model that is made for implicit data gives only scores there, even if it predicts ratings elsewhere. */
export const predictsValues = (model: ModelName, feedback: Feedback): boolean =>
  MODELS[model].predictsValues && !(feedback === 'implicit' && MODELS[model].suits.includes('implicit'));

/** The measure that was asked for, or else the one that suits the data and all of the models. */
export function measureFor(
  { measure }: Pick<EvaluationSpec, 'measure'>,
  data: { feedback: Feedback; scale: Scale },
  models: readonly ModelName[],
): MeasureName {
  const predictsRatings =
    hasRatingScale(data.feedback, data.scale) && models.every((name) => MODELS[name].predictsValues);
  return measure ?? (predictsRatings ? 'rmse' : 'ndcg');
}

/** "RMSE", "nDCG@10" */
export const measureLabel = (measure: MeasureName, k: number): string =>
  `${MEASURES[measure].label}${needsLists(measure) ? `@${k}` : ''}`;

/** A score turned so that lower is better. A missing score is the worst of all. */
export const lossOf = (measure: MeasureName, score: number | null | undefined): number =>
  score === null || score === undefined
    ? Number.POSITIVE_INFINITY
    : MEASURES[measure].better === 'high'
      ? -score
      : score;

/** The share by which a score beats a baseline's: negative where it is worse, null where there is nothing to divide by. */
export function improvement(measure: MeasureName, score: number | null, baseline: number | null): number | null {
  if (score === null || !baseline) return null;
  return (lossOf(measure, baseline) - lossOf(measure, score)) / baseline;
}

/** 0.214 -> "21.4% better" */
export function describeImprovement(share: number | null): string {
  if (share === null) return '–';
  return Math.abs(share) < 0.0005 ? 'the same' : `${formatPercent(Math.abs(share))} ${share > 0 ? 'better' : 'worse'}`;
}

export const describeDirection = (measure: MeasureName): string =>
  `${MEASURES[measure].better === 'high' ? 'Higher' : 'Lower'} is better.`;
