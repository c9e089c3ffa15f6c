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
  /** The parameters that it takes, with their defaults; undefined means off. */
  defaults: Partial<Params>;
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
  },
  biased: {
    label: 'ALS with biases',
    help: 'The mean, a bias for each user and item, and factors for what is left.',
    suits: EXPLICIT,
    predictsValues: true,
    defaults: { rank: 20, lambda: 14, iterations: 15, biases: 'joint', damping: 4, ...SOLVING, lambdaScaling: 'none' },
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

/** The parameters that a model uses, given its other settings. */
export function paramsOf(settings: ModelSettings): ParamName[] {
  return PARAM_NAMES.filter((name) => name in MODELS[settings.model].defaults);
}

/** Checks the settings and fills in the defaults. A parameter that the model does not use is refused. */
export function resolveSettings(given: ModelSettings): ModelSettings {
  const used = paramsOf(given);
  const resolved: ModelSettings = { model: given.model };
  for (const name of PARAM_NAMES) {
    if (used.includes(name)) {
      const value = given[name] ?? MODELS[given.model].defaults[name];
      if (value === undefined) continue;
      const problem = problemWith(name, value);
      if (problem) throw new InputError(problem);
      Object.assign(resolved, { [name]: value });
    } else if (given[name] !== undefined) {
      const takes = used.length > 0 ? `It takes ${listOf(used.map(optionName))}.` : 'It takes no parameters.';
      throw new InputError(`The model ${given.model} does not use ${optionName(name)}. ${takes}`);
    }
  }
  return resolved;
}
