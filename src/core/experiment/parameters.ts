/** A model's parameters. Their names, ranges and help stand here once; each model's defaults are in `models.ts`. */
export interface Params {
  rank: number;
  lambda: number;
  iterations: number;
  alpha: number;
  lambdaScaling: 'count' | 'none';
  solver: 'exact' | 'cg';
  nonnegative: boolean;
  confidence: 'linear' | 'log';
  biases: 'joint' | 'first';
  damping: number;
  neighbours: number;
  shrinkage: number;
  method: 'similarity' | 'ridge';
  /** "kmeans:USERS,ITEMS" (0 leaves that side whole) or "svd:K". */
  reduce: string;
}

export type ParamName = keyof Params;

interface Described {
  label: string;
  help: string;
}

export interface NumberParameter extends Described {
  kind: 'number';
  min: number;
  max: number;
  whole?: boolean;
  /** The part of the range that a slider covers. */
  slider: { min: number; max: number; log?: boolean };
}

export type Parameter =
  | NumberParameter
  | (Described & { kind: 'choice'; choices: readonly string[] })
  | (Described & { kind: 'flag' })
  | (Described & { kind: 'text'; pattern: RegExp; form: string });

export const PARAMETERS = {
  rank: {
    kind: 'number',
    label: 'Rank',
    help: 'How many numbers describe each user and each item.',
    min: 1,
    max: 512,
    whole: true,
    slider: { min: 1, max: 128, log: true },
  },
  lambda: {
    kind: 'number',
    label: 'Lambda',
    help: 'The penalty on large factors. More makes a simpler model.',
    min: 0,
    max: 1e30,
    slider: { min: 0.001, max: 100, log: true },
  },
  iterations: {
    kind: 'number',
    label: 'Iterations',
    help: 'How many times the items and the users are solved in turn.',
    min: 1,
    max: 10_000,
    whole: true,
    slider: { min: 1, max: 200, log: true },
  },
  alpha: {
    kind: 'number',
    label: 'Alpha',
    help: 'How much more an interaction counts than a blank.',
    min: 0,
    max: 1e6,
    slider: { min: 0.01, max: 100, log: true },
  },
  lambdaScaling: {
    kind: 'choice',
    label: 'Lambda scaling',
    help: 'Whether lambda is multiplied by each user’s and item’s number of ratings, as Spark does.',
    choices: ['count', 'none'],
  },
  solver: {
    kind: 'choice',
    label: 'Solver',
    help: 'Exact gives Spark’s numbers; cg (conjugate gradient) is faster at high ranks.',
    choices: ['exact', 'cg'],
  },
  nonnegative: { kind: 'flag', label: 'Non-negative', help: 'Keep every factor at zero or above.' },
  confidence: {
    kind: 'choice',
    label: 'Confidence',
    help: 'Linear is 1 + alpha × value; log is 1 + alpha × ln(1 + value), which tames large counts.',
    choices: ['linear', 'log'],
  },
  biases: {
    kind: 'choice',
    label: 'Biases',
    help: 'Solve the biases jointly with the factors, or remove them first and fit the rest.',
    choices: ['joint', 'first'],
  },
  damping: {
    kind: 'number',
    label: 'Damping',
    help: 'Pulls each bias towards zero, as that many average ratings would.',
    min: 0,
    max: 1e6,
    slider: { min: 0, max: 50 },
  },
  neighbours: {
    kind: 'number',
    label: 'Neighbours',
    help: 'How many of the most similar users or items make a prediction.',
    min: 1,
    max: 1000,
    whole: true,
    slider: { min: 1, max: 200, log: true },
  },
  shrinkage: {
    kind: 'number',
    label: 'Shrinkage',
    help: 'Discounts a similarity that rests on few shared ratings.',
    min: 0,
    max: 1e6,
    slider: { min: 0, max: 500 },
  },
  method: {
    kind: 'choice',
    label: 'Method',
    help: 'Score by similarity to what the user liked, or by a ridge regression for each user.',
    choices: ['similarity', 'ridge'],
  },
  reduce: {
    kind: 'text',
    label: 'Reduction',
    help: 'Compress the matrix before training: k-means clusters (0 leaves a side whole), or an SVD projection.',
    pattern: /^(kmeans:(?!0+,0+$)\d+,\d+|svd:[1-9]\d*)$/,
    form: 'kmeans:USERS,ITEMS or svd:K',
  },
} as const satisfies Record<ParamName, Parameter>;

export const PARAM_NAMES = Object.keys(PARAMETERS) as ParamName[];

/** "lambdaScaling" -> "lambda-scaling": the name on the command line and in a link. */
export const optionName = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Why a value cannot be used, or null if it can. */
export function problemWith(name: ParamName, value: unknown): string | null {
  const parameter: Parameter = PARAMETERS[name];
  const must = (wanted: string): string => `${parameter.label} must be ${wanted}, not ${JSON.stringify(value)}.`;
  switch (parameter.kind) {
    case 'number': {
      const { min, max, whole } = parameter;
      if (typeof value === 'number' && value >= min && value <= max && (!whole || Number.isInteger(value))) return null;
      if (whole) return must(`a whole number from ${min} to ${max}`);
      return must(typeof value === 'number' && value > max ? `at most ${max}` : `a number of ${min} or more`);
    }
    case 'choice':
      return parameter.choices.includes(value as string) ? null : must(parameter.choices.join(' or '));
    case 'flag':
      return typeof value === 'boolean' ? null : must('true or false');
    case 'text':
      return typeof value === 'string' && parameter.pattern.test(value) ? null : must(parameter.form);
  }
}
