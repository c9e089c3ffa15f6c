import type { Feedback } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { listOf } from '../format.ts';
import { optionName, type Parameter, type ParamValue, problemWithValue } from './parameters.ts';
import { MODEL_SPECS, type ModelName } from './registry.ts';
import type { ModelSpec, ParamSpec } from './spec.ts';

type ParamsOf<Spec> = Spec extends { bytes(size: never, params: infer P): number } ? P : never;
type Intersection<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** Every model's parameters. A name that several models take has one type in all of them. */
export type Params = Intersection<ParamsOf<(typeof MODEL_SPECS)[ModelName]>>;
export type ParamName = keyof Params;
export type ModelSettings = { model: ModelName } & Partial<Params>;

type AnyParam = ParamSpec<ParamValue, Params>;
type AnySpec = Omit<ModelSpec<Partial<Params>>, 'params'> & { params: Partial<Record<ParamName, AnyParam>> };

export const MODELS = MODEL_SPECS as Record<ModelName, AnySpec>;
export const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

export const takenBy = (model: ModelName): ParamName[] => Object.keys(MODELS[model].params) as ParamName[];

export const PARAM_NAMES = [...new Set(MODEL_NAMES.flatMap(takenBy))];

/** A parameter as that model has it, or else as the first model that takes it does. */
export const parameterOf = (name: ParamName, model?: ModelName): Parameter =>
  [model ?? [], MODEL_NAMES].flat().flatMap((each) => MODELS[each].params[name] ?? [])[0];

/** Why a value cannot be used, or null if it can. */
export const problemWith = (name: ParamName, value: unknown, model?: ModelName): string | null =>
  problemWithValue(parameterOf(name, model), value);

export const defaultModel = (feedback: Feedback): ModelName => (feedback === 'implicit' ? 'implicit' : 'als');

/** The parameters that a model uses, given its other settings. */
export const paramsOf = (settings: ModelSettings): ParamName[] =>
  takenBy(settings.model).filter((name) => !MODELS[settings.model].params[name]?.unused?.when(settings));

function defaultOf(name: ParamName, given: ModelSettings): ParamValue | undefined {
  const stated = MODELS[given.model].params[name]?.default;
  return typeof stated === 'function' ? stated(given) : stated;
}

function refuseUnused(name: ParamName, given: ModelSettings): void {
  if (given[name] === undefined || given[name] === defaultOf(name, given)) return;
  const refusal = `The model ${given.model} does not use ${optionName(name)}`;
  const reason = MODELS[given.model].params[name]?.unused?.reason;
  if (reason) throw new InputError(`${refusal} with these settings. ${reason}`);
  const used = paramsOf(given).map(optionName);
  throw new InputError(`${refusal}. It takes ${used.length > 0 ? listOf(used) : 'no parameters'}.`);
}

/** Checks the settings and fills in the defaults. A parameter that the model does not use is refused. */
export function resolveSettings(given: ModelSettings): ModelSettings {
  const used = paramsOf(given);
  for (const name of PARAM_NAMES) if (!used.includes(name)) refuseUnused(name, given);
  const resolved: ModelSettings = { model: given.model };
  for (const name of used) {
    const value = given[name] ?? defaultOf(name, given);
    if (value === undefined) continue;
    const problem = problemWith(name, value, given.model);
    if (problem) throw new InputError(problem);
    Object.assign(resolved, { [name]: value });
  }
  return resolved;
}

/** The settings without what their model does not use. */
export const usedSettings = (settings: ModelSettings): ModelSettings => ({
  model: settings.model,
  ...Object.fromEntries(
    paramsOf(settings).flatMap((name) => (settings[name] === undefined ? [] : [[name, settings[name]]])),
  ),
});

/** Settings after a change in a form. A lambda means something else under the other scaling, so it is reset. */
export const changeSettings = (settings: ModelSettings, change: Partial<Params>): ModelSettings =>
  usedSettings({ ...settings, ...('lambdaScaling' in change && { lambda: undefined }), ...change });
