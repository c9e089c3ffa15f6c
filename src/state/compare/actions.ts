import type { Experiment } from '../../core/experiment/experiment.ts';
import { MODELS, type ModelSettings } from '../../core/models/settings.ts';
import type { ComparePlan, Purpose } from '../../core/run/compare/plan.ts';
import { changeExperiment, experimentOf, openExperiment } from '../experiment/experiment.ts';

/** A purpose brings its own split, measure and models. */
export function choosePurpose(purpose: Purpose): void {
  const { evaluation } = experimentOf('compare');
  changeExperiment('compare', {
    purpose,
    models: undefined,
    usualSplit: true,
    evaluation: { ...evaluation, measure: undefined, seen: undefined },
  });
}

function experimentFor({ protocol: { split, evaluation } }: ComparePlan, model: ModelSettings): Experiment {
  return { ...experimentOf('compare'), split, evaluation, model };
}

/** On the comparison's training and validation parts, so that the validation score is the same. */
export const openInTrain = (plan: ComparePlan, model: ModelSettings): Promise<void> =>
  openExperiment(experimentFor(plan, model));

export const isTunable = ({ model }: ModelSettings): boolean =>
  Object.values(MODELS[model].params).some((parameter) => parameter && 'search' in parameter);

export const openInTune = (plan: ComparePlan, model: ModelSettings): Promise<void> =>
  openExperiment({ ...experimentFor(plan, model), search: { strategy: 'auto', space: {} } });
