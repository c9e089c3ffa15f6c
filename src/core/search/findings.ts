import type { Experiment, MeasureName, SweptParam } from '../experiment/experiment.ts';
import { MODELS, type ModelSettings } from '../experiment/models.ts';
import { PARAMETERS } from '../experiment/parameters.ts';
import { countOf, formatNumber, formatScore, listOf } from '../format.ts';
import { type Comparison, comparePaired } from '../metrics/estimate.ts';
import { MEASURES } from '../metrics/scores.ts';
import { COLLAPSE_WARNING } from '../metrics/warnings.ts';
import { AXES, endsOf, type Space, tidy } from './space.ts';
import { type Trial, trialLoss } from './trial.ts';

export type Dimension = SweptParam | 'model';

/** The settings in which the trials differ. */
export const varyingIn = (trials: readonly Pick<Trial, 'params'>[]): Dimension[] =>
  (['model', ...AXES] as const).filter(
    (name) => new Set(trials.map(({ params }) => params[name]).filter((value) => value !== undefined)).size > 1,
  );

/** "rank 8, lambda 0.1, 10 iterations" */
export function describeParams(params: ModelSettings, names: readonly Dimension[] = AXES): string {
  const words = names.flatMap((name) => {
    if (name === 'model') return MODELS[params.model].label;
    const value = params[name];
    if (value === undefined) return [];
    return name === 'iterations' ? countOf(value, 'iteration') : `${name} ${formatNumber(value)}`;
  });
  return words.join(', ') || MODELS[params.model].label;
}

export function compareTrials(first: Trial, second: Trial, measure: MeasureName): Comparison | null {
  const [own, other] = [first.estimates?.[measure], second.estimates?.[measure]];
  return own && other ? comparePaired(own, other) : null;
}

/** Orders models by how much there is to them: a baseline first, then the lower rank, then fewer iterations. */
function bySimplicity({ params: a }: Trial, { params: b }: Trial): number {
  const size = ({ model, rank }: ModelSettings): number => (MODELS[model].baseline ? 0 : (rank ?? PARAMETERS.rank.max));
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
): { name: SweptParam; swing: number }[] {
  const sound = trials.filter(
    ({ params, error, collapsed }) => !error && !collapsed && params.model === centre.params.model,
  );
  return AXES.flatMap((name) => {
    const losses = sound
      .filter(({ params }) => AXES.every((other) => other === name || params[other] === centre.params[other]))
      .map((trial) => trialLoss(trial, measure));
    return losses.length > 1 ? { name, swing: Math.max(...losses) - Math.min(...losses) } : [];
  }).sort((a, b) => b.swing - a.swing);
}

export interface Edge {
  name: SweptParam;
  side: 'lowest' | 'highest';
  /** The next values beyond it. */
  further: number[];
}

/** The lists of a grid at whose end the winner lies, where there is room beyond. */
export function edgesOf({ search }: Experiment, { params }: Trial): Edge[] {
  if (search?.strategy !== 'grid') return [];
  return AXES.flatMap((name): Edge[] => {
    const values = [...new Set(search.space[name])].sort((a, b) => a - b);
    const [low, high] = endsOf(values);
    if (values.length < 2 || (params[name] !== low && params[name] !== high)) return [];
    const side = params[name] === low ? 'lowest' : 'highest';
    const further = valuesBeyond(name, side === 'lowest' ? values : values.reverse());
    return further.length > 0 ? [{ name, side, further }] : [];
  });
}

/** Carries the list on for two steps past its first entry: by its step if it steps evenly, or else by its ratio. */
function valuesBeyond(name: SweptParam, [edge, next, third]: number[]): number[] {
  const step = edge - next;
  const isEven = third !== undefined && Math.abs(next - third - step) < 1e-9 * Math.abs(step);
  const adds = next === 0 || (isEven && edge + step > 0);
  const { min, max } = PARAMETERS[name];
  const values = [1, 2].map((steps) => tidy(name, adds ? edge + steps * step : edge * (edge / next) ** steps));
  return [...new Set(values)].filter((value) => value !== edge && value > 0 && value >= min && value <= max);
}

export const edgeNote = (edges: readonly Edge[]): string =>
  `The winner lies on the grid’s edge, at ${listOf(edges.map(({ name, side }) => `the ${side} ${name === 'iterations' ? 'number of iterations' : name}`))}. A better model may lie beyond.`;

export function extendSpace(space: Space, edges: readonly Edge[]): Space {
  const extended = { ...space };
  for (const { name, further } of edges) extended[name] = [...(space[name] ?? []), ...further].sort((a, b) => a - b);
  return extended;
}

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
