import type { Parameter } from './parameters.ts';
import type { ParamSpecs } from './spec.ts';

export const RANK = {
  kind: 'number',
  label: 'Rank',
  help: 'How many numbers describe each user and each item.',
  min: 1,
  max: 512,
  whole: true,
  slider: { min: 1, max: 128, log: true },
  search: { ends: [2, 64], grid: [2, 4, 8, 16, 32], steps: [2, 2], costly: { start: 8, max: 128 } },
} as const satisfies Parameter;

export const LAMBDA = {
  kind: 'number',
  label: 'Lambda',
  help: 'The penalty on large factors. More makes a simpler model.',
  min: 0,
  max: 1e30,
  slider: { min: 0.001, max: 100, log: true },
  search: { ends: [0.1, 10], grid: [0.25, 0.5, 1, 2, 4], relative: true, steps: [2, 1.4, 1.18] },
} as const satisfies Parameter;

export const ITERATIONS = {
  kind: 'number',
  label: 'Iterations',
  help: 'How many times the items and the users are solved in turn.',
  min: 1,
  max: 10_000,
  whole: true,
  slider: { min: 1, max: 200, log: true },
} as const satisfies Parameter;

export const DAMPING = {
  kind: 'number',
  label: 'Damping',
  help: 'Pulls each bias towards zero, as that many average ratings would.',
  min: 0,
  max: 1e6,
  slider: { min: 0, max: 50 },
} as const satisfies Parameter;

export const NEIGHBOURS = {
  kind: 'number',
  label: 'Neighbours',
  help: 'How many of the most similar users or items make a prediction.',
  min: 1,
  max: 1000,
  whole: true,
  slider: { min: 1, max: 200, log: true },
  search: { ends: [5, 500], grid: [10, 20, 40, 100, 200], steps: [2.5, 1.5] },
} as const satisfies Parameter;

export const REDUCE = {
  kind: 'text',
  label: 'Reduction',
  help: 'Compress the matrix before training: k-means clusters (0 leaves a side whole), or an SVD projection.',
  pattern: /^(kmeans:(?!0+,0+$)\d+,\d+|svd:[1-9]\d*)$/,
  form: 'kmeans:USERS,ITEMS or svd:K',
} as const satisfies Parameter;

export interface AlsParams {
  rank: number;
  lambda: number;
  iterations: number;
  lambdaScaling: 'count' | 'none';
  solver: 'exact' | 'cg';
  nonnegative: boolean;
  /** "kmeans:USERS,ITEMS" (0 leaves that side whole) or "svd:K". */
  reduce: string;
}

/** How the rows of any kind of ALS are solved. */
export const SOLVING: ParamSpecs<Pick<AlsParams, 'lambdaScaling' | 'solver' | 'nonnegative'>> = {
  lambdaScaling: {
    kind: 'choice',
    label: 'Lambda scaling',
    help: 'Whether lambda is multiplied by each user’s and item’s number of ratings, as Spark does.',
    choices: ['count', 'none'],
    default: 'count',
  },
  solver: {
    kind: 'choice',
    label: 'Solver',
    help: 'Exact gives Spark’s numbers; cg (conjugate gradient) is faster at high ranks.',
    choices: ['exact', 'cg'],
    default: 'exact',
    unused: {
      when: ({ nonnegative }) => nonnegative === true,
      reason: 'Non-negative factors have a solver of their own. Leave out solver or nonnegative.',
    },
  },
  nonnegative: { kind: 'flag', label: 'Non-negative', help: 'Keep every factor at zero or above.', default: false },
};

/** Off unless it is given. A model that takes it wraps its family in `withHalfLife`. */
export const HALF_LIFE = {
  kind: 'number',
  label: 'Half-life',
  help: 'In days. An event counts half as much for each half-life that has passed since it happened.',
  min: 0.01,
  max: 100_000,
  slider: { min: 1, max: 730, log: true },
  needsTimes: true,
} as const satisfies Parameter;

export const HALF_LIFE_UNLESS_REDUCED = {
  ...HALF_LIFE,
  default: undefined,
  unused: { when: ({ reduce }: { reduce?: string }) => reduce !== undefined, reason: 'A reduced matrix has no times.' },
};

/** In days. */
export const TREND_HALF_LIFE = 7;
