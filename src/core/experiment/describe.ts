import { formatNumber } from '../format.ts';
import { MODELS, type ModelSettings, resolveSettings } from './models.ts';
import { optionName, PARAM_NAMES } from './parameters.ts';

/** "ALS, rank 10, lambda 0.1, iterations 20": rank and lambda, and whatever else is not at its default. */
export function describeSettings(settings: ModelSettings): string {
  const resolved = resolveSettings(settings);
  const usual = resolveSettings({ model: settings.model });
  const shown = PARAM_NAMES.flatMap((name) => {
    const value = resolved[name];
    if (value === undefined || (value === usual[name] && name !== 'rank' && name !== 'lambda')) return [];
    return value === true
      ? optionName(name)
      : `${optionName(name)} ${typeof value === 'number' ? formatNumber(value) : value}`;
  });
  return [MODELS[settings.model].label, ...shown].join(', ');
}
