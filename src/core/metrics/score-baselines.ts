import type { Job } from '../job.ts';
import { fit } from '../models/train.ts';
import type { TrainingSet } from '../models/training-set.ts';
import { BASELINE_NAMES, type Baselines } from './baselines.ts';
import type { Evaluator, ScoreOptions } from './evaluator.ts';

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
      results[at][name] = evaluator.score(
        model,
        name === 'popular' ? { ...options, errors: false } : { ranking: false },
      );
    });
  }
  return results;
}
