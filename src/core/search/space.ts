import type { Scale } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import type { Experiment, Space } from '../experiment/experiment.ts';
import { formatCount, listOf } from '../format.ts';
import { type NumberParameter, optionName, type ParamValue, type SearchRange } from '../models/parameters.ts';
import type { ModelName } from '../models/registry.ts';
import {
  MODELS,
  type ModelSettings,
  PARAM_NAMES,
  type ParamName,
  paramsOf,
  resolveSettings,
  takenBy,
  usedSettings,
} from '../models/settings.ts';
import { createRandom } from '../random.ts';
import { heldOutBy } from '../splits/registry.ts';
import { trialKey } from './trial.ts';

export const DEFAULT_RANDOM_TRIALS = 20;
const MAX_TRIALS = 10_000;

export const modelsOf = ({ model, search }: Experiment): ModelName[] => [
  ...new Set(search?.space.model ?? [model.model]),
];

export const listIn = (space: Space | undefined, name: ParamName): ParamValue[] | undefined => space?.[name];

/** Undefined unless the model takes a number of that name. */
export function numberOf(model: ModelName, name: ParamName): NumberParameter | undefined {
  const parameter = MODELS[model].params[name];
  return parameter?.kind === 'number' ? parameter : undefined;
}

/** In a grid's order. The last varies fastest, and one fit serves all the iterations. */
export const inGridOrder = (names: readonly ParamName[]): ParamName[] =>
  names.toSorted((a, b) => Number(a === 'iterations') - Number(b === 'iterations'));

/** Settings of a search in full. What one of its values switches off is dropped, where a file or a flag is refused. */
export const pointOf = (settings: ModelSettings): ModelSettings => resolveSettings(usedSettings(settings));

/** Each model of the sweep with the given settings that it takes, unresolved. A setting that nothing uses is refused. */
export function startingPoints(experiment: Experiment): ModelSettings[] {
  const { model: given, search } = experiment;
  const models = modelsOf(experiment);
  const listed = PARAM_NAMES.filter((name) => search?.space[name]);
  const lists = (name: ParamName): ParamValue[] => listIn(search?.space, name) ?? [];
  // One list can switch on the parameter of another, as biases does nonnegative.
  const variants = models.flatMap((model) => [
    { ...given, model },
    ...listed.flatMap((name) => lists(name).map((value) => ({ ...given, model, [name]: value }))),
  ]);
  const used = new Set(variants.flatMap(paramsOf));
  const unused = PARAM_NAMES.filter((name) => !used.has(name) && (listed.includes(name) || given[name] !== undefined));
  for (const name of unused) {
    if (models.length > 1)
      throw new InputError(`None of the models ${listOf(models)} uses ${optionName(name)}. Leave it out.`);
    for (const value of [given[name], ...lists(name)]) resolveSettings({ ...given, model: models[0], [name]: value });
  }
  return models.map((model) => ({
    model,
    ...Object.fromEntries(takenBy(model).flatMap((name) => (given[name] === undefined ? [] : [[name, given[name]]]))),
  }));
}

export const distinct = (points: readonly ModelSettings[]): ModelSettings[] => [
  ...new Map(points.map((point) => [trialKey(point), point])).values(),
];

/** Every combination, each once. */
export function gridOf(experiment: Experiment): ModelSettings[] {
  const grids = startingPoints(experiment).map((start) => {
    const axes = inGridOrder(takenBy(start.model)).map((name) => ({
      name,
      values: [...new Set(listIn(experiment.search?.space, name))],
    }));
    return { start, axes: axes.filter(({ values }) => values.length > 0) };
  });
  const size = grids.reduce(
    (sum, { axes }) => sum + axes.reduce((product, { values }) => product * values.length, 1),
    0,
  );
  if (size > MAX_TRIALS) {
    throw new InputError(
      `This grid has ${formatCount(size)} trials, and the most is ${formatCount(MAX_TRIALS)}. Shorten the lists, or use a random search.`,
    );
  }
  const points = grids.flatMap(({ start, axes }) =>
    axes.reduce(
      (earlier, { name, values }) => earlier.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
      [start],
    ),
  );
  return distinct(points.map(pointOf));
}

/** Three significant digits, or a whole number, within its limits: a setting that someone can read out and type in. */
export const tidy = ({ whole, min, max }: NumberParameter, value: number): number =>
  Math.min(max, Math.max(min, whole ? Math.round(value) : Number(value.toPrecision(3))));

export const endsOf = (values: readonly ParamValue[]): [low: number, high: number] => [
  Math.min(...values.map(Number)),
  Math.max(...values.map(Number)),
];

/**
 * Distinct draws: a number from between its list's ends, on a log scale unless an end is 0, and anything else from its
 * list. Asking for more trials keeps the earlier ones, so a search can be extended.
 */
export function randomDraws(experiment: Experiment): ModelSettings[] {
  const { space, trials = DEFAULT_RANDOM_TRIALS } = experiment.search ?? {};
  const starts = startingPoints(experiment);
  const random = createRandom(experiment.seed);
  const hasRanges = starts.some(({ model }) => takenBy(model).some((name) => space?.[name] && numberOf(model, name)));
  const draws = new Map<string, ModelSettings>();
  for (let tries = 0; draws.size < trials && tries < trials * 50; tries++) {
    const draw = { ...starts[random.below(starts.length)] };
    const names = inGridOrder(takenBy(draw.model));
    for (const name of names) {
      const choices = numberOf(draw.model, name) ? undefined : listIn(space, name);
      if (choices) Object.assign(draw, { [name]: choices[random.below(choices.length)] });
    }
    const usual = pointOf(draw);
    for (const name of names) {
      const parameter = numberOf(draw.model, name);
      const values = hasRanges ? listIn(space, name) : usualEnds(parameter, usual[name]);
      if (!parameter || !values || (usual[name] === undefined && !space?.[name])) continue;
      const [low, high] = endsOf(values);
      const share = random.next();
      const value = tidy(parameter, low > 0 ? low * (high / low) ** share : high * share);
      Object.assign(draw, { [name]: Math.min(high, Math.max(Math.min(low, parameter.max), value)) });
    }
    draws.set(trialKey(pointOf(draw)), pointOf(draw));
  }
  return [...draws.values()];
}

const usualEnds = (parameter: NumberParameter | undefined, own: ParamValue | undefined): number[] | undefined =>
  parameter?.search?.ends.map((end) => (parameter.search?.relative ? end * (Number(own) || 1) : end));

/** The trials of a grid or a random search, in order. Auto-tune picks its own as it goes, and has null. */
export function plannedTrials(experiment: Experiment): ModelSettings[] | null {
  const { search, split } = experiment;
  if (!heldOutBy(split).validation && !search?.folds) {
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
  const lists = paramsOf(given).flatMap((name) => {
    const parameter = numberOf(given.model, name);
    const search: Partial<SearchRange> | undefined =
      name === 'iterations' ? { grid: [0.5, 1, 2], relative: true } : parameter?.search;
    if (!parameter || !search?.grid) return [];
    const usual = search.relative ? Number(resolveSettings({ ...given, [name]: undefined })[name]) : 1;
    const unit = search.scalesWithValues && max > min ? 2 ** Math.round(Math.log2((max - min) / 4)) : 1;
    return [[name, search.grid.map((value) => tidy(parameter, value * usual * unit))]];
  });
  return Object.fromEntries(lists);
}
