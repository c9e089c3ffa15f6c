import { formatScore } from '../../core/format.ts';
import { againstBaselines, type Baselines } from '../../core/metrics/baselines.ts';
import { measureLabel } from '../../core/metrics/measure.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import { MEASURES } from '../../core/metrics/registry.ts';
import { describeParams } from '../../core/models/describe.ts';
import type { ParamValue } from '../../core/models/parameters.ts';
import type { ModelName } from '../../core/models/registry.ts';
import { MODELS, type ModelSettings, parameterOf, resolveSettings, takenBy } from '../../core/models/settings.ts';
import { type Dimension, varyingIn } from '../../core/search/findings.ts';
import { inGridOrder } from '../../core/search/space.ts';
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

export type Value = ParamValue | undefined;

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

export const labelOf = (name: Dimension): string => (name === 'model' ? 'Model' : parameterOf(name).label);

export const valueLabel = (value: Value): string =>
  typeof value === 'boolean' ? (value ? 'yes' : 'no') : (MODELS[value as ModelName]?.label ?? `${value ?? '–'}`);

export function parameterAxis(name: Exclude<Dimension, 'model'>, trials: readonly Trial[]): Axis {
  const values = valuesOf(trials, name).filter((value) => typeof value === 'number');
  const lowest = values.find((value) => value > 0) ?? 1;
  const stepsEvenly = values.length > 2 && Math.abs(values[2] - 2 * values[1] + values[0]) < 1e-9 * values[2];
  return {
    label: labelOf(name),
    log: !stepsEvenly && values[values.length - 1] >= 8 * lowest,
    whole: 'whole' in parameterOf(name),
    ticks: values.length <= 7 ? values : undefined,
  };
}

export const scoreAxis = ({ measure, k }: TrialViewProps): Axis => ({
  label: measureLabel(measure, k),
  trim: MEASURES[measure].better === 'low',
  format: (score) => formatScore(score).replace(/(\.\d\d\d*?)0+$/, '$1'),
});

export const referencesOf = ({ measure, baselines }: TrialViewProps): Reference[] =>
  (baselines ? againstBaselines(measure, null, baselines) : [])
    .filter(({ baseline }) => baseline !== 'item-mean')
    .map(({ baseline, score }) => ({ label: MODELS[baseline].label, value: score }));

/** The model, its numbers, and the choices that are not its defaults. */
export function describeTrial(params: ModelSettings): string {
  const usual = resolveSettings({ model: params.model });
  const shown = takenBy(params.model).filter(
    (name) => typeof params[name] === 'number' || params[name] !== usual[name],
  );
  return describeParams(params, ['model', ...inGridOrder(shown)]);
}
