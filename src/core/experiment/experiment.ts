import * as z from 'zod/mini';
import { InputError } from '../errors.ts';
import { type FileFormat, readJsonFile } from '../files/format.ts';
import { dataSpecSchema, seedSchema } from './data-spec.ts';
import { MODEL_NAMES, type ModelSettings, resolveSettings } from './models.ts';
import { PARAM_NAMES, type Params, problemWith } from './parameters.ts';
import { parseWith } from './validate.ts';

const EXPERIMENT_FORMAT: FileFormat = { name: 'latent-lab/experiment', version: 1 };

export const MEASURE_NAMES = ['rmse', 'mae', 'precision', 'recall', 'map', 'ndcg'] as const;
export type MeasureName = (typeof MEASURE_NAMES)[number];

const percent = z.number().check(z.gte(0), z.lte(100));
/** Per cent for training, validation and test. */
const parts = z.tuple([percent, percent, percent]);

const splitSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.enum(['random', 'time', 'user-time']), parts }),
  z.strictObject({ kind: z.enum(['digit', 'none']) }),
  /** Trains on all the ratings, and tests on another file. */
  z.strictObject({ kind: z.literal('file'), test: z.string() }),
]);

const evaluationSchema = z.strictObject({
  cold: z._default(z.enum(['baseline', 'drop']), 'baseline'),
  clip: z._default(z.boolean(), true),
  /** The length of the lists that ranking measures look at. */
  k: z._default(z.int().check(z.gte(1), z.lte(1000)), 10),
  /** What picks a winner. Absent: nDCG on implicit or constant data, and for models that only rank; otherwise RMSE. */
  measure: z.optional(z.enum(MEASURE_NAMES)),
});

const modelName = z.enum(MODEL_NAMES);

const modelSchema = z.strictObject({
  model: modelName,
  ...Object.fromEntries(PARAM_NAMES.map((name) => [name, z.optional(z.unknown())])),
}) as unknown as z.ZodMiniType<ModelSettings>;

export const SWEPT_PARAMS = ['rank', 'lambda', 'iterations', 'alpha'] as const satisfies (keyof Params)[];
export type SweptParam = (typeof SWEPT_PARAMS)[number];

const list = <T extends z.ZodMiniType>(entry: T) => z.optional(z.array(entry).check(z.minLength(1), z.maxLength(1000)));

const searchSchema = z.strictObject({
  /** Grid tries every combination; random draws `trials` from between each list's ends; auto needs no space. */
  strategy: z._default(z.enum(['grid', 'random', 'auto']), 'grid'),
  /** A parameter that is absent keeps its value from `model`. */
  space: z.prefault(
    z.strictObject({
      model: list(modelName),
      rank: list(z.number()),
      lambda: list(z.number()),
      iterations: list(z.number()),
      alpha: list(z.number()),
    }),
    {},
  ),
  trials: z.optional(z.int().check(z.gte(1), z.lte(10_000))),
  /** Cross-validates over all that is not test, in the place of the validation part. */
  folds: z.optional(z.int().check(z.gte(2), z.lte(100))),
});

export const DEFAULT_SEED = 0;

const experimentSchema = z.strictObject({
  data: z.prefault(dataSpecSchema, { source: { kind: 'sample' } }),
  split: z.prefault(splitSchema, { kind: 'random', parts: [60, 20, 20] }),
  model: z.prefault(modelSchema, { model: 'als' }),
  evaluation: z.prefault(evaluationSchema, {}),
  /** Present for a sweep, absent for one fit. */
  search: z.optional(searchSchema),
  /** Seeds the split, the folds, the starting factors and a random search. */
  seed: z._default(seedSchema, DEFAULT_SEED),
});

export type SplitSpec = z.infer<typeof splitSchema>;
export type EvaluationSpec = z.infer<typeof evaluationSchema>;
export type SearchSpec = z.infer<typeof searchSchema>;
export type Experiment = z.infer<typeof experimentSchema>;

export const needsTimes = ({ kind }: Pick<SplitSpec, 'kind'>): boolean => ['time', 'user-time', 'digit'].includes(kind);

/** Checks settings from anywhere (a form, a link, a file, a lesson) and fills in all but the model's own defaults. */
export function parseExperiment(settings: unknown): Experiment {
  const experiment = parseWith(experimentSchema, settings, 'the experiment');
  const { split, search, model } = experiment;
  if ('parts' in split) {
    const [train, validation, test] = split.parts;
    if (train === 0 || Math.abs(train + validation + test - 100) > 1e-6) {
      throw new InputError(
        `A split's three parts must add up to 100 and leave some for training, not ${split.parts.join(',')}.`,
      );
    }
  }
  if (!search?.space.model) resolveSettings(model);
  for (const name of SWEPT_PARAMS) {
    for (const value of search?.space[name] ?? []) {
      const problem = problemWith(name, value);
      if (problem) throw new InputError(problem);
    }
  }
  return experiment;
}

/** The model's defaults are written out, so that the file means the same after a release changes one. */
export function writeExperimentFile(experiment: Experiment): string {
  const model = experiment.search?.space.model ? experiment.model : resolveSettings(experiment.model);
  const file = { format: EXPERIMENT_FORMAT.name, version: EXPERIMENT_FORMAT.version, ...experiment, model };
  return `${JSON.stringify(file, null, 2)}\n`;
}

export function readExperimentFile(text: string): Experiment {
  return parseExperiment(readJsonFile(text, EXPERIMENT_FORMAT));
}
