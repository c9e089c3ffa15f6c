import type { MeasureName } from '../../core/experiment/experiment.ts';
import { MODELS, type ModelName } from '../../core/experiment/models.ts';
import { PARAMETERS } from '../../core/experiment/parameters.ts';
import { formatScore } from '../../core/format.ts';
import { againstBaselines, type Baselines } from '../../core/metrics/baselines.ts';
import { measureLabel } from '../../core/metrics/measure.ts';
import { MEASURES } from '../../core/metrics/scores.ts';
import { type Dimension, describeParams, varyingIn } from '../../core/search/findings.ts';
import { bestTrial, type Trial, trialKey } from '../../core/search/trial.ts';
import type { Axis } from '../../ui/charts/axis.ts';
import type { Reference } from '../../ui/charts/marks.tsx';

/** What every view of a sweep takes. None of them reads a store, so a lesson can show them too. */
export interface TrialViewProps {
  trials: readonly Trial[];
  measure: MeasureName;
  /** The length of the lists. */
  k: number;
  baselines?: Baselines;
  /** The trials lie on no grid, as in a random search, so they are drawn as dots. */
  scattered?: boolean;
  /** A trial's key. */
  selected?: string | null;
  onSelect?(key: string): void;
}

export type Value = number | ModelName | undefined;

export const keyOf = (trial: Trial): string => trialKey(trial.params);

/** The winner, and the trial that the views centre on: the selected one, or else the winner. */
export function focusOf({ trials, measure, selected }: TrialViewProps): { best?: Trial; focus?: Trial } {
  const best = bestTrial(trials, measure);
  return { best, focus: trials.find((trial) => keyOf(trial) === selected) ?? best };
}

/** The trials that differ from `focus` in `free` alone, and words for what they have in common. */
export function sliceAt(
  trials: readonly Trial[],
  focus: Trial | undefined,
  free: (Dimension | undefined)[],
): { slice: Trial[]; held: string } {
  const names = varyingIn(trials).filter((name) => !free.includes(name));
  const agrees = (trial: Trial, name: Dimension): boolean =>
    trial.params[name] === undefined || focus?.params[name] === undefined || trial.params[name] === focus.params[name];
  const slice = trials.filter((trial) => names.every((name) => agrees(trial, name)));
  const shared = names.filter((name) => focus?.params[name] !== undefined);
  return { slice, held: focus && shared.length > 0 ? ` All at ${describeParams(focus.params, shared)}.` : '' };
}

export const valuesOf = (trials: readonly Trial[], name: Dimension): Value[] =>
  [...new Set(trials.map(({ params }) => params[name]))].sort((a, b) =>
    typeof a === 'number' && typeof b === 'number' ? a - b : 0,
  );

export const labelOf = (name: Dimension): string => (name === 'model' ? 'Model' : PARAMETERS[name].label);

export const valueLabel = (value: Value): string =>
  typeof value === 'string' ? MODELS[value].label : `${value ?? '–'}`;

export function parameterAxis(name: Exclude<Dimension, 'model'>, trials: readonly Trial[]): Axis {
  const values = valuesOf(trials, name).filter((value) => typeof value === 'number');
  const lowest = values.find((value) => value > 0) ?? 1;
  const stepsEvenly = values.length > 2 && Math.abs(values[2] - 2 * values[1] + values[0]) < 1e-9 * values[2];
  return {
    label: labelOf(name),
    log: !stepsEvenly && values[values.length - 1] >= 8 * lowest,
    whole: 'whole' in PARAMETERS[name],
    ticks: values.length <= 7 ? values : undefined,
  };
}

export const scoreAxis = ({ measure, k }: TrialViewProps): Axis => ({
  label: measureLabel(measure, k),
  trim: !MEASURES[measure].ranking,
  format: (score) => formatScore(score).replace(/(\.\d\d\d*?)0+$/, '$1'),
});

export const referencesOf = ({ measure, baselines }: TrialViewProps): Reference[] =>
  (baselines ? againstBaselines(measure, null, baselines) : [])
    .filter(({ baseline }) => baseline !== 'item-mean')
    .map(({ baseline, score }) => ({ label: MODELS[baseline].label, value: score }));

export const directionOf = (measure: MeasureName): string =>
  `${MEASURES[measure].ranking ? 'Higher' : 'Lower'} is better.`;
