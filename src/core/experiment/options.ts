import type { ModelName } from '../models/registry.ts';
import { PARAM_NAMES, type ParamName, parameterOf } from '../models/settings.ts';
import type { SearchSpec } from './experiment.ts';

/** One value of these is a grid of one. One value of any other parameter leaves the rest to Auto-tune. */
const ALWAYS_LISTS: readonly ParamName[] = ['rank', 'lambda', 'iterations', 'alpha'];

type SweepOptions = Partial<Record<ParamName, unknown>> &
  Pick<SearchSpec, 'trials' | 'folds'> & { model: ModelName | ModelName[]; search?: SearchSpec['strategy'] };

/** The model and the search of a sweep's options, in which each parameter has a value or a list. */
export function sweepSettings({
  model,
  search,
  trials,
  folds,
  ...options
}: SweepOptions): Record<'model' | 'search', object> {
  const models = [model].flat();
  const given = PARAM_NAMES.filter((name) => options[name] !== undefined).map(
    (name) => [name, [options[name]].flat()] as const,
  );
  const isList = ([name, values]: (typeof given)[number]): boolean => values.length > 1 || ALWAYS_LISTS.includes(name);
  // A number that Auto-tune would move stays in the space even alone, which pins it.
  const inSpace = given.filter((entry) => isList(entry) || 'search' in parameterOf(entry[0]));
  const fixed = given.filter((entry) => !isList(entry)).map(([name, [value]]) => [name, value]);
  const strategy = search ?? (trials ? 'random' : models.length > 1 || given.some(isList) ? 'grid' : 'auto');
  return {
    model: { model: models[0], ...Object.fromEntries(fixed) },
    search: {
      strategy,
      space: { ...Object.fromEntries(inSpace), ...(models.length > 1 && { model: models }) },
      trials,
      folds,
    },
  };
}
