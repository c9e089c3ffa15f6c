import * as z from 'zod/mini';
import { type Experiment, parseExperiment } from '../experiment/experiment.ts';
import { readLink } from '../experiment/link.ts';
import { BASELINE_NAMES } from '../metrics/baselines.ts';
import { MEASURE_NAMES } from '../metrics/registry.ts';
import { MODEL_NAMES } from '../models/settings.ts';
import type { ComparePlan } from '../run/compare/plan.ts';

/* What the stored records of sweeps and comparisons must hold. They may come from a project file, so nothing else vouches for them. */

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

const interval = z.nullable(z.tuple([z.number(), z.number()]));
const group = z.looseObject({ score, interval });
const shownItems = z.array(z.looseObject({ id: z.string(), title: z.string() }));
const tested = {
  test: scores,
  estimate: z.optional(estimate),
  byActivity: z.looseObject({ light: group, heavy: group }),
  lists: z.array(shownItems),
};
const modelTest = { ...tested, params, seconds: z.number(), notes: warnings };
const model = z.enum(MODEL_NAMES);
const comparedModel = z.looseObject({
  ...modelTest,
  model,
  validation: scores,
  againstBaseline: z.nullable(z.looseObject({ difference: z.number(), interval })),
});
const compareResult = z.looseObject({
  measure,
  plan: acceptedBy(({ split, protocol }: ComparePlan) => parseExperiment({ split }) && protocol.evaluation.k),
  data: z.looseObject({ feedback: z.string(), ratings: z.number() }),
  models: z.array(comparedModel),
  best: comparedModel,
  bestBaseline: model,
  leftOut: z.array(z.looseObject({ model, cause: z.string() })),
  verdict: z.string(),
  counts: z.looseObject({}),
  activity: z.looseObject({}),
  people: z.array(z.looseObject({ id: z.string(), history: shownItems })),
  seconds: z.looseObject({ tune: z.number(), test: z.number() }),
  warnings,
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
  comparison: z.looseObject({
    query: z.string(),
    running: z.boolean(),
    standings: z.array(
      z.looseObject({ model, state: z.string(), trials: z.number(), score, params: z.optional(params) }),
    ),
    result: z.optional(compareResult),
  }),
  'model-test': z.looseObject(modelTest),
  'compared-file': z.looseObject({
    id: z.string(),
    name: z.string(),
    blob: z.instanceof(Blob),
    scored: z.optional(z.looseObject({ ...tested, problems: z.array(z.looseObject({ count: z.number() })) })),
  }),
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
