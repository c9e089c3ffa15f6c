import * as z from 'zod/mini';
import { InputError } from '../errors.ts';
import { type FileFormat, readJsonFile } from '../files/format.ts';
import { MEASURE_NAMES, needsLists } from '../metrics/registry.ts';
import {
  MODEL_NAMES,
  MODELS,
  type ModelSettings,
  PARAM_NAMES,
  problemWith,
  resolveSettings,
} from '../models/settings.ts';
import { SPLITS, splitSchema } from '../splits/registry.ts';
import { dataSpecSchema, seedSchema } from './data-spec.ts';
import { parseWith } from './validate.ts';

const EXPERIMENT_FORMAT: FileFormat = { name: 'latent-lab/experiment', version: 1 };

const listLength = z.int().check(z.gte(1), z.lte(1000));

const evaluationSchema = z.strictObject({
  cold: z._default(z.enum(['baseline', 'drop']), 'baseline'),
  clip: z._default(z.boolean(), true),
  /** The length of the lists that ranking measures look at. */
  k: z._default(listLength, 10),
  /** Further lengths, which pick no winner. A file, a link and the command give them after `k`, in one list. */
  otherK: z.optional(z.array(listLength).check(z.maxLength(9))),
  /** Whether a list may hold what the user already has. Absent: hide. */
  seen: z.optional(z.enum(['hide', 'allow'])),
  /** Lists are scored for a seeded sample of so many users, where more have something to find. Absent: for all. */
  listUsers: z.optional(z.int().check(z.gte(1))),
  /** No lists are made, so only the errors are measured. */
  skipLists: z.optional(z.boolean()),
  /** What picks a winner. Absent: nDCG on implicit or constant data, and for models that only rank; otherwise RMSE. */
  measure: z.optional(z.enum(MEASURE_NAMES)),
});

/** `k: [10, 20]` is `k: 10` with one other length, and `seen: "hide"` goes without saying. */
function tidyEvaluation(given: unknown): unknown {
  if (given?.constructor !== Object) return given;
  const { k: lengths, otherK, seen, ...rest } = given as Record<string, unknown>;
  const [k, ...others] = new Set(Array.isArray(lengths) ? lengths : [lengths, otherK ?? []].flat());
  return {
    ...rest,
    k,
    ...(others.length > 0 && { otherK: others }),
    ...(seen !== undefined && seen !== 'hide' && { seen }),
  };
}

/** `k` as it is written. */
export const listLengths = ({ k, otherK }: EvaluationSpec): number | number[] => (otherK ? [k, ...otherK] : k);

const modelName = z.enum(MODEL_NAMES);
const eachParameter = (schema: z.ZodMiniType): object => Object.fromEntries(PARAM_NAMES.map((name) => [name, schema]));

const modelSchema = z.strictObject({
  model: modelName,
  ...eachParameter(z.optional(z.unknown())),
}) as unknown as z.ZodMiniType<ModelSettings>;

const list = <T extends z.ZodMiniType>(entry: T) => z.optional(z.array(entry).check(z.minLength(1), z.maxLength(1000)));

export type Space = { [Name in keyof ModelSettings]?: NonNullable<ModelSettings[Name]>[] };

const searchSchema = z.strictObject({
  /** Grid tries every combination; random draws `trials` from between each list's ends; auto needs no space. */
  strategy: z._default(z.enum(['grid', 'random', 'auto']), 'grid'),
  /** A parameter that is absent keeps its value from `model`. */
  space: z.prefault(
    z.strictObject({ model: list(modelName), ...eachParameter(list(z.union([z.number(), z.string(), z.boolean()]))) }),
    {},
  ) as z.ZodMiniType<Space>,
  trials: z.optional(z.int().check(z.gte(1), z.lte(10_000))),
  /** Cross-validates over all that is not test, in the place of the validation part. */
  folds: z.optional(z.int().check(z.gte(2), z.lte(100))),
});

export const DEFAULT_SEED = 0;

const experimentSchema = z.strictObject({
  data: z.prefault(dataSpecSchema, { source: { kind: 'sample' } }),
  split: z.prefault(splitSchema, { kind: 'random', parts: [60, 20, 20] }),
  model: z.prefault(modelSchema, { model: 'als' }),
  evaluation: z.prefault(z.pipe(z.transform(tidyEvaluation), evaluationSchema), {}),
  /** Present for a sweep, absent for one fit. */
  search: z.optional(searchSchema),
  /** Seeds the split, the folds, the starting factors and a random search. */
  seed: z._default(seedSchema, DEFAULT_SEED),
});

export type EvaluationSpec = z.infer<typeof evaluationSchema>;
export type SearchSpec = z.infer<typeof searchSchema>;
export type Experiment = z.infer<typeof experimentSchema>;

/** All that decides a model's scores, besides the data and the model's own settings. */
export interface Protocol extends Pick<Experiment, 'split' | 'seed' | 'evaluation'> {
  folds?: number;
  /** The test score comes from a refit on training plus validation, whatever the split. */
  refit?: boolean;
  /** Scores that are only for the eye, on a curve or on the training rows, rank for this many users at most. */
  sampledUsers?: number;
  /** Test lists may hold the user's validation items, which count as misses. The marks of early lessons rest on this. */
  listsValidation?: boolean;
  /** A filter counted ratings over all the data, before the split. */
  filtered?: boolean;
  /** The data was stored with its repeats merged, by a release that kept no events. */
  lostRepeats?: boolean;
}

export const protocolOf = ({ data, split, seed, evaluation, search }: Experiment): Protocol => ({
  split,
  seed,
  evaluation,
  folds: search?.folds,
  ...(Math.max(data.prepare?.minUserRatings ?? 1, data.prepare?.minItemRatings ?? 1) > 1 && { filtered: true }),
});

function skipProblem({ skipLists, listUsers, measure }: EvaluationSpec): string | null {
  if (skipLists && listUsers) return 'The lists can be sampled or skipped, but not both.';
  return skipLists && measure && needsLists(measure) ? `The lists cannot be skipped: ${measure} measures them.` : null;
}

/** Checks settings from anywhere (a form, a link, a file, a lesson) and fills in all but the model's own defaults. */
export function parseExperiment(settings: unknown): Experiment {
  const experiment = parseWith(experimentSchema, settings, 'the experiment');
  const { split, search, model, evaluation } = experiment;
  const models = search?.space.model ?? [resolveSettings(model).model];
  const problem =
    SPLITS[split.kind].problem?.(split) ??
    skipProblem(evaluation) ??
    PARAM_NAMES.flatMap((name) => {
      const taker = models.find((each) => name in MODELS[each].params);
      return (search?.space[name] ?? []).map((value) => problemWith(name, value, taker));
    }).find(Boolean);
  if (problem) throw new InputError(problem);
  return experiment;
}

/** The model's defaults are written out, so that the file means the same after a release changes one. */
export function writeExperimentFile(experiment: Experiment): string {
  const model = experiment.search?.space.model ? experiment.model : resolveSettings(experiment.model);
  const evaluation = { ...experiment.evaluation, k: listLengths(experiment.evaluation), otherK: undefined };
  const file = { format: EXPERIMENT_FORMAT.name, version: EXPERIMENT_FORMAT.version, ...experiment, model, evaluation };
  return `${JSON.stringify(file, null, 2)}\n`;
}

export function readExperimentFile(text: string): Experiment {
  return parseExperiment(readJsonFile(text, EXPERIMENT_FORMAT));
}
