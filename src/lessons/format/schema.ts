import * as z from 'zod/mini';
import { MEASURE_NAMES } from '../../core/metrics/registry.ts';
import { MODEL_NAMES } from '../../core/models/settings.ts';
import { contentId } from '../ids.ts';
import { ATTACHMENT_ID, ATTACHMENT_NAME } from './attachments.ts';
import { CONTROL_NAMES } from './controls.ts';
import { LIMITS } from './limits.ts';

const VIEW_NAMES = [
  'data',
  'scores',
  'test',
  'errors',
  'curve',
  'sweep',
  'peek',
  'list',
  'newcomer',
  'matrix',
  'loop',
  'abTest',
] as const;
export type ViewName = (typeof VIEW_NAMES)[number];

const matching = (pattern: RegExp, form: string) => z.string().check(z.refine((text) => pattern.test(text), form));
const slug = matching(/^[a-z\d][a-z\d-]{0,49}$/, 'must be small letters, digits and hyphens, like my-first');
/** Formulas use these names, where a hyphen would be a minus. */
const runName = matching(/^[A-Za-z][A-Za-z\d]{0,39}$/, 'must be letters and digits, like bigRank');

const words = (longest: number) => z.string().check(z.minLength(1), z.maxLength(longest));
const line = words(200);
const prose = words(5000);
const formula = z.union([z.string(), z.number(), z.boolean()]);
const list = <T extends z.ZodMiniType>(entry: T, least: number, most: number) =>
  z.array(entry).check(z.minLength(least), z.maxLength(most));
const optionalList = <T extends z.ZodMiniType>(entry: T, most: number) => z._default(list(entry, 0, most), []);

/** Checked later, by the experiment's own schema, once laid over the lesson's. */
const experiment = z._default(z.record(z.string(), z.unknown()), {});

export const controlValuesSchema = z.partialRecord(
  z.enum(CONTROL_NAMES),
  z.union([z.number(), z.string().check(z.maxLength(60)), z.boolean()]),
);

export const stampSchema = z.object({ format: z.string(), version: z.number() });

export const headerSchema = z.strictObject({
  ...stampSchema.shape,
  id: slug,
  title: line,
  summary: z.optional(words(400)),
  minutes: z.optional(z.int().check(z.gte(1), z.lte(600))),
  assignment: z._default(z.boolean(), false),
  files: z._default(
    z.record(
      matching(ATTACHMENT_NAME, 'must be letters, digits, dots and hyphens'),
      matching(ATTACHMENT_ID, 'must be the id that the editor gave the file'),
    ),
    {},
  ),
  experiment,
});

export const runsSchema = z.record(runName, experiment);

export const labSchema = z.strictObject({
  id: runName,
  title: line,
  experiment,
  controls: optionalList(z.enum(CONTROL_NAMES), 12),
  locked: optionalList(z.enum(CONTROL_NAMES), 12),
  models: optionalList(z.enum(MODEL_NAMES), 13),
  show: z._default(list(z.enum(VIEW_NAMES), 0, 4), ['scores']),
  compare: optionalList(z.strictObject({ run: runName, label: line }), 10),
  ratings: optionalList(z.strictObject({ item: line, value: z._default(z.nullable(z.number()), null) }), 30),
});

export const claimsSchema = list(z.strictObject({ says: prose, holds: formula }), 1, 12);

const asked = { id: slug, prompt: prose };
const checked = {
  ...asked,
  points: z._default(z.number().check(z.gte(0), z.lte(100)), 1),
  hints: optionalList(prose, 6),
  solution: z.optional(prose),
};
const option = z.strictObject({
  id: z.optional(slug),
  text: prose,
  correct: z._default(formula, false),
  reason: z.optional(prose),
});
/** An answer names its option by id. One without an id is known by its text, and by its turn among equal texts. */
const options = z.pipe(
  list(option, 2, 8),
  z.transform((written: z.infer<typeof option>[]) =>
    written.map((one, at) => {
      const twins = written.slice(0, at).filter(({ text }) => text === one.text).length;
      return { ...one, id: one.id ?? contentId(twins > 0 ? `${one.text}\n${twins}` : one.text) };
    }),
  ),
);

const script = words(LIMITS.codeCharacters);
const identifier = matching(/^[A-Za-z]\w{0,39}$/, 'must be a name in JavaScript, like solveUser');
const tolerance = z.number().check(z.gte(0));
/** Text is a JavaScript expression. Anything else is the value itself. */
const expression = z.unknown();
const codeCheck = z.strictObject({
  title: line,
  /** The arguments, by name and in order. */
  input: z._default(z.record(identifier, expression), {}),
  expect: z.optional(expression),
  tolerance: z.optional(tolerance),
  reason: z.optional(prose),
  chart: z.optional(z.strictObject({ x: line, y: line })),
});

export const EXERCISE_SCHEMAS = {
  prediction: z.strictObject({ type: z.literal('prediction'), ...asked, options, solution: z.optional(prose) }),
  choice: z.strictObject({ type: z.literal('choice'), ...checked, options }),
  number: z.strictObject({
    type: z.literal('number'),
    ...checked,
    answer: formula,
    tolerance: z._default(tolerance, 0),
    unit: z.optional(line),
    wrong: optionalList(z.strictObject({ near: formula, reason: prose }), 8),
  }),
  gaps: z.strictObject({
    type: z.literal('gaps'),
    ...checked,
    text: prose,
    code: z._default(z.boolean(), false),
    gaps: list(
      z.strictObject({
        accept: list(line, 1, 12),
        reason: z.optional(prose),
        wrong: optionalList(z.strictObject({ is: line, reason: prose }), 8),
      }),
      1,
      20,
    ),
  }),
  goal: z.strictObject({
    type: z.literal('goal'),
    ...checked,
    lab: runName,
    require: list(z.strictObject({ holds: formula, reason: prose }), 1, 8),
    example: z.optional(controlValuesSchema),
    leaderboard: z.optional(z.enum(MEASURE_NAMES)),
  }),
  code: z.strictObject({
    type: z.literal('code'),
    ...checked,
    function: identifier,
    starter: script,
    worked: script,
    given: z.optional(script),
    uses: optionalList(slug, 12),
    run: z.optional(runName),
    setup: z.optional(script),
    tolerance: z._default(tolerance, 1e-6),
    checks: list(codeCheck, 1, 12),
    wrong: optionalList(z.strictObject({ code: script, reason: prose }), 8),
  }),
  text: z.strictObject({ type: z.literal('text'), ...asked }),
};

export const exerciseTypeSchema = z.object({
  type: z.enum(Object.keys(EXERCISE_SCHEMAS) as (keyof typeof EXERCISE_SCHEMAS)[]),
});
