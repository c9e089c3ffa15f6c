import type { Job } from '../../../core/job.ts';
import type { MeasureName } from '../../../core/metrics/registry.ts';
import { needsLists } from '../../../core/metrics/registry.ts';
import type { Scores } from '../../../core/metrics/scores.ts';
import type { ModelName } from '../../../core/models/registry.ts';
import type { Measure } from '../../../lessons/engine/measurements.ts';
import { withFixedDefaults } from '../../../lessons/format/defaults.ts';
import type { Lab, RunSpec } from '../../../lessons/format/lesson.ts';
import { useLesson } from '../lesson/context.ts';
import { type Computed, useComputed } from '../use-computed.ts';

export interface ViewProps {
  lab: Lab;
  /** With the student's controls and seed. */
  run: RunSpec;
}

export const BASELINE_COLOUR = 7;

const SLIDER_REST_MS = 120;

/** Measures again whenever the settings in `key` change. */
export function useMeasured<T>(key: unknown, work: (measure: Measure, job: Job) => Promise<T>): Computed<T> {
  const { measure } = useLesson().session;
  return useComputed(key, (job) => work(measure, job), SLIDER_REST_MS);
}

/** Lists cost far more than errors, so they are made only for a ranking measure. */
export async function scoresOn(
  part: 'validation' | 'test',
  name: MeasureName,
  run: RunSpec,
  measure: Measure,
  job: Job,
): Promise<Scores> {
  if (!needsLists(name)) return (await measure('error', run, job))[part];
  return (await measure(part === 'test' ? 'testRanking' : 'ranking', run, job)).scores;
}

/** The validation scores of the baselines that have this measure, on the run's own split. */
export async function baselinesOf(
  name: MeasureName,
  run: RunSpec,
  measure: Measure,
  job: Job,
): Promise<{ model: ModelName; value: number }[]> {
  const baselines = [];
  for (const model of needsLists(name) ? (['popular'] as const) : (['mean', 'item-mean', 'bias'] as const)) {
    const experiment = { ...run.experiment, search: undefined, model: withFixedDefaults({ model }) };
    const value = (await scoresOn('validation', name, { ...run, experiment }, measure, job))[name];
    if (value !== null) baselines.push({ model, value });
  }
  return baselines;
}
