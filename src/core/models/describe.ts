import { countOf, formatNumber } from '../format.ts';
import { optionName } from './parameters.ts';
import { MODELS, type ModelSettings, type ParamName, resolveSettings, takenBy } from './settings.ts';

/** "rank 8, lambda 0.1, 10 iterations": the named settings, and the model's name if it has none of them. */
export function describeParams(params: ModelSettings, names: readonly (ParamName | 'model')[]): string {
  const words = names.flatMap((name) => {
    const value = params[name];
    if (name === 'model') return MODELS[params.model].label;
    if (value === undefined) return [];
    if (typeof value === 'boolean') return `${value ? '' : 'not '}${optionName(name)}`;
    if (typeof value === 'string') return `${optionName(name)} ${value}`;
    return name === 'iterations' ? countOf(value, 'iteration') : `${optionName(name)} ${formatNumber(value)}`;
  });
  return words.join(', ') || MODELS[params.model].label;
}

/** "ALS, rank 10, lambda 0.1, 20 iterations": the model, what a search would tune, and whatever is not at its default. */
export function describeSettings(settings: ModelSettings): string {
  const { model } = settings;
  const [resolved, usual] = [resolveSettings(settings), resolveSettings({ model })];
  const isShown = (name: ParamName): boolean =>
    'search' in (MODELS[model].params[name] ?? {}) || resolved[name] !== usual[name];
  return describeParams(resolved, ['model', ...takenBy(model).filter(isShown)]);
}
