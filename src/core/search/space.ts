import type { Scale } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import type { Experiment, SearchSpec, SweptParam } from '../experiment/experiment.ts';
import { type ModelName, type ModelSettings, paramsOf, resolveSettings } from '../experiment/models.ts';
import { optionName, PARAM_NAMES, PARAMETERS } from '../experiment/parameters.ts';
import { formatCount, listOf } from '../format.ts';
import { createRandom } from '../random.ts';
import { trialKey } from './trial.ts';

export type Space = SearchSpec['space'];

/** A grid's order: the last varies fastest. */
export const AXES = ['rank', 'lambda', 'alpha', 'iterations'] as const satisfies SweptParam[];
export const DEFAULT_RANDOM_TRIALS = 20;
const MAX_TRIALS = 10_000;

export const modelsOf = ({ model, search }: Experiment): ModelName[] => [
  ...new Set(search?.space.model ?? [model.model]),
];

/** Each model of the sweep with the settings that it uses. A setting that none of them uses is refused. */
export function startingPoints(experiment: Experiment): ModelSettings[] {
  const { model: given, search } = experiment;
  const models = modelsOf(experiment);
  const used = models.map((model) => paramsOf({ ...given, model }));
  const unused = PARAM_NAMES.filter((name) => !used.some((names) => names.includes(name)));
  const swept = AXES.find((name) => search?.space[name] && unused.includes(name));
  if (models.length === 1) {
    return [resolveSettings({ ...given, model: models[0], ...(swept && { [swept]: search?.space[swept]?.[0] }) })];
  }
  const refused = swept ?? unused.find((name) => given[name] !== undefined);
  if (refused) throw new InputError(`None of the models ${listOf(models)} uses ${optionName(refused)}. Leave it out.`);
  return models.map((model, at) =>
    resolveSettings({ model, ...Object.fromEntries(used[at].map((name) => [name, given[name]])) }),
  );
}

export const axesOf = (settings: ModelSettings): SweptParam[] => AXES.filter((name) => settings[name] !== undefined);

/** Every combination, each once. */
export function gridOf(experiment: Experiment): ModelSettings[] {
  const valuesOf = (start: ModelSettings, name: SweptParam): (number | undefined)[] => [
    ...new Set(experiment.search?.space[name] ?? [start[name]]),
  ];
  const starts = startingPoints(experiment);
  const sizes = starts.map((start) => axesOf(start).reduce((size, name) => size * valuesOf(start, name).length, 1));
  const size = sizes.reduce((sum, part) => sum + part);
  if (size > MAX_TRIALS) {
    throw new InputError(
      `This grid has ${formatCount(size)} trials, and the most is ${formatCount(MAX_TRIALS)}. Shorten the lists, or use a random search.`,
    );
  }
  return starts.flatMap((start) =>
    axesOf(start).reduce(
      (points, name) => points.flatMap((point) => valuesOf(start, name).map((value) => ({ ...point, [name]: value }))),
      [start],
    ),
  );
}

/** Three significant digits, or a whole number: a setting that someone can read out and type in. */
export const tidy = (name: SweptParam, value: number): number =>
  'whole' in PARAMETERS[name] ? Math.round(value) : Number(value.toPrecision(3));

export const endsOf = (values: readonly number[]): [low: number, high: number] => [
  Math.min(...values),
  Math.max(...values),
];

/**
 * Distinct draws from between each list's ends, on a log scale unless an end is 0.
 * Asking for more trials keeps the earlier ones, so a search can be extended.
 */
export function randomDraws(experiment: Experiment): ModelSettings[] {
  const { space = {} as Space, trials = DEFAULT_RANDOM_TRIALS } = experiment.search ?? {};
  const starts = startingPoints(experiment);
  const random = createRandom(experiment.seed);
  const isEmpty = AXES.every((name) => !space[name]);
  const draws = new Map<string, ModelSettings>();
  for (let tries = 0; draws.size < trials && tries < trials * 50; tries++) {
    const draw = { ...starts[random.below(starts.length)] };
    for (const name of axesOf(draw)) {
      const values = isEmpty ? usualRange(draw, name) : space[name];
      if (!values) continue;
      const [low, high] = endsOf(values);
      const share = random.next();
      const value = low > 0 ? low * (high / low) ** share : high * share;
      draw[name] = Math.min(high, Math.max(low, tidy(name, value)));
    }
    draws.set(trialKey(draw), draw);
  }
  return [...draws.values()];
}

function usualRange(settings: ModelSettings, name: SweptParam): number[] | undefined {
  if (name === 'iterations') return undefined;
  const usual = settings[name] || 1;
  return name === 'rank' ? [2, 64] : [usual / 10, usual * 10].map((end) => Math.min(end, PARAMETERS[name].max));
}

/** The trials of a grid or a random search, in order. Auto-tune picks its own as it goes, and has null. */
export function plannedTrials(experiment: Experiment): ModelSettings[] | null {
  const { search, split } = experiment;
  const hasValidation = split.kind === 'digit' || ('parts' in split && split.parts[1] > 0);
  if (!hasValidation && !search?.folds) {
    throw new InputError(
      'A sweep needs a validation part or folds, or it would pick its winner on the test rows. Use a split such as random:60,20,20, or 5 folds.',
    );
  }
  if (search?.trials !== undefined && search.strategy !== 'random') {
    throw new InputError('Only a random search takes a number of trials. Leave it out, or make the search random.');
  }
  if (search?.strategy !== 'auto') return search?.strategy === 'random' ? randomDraws(experiment) : gridOf(experiment);
  startingPoints(experiment);
  return null;
}

/** A first grid for a model: enough to show its landscape, and small enough to finish while one watches. */
export function starterSpace(given: ModelSettings, { min, max }: Scale): Space {
  const { model, rank, lambda, iterations } = resolveSettings({ ...given, lambda: undefined, iterations: undefined });
  const unit = model === 'als' && max > min ? 2 ** Math.round(Math.log2((max - min) / 4)) : 1;
  return {
    ...(rank && { rank: model === 'implicit' ? [8, 16, 32, 64] : [2, 4, 8, 16, 32] }),
    ...(lambda && { lambda: [0.25, 0.5, 1, 2, 4].map((factor) => tidy('lambda', factor * lambda * unit)) }),
    ...(iterations && { iterations: [0.5, 1, 2].map((factor) => tidy('iterations', factor * iterations)) }),
  };
}
