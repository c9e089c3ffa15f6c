import type { MeasureName } from '../experiment/experiment.ts';
import type { Job } from '../job.ts';
import { fit } from '../models/train.ts';
import type { TrainingSet } from '../models/training-set.ts';
import type { Evaluator, ScoreOptions } from './evaluator.ts';
import { improvement } from './measure.ts';
import { MEASURES, type Scores } from './scores.ts';

export const BASELINE_NAMES = ['mean', 'item-mean', 'bias', 'popular'] as const;
export type BaselineName = (typeof BASELINE_NAMES)[number];

/** The three that predict values have errors; `popular` has the ranking measures. */
export type Baselines = Record<BaselineName, Scores>;

/** The baselines' scores for each of the evaluators, which share `set`. */
export async function scoreBaselines(
  set: TrainingSet,
  evaluators: readonly Evaluator[],
  options: ScoreOptions = {},
  job: Job = {},
): Promise<Baselines[]> {
  const results = evaluators.map(() => ({}) as Baselines);
  for (const name of BASELINE_NAMES) {
    const model = await fit(set, { model: name }, 0, { signal: job.signal });
    evaluators.forEach((evaluator, at) => {
      results[at][name] = evaluator.score(model, name === 'popular' ? options : { ranking: false });
    });
  }
  return results;
}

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
