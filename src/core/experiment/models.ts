import type { Feedback } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { listOf } from '../format.ts';
import { optionName, PARAM_NAMES, type ParamName, type Params, problemWith } from './parameters.ts';

export interface ModelInfo {
  label: string;
  help: string;
  /** The kinds of data that it is meant for. It still runs on the other kind. */
  suits: readonly Feedback[];
  /** Whether its output is a predicted value, so that RMSE has a meaning. */
  predictsValues: boolean;
  /** The parameters that it takes, with their defaults; undefined means off. `resolveSettings` adapts them. */
  defaults: Partial<Params>;
  /** The default lambda under the scaling that is not the model's default. */
  otherLambda?: number;
  baseline?: boolean;
}

const EXPLICIT = ['explicit'] as const;
const EITHER = ['explicit', 'implicit'] as const;
const SOLVING = { lambdaScaling: 'count', solver: 'exact', nonnegative: false, reduce: undefined } as const;

const TABLE = {
  als: {
    label: 'ALS',
    help: 'Spark’s explicit ALS: a rating is the dot product of the user’s and the item’s factors.',
    suits: EXPLICIT,
    predictsValues: true,
    defaults: { rank: 10, lambda: 0.1, iterations: 10, ...SOLVING },
    otherLambda: 6,
  },
  biased: {
    label: 'ALS with biases',
    help: 'The mean, a bias for each user and item, and factors for what is left.',
    suits: EXPLICIT,
    predictsValues: true,
    defaults: { rank: 20, lambda: 15, iterations: 15, biases: 'joint', damping: 4, ...SOLVING, lambdaScaling: 'none' },
    otherLambda: 0.15,
  },
  bayesian: {
    label: 'Bayesian',
    help: 'Averages many sampled factorisations. It needs no lambda and knows its uncertainty.',
    suits: EXPLICIT,
    predictsValues: true,
    defaults: { rank: 16, iterations: 150 },
  },
  implicit: {
    label: 'Implicit ALS',
    help: 'Learns who interacts with what, trusting larger values more. It ranks, and predicts no rating.',
    suits: EITHER,
    predictsValues: false,
    defaults: { rank: 32, lambda: 0.1, iterations: 15, alpha: 1, confidence: 'log', ...SOLVING },
    otherLambda: 30,
  },
  blend: {
    label: 'Blend',
    help: 'What people like you watch, adjusted by the stars you would give. It picks its own settings.',
    suits: EITHER,
    predictsValues: true,
    defaults: {},
  },
  'user-knn': {
    label: 'Similar users',
    help: 'Asks the most similar users who rated the item.',
    suits: EITHER,
    predictsValues: true,
    defaults: { neighbours: 40, shrinkage: 100, reduce: undefined },
  },
  'item-knn': {
    label: 'Similar items',
    help: 'Looks at the user’s own ratings of the most similar items.',
    suits: EITHER,
    predictsValues: true,
    defaults: { neighbours: 40, shrinkage: 100, reduce: undefined },
  },
  content: {
    label: 'Content',
    help: 'Uses genres and year alone, so it can score items that nobody has rated.',
    suits: EITHER,
    predictsValues: true,
    defaults: { method: 'ridge', lambda: 10 },
  },
  svd: {
    label: 'Truncated SVD',
    help: 'The best low-rank picture of the sparse matrix, blanks included.',
    suits: EITHER,
    predictsValues: true,
    defaults: { rank: 10 },
  },
  mean: {
    label: 'Mean',
    help: 'Predicts the mean of all ratings.',
    suits: EXPLICIT,
    predictsValues: true,
    defaults: {},
    baseline: true,
  },
  'item-mean': {
    label: 'Item mean',
    help: 'Predicts each item’s mean rating.',
    suits: EXPLICIT,
    predictsValues: true,
    defaults: {},
    baseline: true,
  },
  bias: {
    label: 'Biases',
    help: 'The mean, plus how generous the user is and how well liked the item is.',
    suits: EXPLICIT,
    predictsValues: true,
    defaults: { damping: 5 },
    baseline: true,
  },
  popular: {
    label: 'Most popular',
    help: 'Lists the items with the most ratings, the same for everyone.',
    suits: EITHER,
    predictsValues: false,
    defaults: {},
    baseline: true,
  },
} satisfies Record<string, ModelInfo>;

export type ModelName = keyof typeof TABLE;
export const MODELS: Record<ModelName, ModelInfo> = TABLE;
export const MODEL_NAMES = Object.keys(MODELS) as ModelName[];

export type ModelSettings = { model: ModelName } & Partial<Params>;

export const defaultModel = (feedback: Feedback): ModelName => (feedback === 'implicit' ? 'implicit' : 'als');

/** A parameter that another setting switches off. `harmless` is the value that says the same as leaving it out. */
interface Exclusion {
  name: ParamName;
  applies(settings: ModelSettings): boolean;
  harmless?: unknown;
  reason: string;
}

const EXCLUSIONS: Exclusion[] = [
  {
    name: 'nonnegative',
    applies: ({ model, biases }) => model === 'biased' && biases !== 'first',
    harmless: false,
    reason: 'Biases that are solved with the factors must be free to go below 0. Set biases to first, or use als.',
  },
  {
    name: 'solver',
    applies: ({ nonnegative }) => nonnegative === true,
    harmless: 'exact',
    reason: 'Non-negative factors have a solver of their own. Leave out solver or nonnegative.',
  },
  {
    name: 'lambda',
    applies: ({ model, method }) => model === 'content' && method === 'similarity',
    reason: 'The similarity method fits nothing to penalise. Leave out lambda, or set method to ridge.',
  },
];

const exclusionOf = (name: ParamName, settings: ModelSettings): Exclusion | undefined =>
  EXCLUSIONS.find((exclusion) => exclusion.name === name && exclusion.applies(settings));

/** The parameters that a model uses, given its other settings. */
export function paramsOf(settings: ModelSettings): ParamName[] {
  return PARAM_NAMES.filter((name) => name in MODELS[settings.model].defaults && !exclusionOf(name, settings));
}

function defaultsOf(given: ModelSettings): Partial<Params> {
  const { defaults, otherLambda } = MODELS[given.model];
  // Biases removed first is the variant that Spark can run, and Spark always scales.
  const lambdaScaling = given.lambdaScaling ?? (given.biases === 'first' ? 'count' : defaults.lambdaScaling);
  if (otherLambda === undefined || lambdaScaling === defaults.lambdaScaling) return defaults;
  return { ...defaults, lambdaScaling, lambda: otherLambda };
}

function refuseUnused(name: ParamName, given: ModelSettings): void {
  const { model, [name]: value } = given;
  const exclusion = name in MODELS[model].defaults ? exclusionOf(name, given) : undefined;
  if (value === undefined || (exclusion && value === exclusion.harmless)) return;
  const refusal = `The model ${model} does not use ${optionName(name)}`;
  if (exclusion) throw new InputError(`${refusal} with these settings. ${exclusion.reason}`);
  const used = paramsOf(given).map(optionName);
  throw new InputError(`${refusal}. It takes ${used.length > 0 ? listOf(used) : 'no parameters'}.`);
}

/** Checks the settings and fills in the defaults. A parameter that the model does not use is refused. */
export function resolveSettings(given: ModelSettings): ModelSettings {
  const used = paramsOf(given);
  const defaults = defaultsOf(given);
  const resolved: ModelSettings = { model: given.model };
  for (const name of PARAM_NAMES) {
    if (!used.includes(name)) {
      refuseUnused(name, given);
      continue;
    }
    const value = given[name] ?? defaults[name];
    if (value === undefined) continue;
    const problem = problemWith(name, value);
    if (problem) throw new InputError(problem);
    Object.assign(resolved, { [name]: value });
  }
  return resolved;
}

/** Resolved settings, typed for the model that reads them: it has every parameter that it takes. */
export const paramsIn = (resolved: ModelSettings): Params => resolved as Params;
