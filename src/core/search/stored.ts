import * as z from 'zod/mini';
import { type Experiment, parseExperiment } from '../experiment/experiment.ts';
import { readLink } from '../experiment/link.ts';
import { BASELINE_NAMES } from '../metrics/baselines.ts';
import { MEASURE_NAMES } from '../metrics/registry.ts';

/* What a sweep's stored records must hold. They may come from a project file, so nothing else vouches for them. */

const acceptedBy = (read: (value: never) => unknown) =>
  z.custom((value) => {
    try {
      return value !== undefined && read(value as never) !== undefined;
    } catch {
      return false;
    }
  });

const measure = z.enum(MEASURE_NAMES);
/** A measure that came after the record was written has no score. */
const score = z._default(z.nullable(z.number()), null);
const warnings = z.array(z.string());
const params = acceptedBy((model) => parseExperiment({ model }));
const scores = z.looseObject({
  ...Object.fromEntries(MEASURE_NAMES.map((name) => [name, score])),
  cold: z.number(),
  intervals: z.partialRecord(measure, z.tuple([z.number(), z.number()])),
});
const baselines = z.partialRecord(z.enum(BASELINE_NAMES), scores);
const estimate = z.looseObject({ value: z.number(), influence: z.array(z.number()), groups: z.number() });

const trial = z.looseObject({
  params,
  validation: scores,
  training: z.optional(scores),
  folds: z.optional(z.array(scores)),
  estimates: z.optional(z.partialRecord(measure, estimate)),
  seconds: z.optional(z.number()),
  error: z.optional(z.string()),
});

const SCHEMAS = {
  trial,
  context: z.looseObject({
    measure,
    data: z.looseObject({ feedback: z.string(), scale: z.looseObject({ min: z.number(), max: z.number() }) }),
    spread: z.number(),
    baselines,
    warnings,
  }),
  test: z.looseObject({ params, test: scores, baselines, warnings }),
  looks: z.int().check(z.gte(0)),
  last: z.looseObject({ link: acceptedBy(readLink), running: z.boolean() }),
  imported: z.looseObject({
    name: z.string(),
    experiment: acceptedBy((experiment: Experiment) => parseExperiment(experiment) && experiment.evaluation.k),
    measure,
    trials: z.array(trial),
    test: z.optional(scores),
    baselines: z.optional(z.partial(z.looseObject({ validation: baselines, test: baselines }))),
  }),
};

export type SweepRecordName = keyof typeof SCHEMAS;

/** The check of a record's value, and that value with a null for each score that it lacks. */
export const sweepRecord = <T>(name: SweepRecordName): { isValid(value: unknown): boolean; complete(value: T): T } => ({
  isValid: (value) => SCHEMAS[name].safeParse(value).success,
  complete: (value) => SCHEMAS[name].parse(value) as T,
});
