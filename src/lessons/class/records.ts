import * as z from 'zod/mini';
import { challengeSchema } from '../challenge/challenge.ts';
import { answerSchema } from '../engine/check.ts';
import { controlValuesSchema } from '../format/schema.ts';
import { IDENTIFIERS } from './course.ts';

/* The records that Learn keeps in the browser and in a project file. docs/formats.md lists their keys. */

const count = z.int().check(z.gte(0));
const stars = z.nullable(z.number());

/** A student's work on one exercise. */
export const attemptSchema = z.object({
  /** What stands on the page, checked or not. */
  answer: z.optional(answerSchema),
  /** Whether the answer has changed since Check was last pressed. */
  unchecked: z.optional(z.boolean()),
  /** Null for what is not checked. */
  correct: z.nullable(z.boolean()),
  tries: count,
  hints: count,
  /** Whether they opened the worked solution before getting it right. */
  sawSolution: z.boolean(),
});

/** A student's lists or predictions. `source` names the file or the model, and `note` is what checking them found. */
const entrySchema = z.object({ source: z.string(), note: z.string(), faultless: z.boolean(), csv: z.instanceof(Blob) });

const WORK = {
  entry: entrySchema,
  answer: attemptSchema,
  lab: controlValuesSchema,
  matrix: z.array(z.array(stars).check(z.length(4))).check(z.length(5)),
  ratings: z.array(z.object({ item: z.string(), value: stars })),
};

/** `text` is as typed, mistakes and all. */
const ownLessonSchema = z.object({ title: z.string(), text: z.string() });
/** One edition of a class. The first release stored no time. */
const keptClassSchema = z.object({ title: z.string(), link: z.string(), openedAt: z.optional(z.number()) });
const studentSchema = z.object({ name: z.string(), identifier: z.optional(z.string()) });
/** Who is working in a class, if anyone, and who has done so before in this browser. */
const rosterSchema = z.object({ present: z.optional(studentSchema), earlier: z.array(studentSchema) });

/** A dataset or a picture. Its key holds its id. */
const attachmentSchema = z.object({ name: z.string(), blob: z.instanceof(Blob) });

/** What only the teacher has of a challenge. `test` is a dataset file. */
const challengeKeySchema = z.object({ challenge: challengeSchema, test: z.instanceof(Blob) });

/** The teacher's form. `lessons` holds the ids of built-in lessons, and the record keys of the teacher's own. */
const classFormSchema = z.object({
  title: z.string(),
  assignment: z.boolean(),
  asks: z.optional(z.enum(IDENTIFIERS)),
  lessons: z.array(z.string()),
  challenge: z.optional(z.string()),
  /** The id of the class that this is a new edition of. */
  updates: z.optional(z.string()),
  /** Where the teacher has put the class file, from the lab's own folder. */
  hostedAt: z.optional(z.string()),
});

export type Attempt = z.infer<typeof attemptSchema>;
export type WorkKind = keyof typeof WORK;
export type OwnLesson = z.infer<typeof ownLessonSchema>;
export type KeptClass = z.infer<typeof keptClassSchema>;
export type Attachment = z.infer<typeof attachmentSchema>;
export type ChallengeEntry = z.infer<typeof entrySchema>;
export type ChallengeKey = z.infer<typeof challengeKeySchema>;
export type Student = z.infer<typeof studentSchema>;
export type Roster = z.infer<typeof rosterSchema>;
export type ClassForm = z.infer<typeof classFormSchema>;

/** Every record, by key. */
export type Records = ReadonlyMap<string, unknown>;

const SCHEMAS = new Map<string, z.ZodMiniType>([
  ['name', z.string()],
  ['own', ownLessonSchema],
  ['class', keptClassSchema],
  ['student', rosterSchema],
  ['form', classFormSchema],
  ['file', attachmentSchema],
  ['challenge', challengeKeySchema],
  ['migrated', z.literal(true)],
  ...Object.entries(WORK),
]);

/** A key's first part names its type, but for `work/COURSE/LESSON/KIND/ID`. */
export function isValidRecord(value: unknown, key: string): boolean {
  const [first, , , kind] = key.split('/');
  return SCHEMAS.get(first === 'work' ? kind : first)?.safeParse(value).success ?? false;
}

export const recordsUnder = <T>(records: Records | null, prefix: string): [name: string, value: T][] =>
  [...(records ?? [])]
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, value]) => [key.slice(prefix.length), value as T]);
