import * as z from 'zod/mini';
import { type Experiment, parseExperiment } from '../core/experiment/experiment.ts';
import { parseWith } from '../core/experiment/validate.ts';
import { readJsonFile } from '../core/files/format.ts';
import { MEASURE_NAMES } from '../core/metrics/registry.ts';
import { type ModelSettings, resolveSettings } from '../core/models/settings.ts';
import { RESULT_FORMAT } from './result-format.ts';

const measured = z.optional(z.nullable(z.number()));
/** Rows of (group of users, sum, count). */
const groups = z.optional(z.array(z.tuple([z.int().check(z.gte(0)), z.number(), z.number()])));
const byMeasure = <Suffix extends string, T>(suffix: Suffix, schema: T) =>
  Object.fromEntries(MEASURE_NAMES.map((name) => [name + suffix, schema])) as Record<
    `${(typeof MEASURE_NAMES)[number]}${Suffix}`,
    T
  >;

const scoresSchema = z.object({
  cold: z.number(),
  popularity: measured,
  ...byMeasure('', measured),
  ...byMeasure('_groups', groups),
});

const settingsSchema = z.object({
  rank: z.number(),
  lambda: z.number(),
  iterations: z.number(),
  alpha: z.optional(z.number()),
});

/** One entry for a part, or one for each fold. */
const baselinesSchema = z.optional(z.array(z.record(z.string(), scoresSchema)));

const summarySchema = z.object({
  spark: z.string(),
  experiment: z.unknown(),
  /** Absent in the first release's jobs, which merged repeats before a split and listed validation items in the test. */
  rules: z.optional(z.number()),
  hasTimes: z.optional(z.boolean()),
  dates: z.optional(
    z.partialRecord(z.enum(['train', 'validation', 'test']), z.object({ first: z.number(), last: z.number() })),
  ),
  measure: z.enum(MEASURE_NAMES),
  feedback: z.enum(['explicit', 'implicit']),
  itemKind: z.catch(z.enum(['film', 'book', 'artist', 'song', 'joke', 'product', 'item']), 'item'),
  scale: z.tuple([z.number(), z.number()]),
  /** The number of rows in `itemFactors`, by which a lost file is noticed. */
  items: z.number(),
  counts: z.object({ train: z.number(), validation: z.number(), test: z.number() }),
  settings: settingsSchema,
  trials: z.optional(
    z.array(z.object({ settings: settingsSchema, rounds: z.array(scoresSchema), seconds: z.optional(z.number()) })),
  ),
  validation: z.optional(scoresSchema),
  test: z.optional(scoresSchema),
  baselines: z.optional(z.object({ validation: baselinesSchema, test: baselinesSchema })),
  seconds: z.optional(z.object({ read: z.number(), search: z.number(), fit: z.number(), score: z.number() })),
});

export type SparkScores = z.infer<typeof scoresSchema>;
/** What a job writes to `summary/`. */
export type Summary = Omit<z.infer<typeof summarySchema>, 'experiment'> & { experiment: Experiment };

export function readSummary(text: string): Summary {
  const summary = parseWith(summarySchema, readJsonFile(text, RESULT_FORMAT), 'the summary of this Spark result');
  return { ...summary, experiment: parseExperiment(summary.experiment) };
}

/** The experiment's model, with a trial's numbers in the place of its own. */
export function paramsIn({ experiment }: Summary, settings: Summary['settings']): ModelSettings {
  const model = experiment.search?.space.model?.[0] ?? experiment.model.model;
  return resolveSettings({ ...experiment.model, model, ...settings });
}
