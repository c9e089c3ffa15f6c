import type { Experiment, Space } from '../experiment/experiment.ts';
import { countOf, formatScore, listOf } from '../format.ts';
import { type Comparison, comparePaired } from '../metrics/estimate.ts';
import type { MeasureName } from '../metrics/registry.ts';
import { MEASURES } from '../metrics/registry.ts';
import { describeParams } from '../models/describe.ts';
import { type NumberParameter, optionName } from '../models/parameters.ts';
import type { ParamName } from '../models/settings.ts';
import { MODELS, type ModelSettings, PARAM_NAMES, takenBy } from '../models/settings.ts';
import { RANK } from '../models/shared-parameters.ts';
import { COLLAPSE_WARNING } from '../run/warnings.ts';
import { endsOf, inGridOrder, listIn, numberOf, tidy } from './space.ts';
import { type Trial, trialLoss } from './trial.ts';

export type Dimension = ParamName | 'model';

/** The settings in which the trials differ. */
export const varyingIn = (trials: readonly Pick<Trial, 'params'>[]): Dimension[] =>
  (['model', ...inGridOrder(PARAM_NAMES)] as const).filter(
    (name) => new Set(trials.map(({ params }) => params[name]).filter((value) => value !== undefined)).size > 1,
  );

export function compareTrials(first: Trial, second: Trial, measure: MeasureName): Comparison | null {
  const [own, other] = [first.estimates?.[measure], second.estimates?.[measure]];
  return own && other ? comparePaired(own, other) : null;
}

/** Orders models by how much there is to them: a baseline first, then the lower rank, then fewer iterations. */
function bySimplicity({ params: a }: Trial, { params: b }: Trial): number {
  const size = ({ model, rank }: ModelSettings): number => (MODELS[model].baseline ? 0 : (rank ?? RANK.max));
  return size(a) - size(b) || (a.iterations ?? 0) - (b.iterations ?? 0);
}

/** The simplest trial that a paired comparison cannot tell from the winner, if it is simpler than the winner. */
export function simplerWithinNoise(trials: readonly Trial[], best: Trial, measure: MeasureName): Trial | undefined {
  return trials
    .filter((trial) => bySimplicity(trial, best) < 0 && compareTrials(trial, best, measure)?.differs === false)
    .sort((a, b) => bySimplicity(a, b) || trialLoss(a, measure) - trialLoss(b, measure))[0];
}

export function noiseNote(simpler: Trial, best: Trial, measure: MeasureName, names: readonly Dimension[]): string {
  const gap = Math.abs(trialLoss(simpler, measure) - trialLoss(best, measure));
  return `The winner is within noise of a simpler model (${describeParams(simpler.params, names)}): their ${MEASURES[measure].label} differs by ${formatScore(gap)}, which chance could explain.`;
}

/** For each swept setting, the span of the scores along it through `centre`, widest first. */
export function swingsAround(
  trials: readonly Trial[],
  centre: Trial,
  measure: MeasureName,
): { name: ParamName; swing: number }[] {
  const sound = trials.filter(
    ({ params, error, collapsed }) => !error && !collapsed && params.model === centre.params.model,
  );
  const names = varyingIn(sound).filter((name) => name !== 'model');
  return names
    .flatMap((name) => {
      const losses = sound
        .filter(({ params }) => names.every((other) => other === name || params[other] === centre.params[other]))
        .map((trial) => trialLoss(trial, measure));
      return losses.length > 1 ? { name, swing: Math.max(...losses) - Math.min(...losses) } : [];
    })
    .sort((a, b) => b.swing - a.swing);
}

export interface Edge {
  name: ParamName;
  side: 'lowest' | 'highest';
  /** The next values beyond it. */
  further: number[];
}

/** The lists of a grid at whose end the winner lies, where there is room beyond. */
export function edgesOf({ search }: Experiment, { params }: Trial): Edge[] {
  if (search?.strategy !== 'grid') return [];
  return inGridOrder(takenBy(params.model)).flatMap((name): Edge[] => {
    const parameter = numberOf(params.model, name);
    const values = [...new Set(listIn(search.space, name))].map(Number).sort((a, b) => a - b);
    const [low, high] = endsOf(values);
    if (!parameter || values.length < 2 || (params[name] !== low && params[name] !== high)) return [];
    const side = params[name] === low ? 'lowest' : 'highest';
    const further = valuesBeyond(parameter, side === 'lowest' ? values : values.reverse());
    return further.length > 0 ? [{ name, side, further }] : [];
  });
}

/** Carries the list on for two steps past its first entry: by its step if it steps evenly, or else by its ratio. */
function valuesBeyond(parameter: NumberParameter, [edge, next, third]: number[]): number[] {
  const step = edge - next;
  const isEven = third !== undefined && Math.abs(next - third - step) < 1e-9 * Math.abs(step);
  const adds = next === 0 || (isEven && edge + step > 0);
  const values = [1, 2].map((steps) => (adds ? edge + steps * step : edge * (edge / next) ** steps));
  return [...new Set(values.filter((value) => value > 0).map((value) => tidy(parameter, value)))].filter(
    (value) => value !== edge,
  );
}

export const edgeNote = (edges: readonly Edge[]): string =>
  `The winner lies on the grid’s edge, at ${listOf(edges.map(({ name, side }) => `the ${side} ${name === 'iterations' ? 'number of iterations' : optionName(name)}`))}. A better model may lie beyond.`;

export const extendSpace = (space: Space, edges: readonly Edge[]): Space => ({
  ...space,
  ...Object.fromEntries(
    edges.map(({ name, further }) => [
      name,
      [...(listIn(space, name) ?? []), ...further].map(Number).sort((a, b) => a - b),
    ]),
  ),
});

export function trialWarnings(trials: readonly Trial[], best: Trial | undefined): string[] {
  const failed = trials.filter(({ error }) => error);
  const collapsed = trials.filter((trial) => trial.collapsed).length;
  const warnings = failed.length > 0 ? [`${countOf(failed.length, 'trial')} failed. ${failed[0].error}`] : [];
  if (best?.collapsed) warnings.push(COLLAPSE_WARNING);
  else if (collapsed > 0) {
    warnings.push(`${countOf(collapsed, 'trial')} collapsed: lambda was so large that the factors went to zero.`);
  }
  return warnings;
}
