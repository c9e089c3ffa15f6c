import * as z from 'zod/mini';
import { answerSchema } from '../engine/check.ts';
import { controlValuesSchema } from '../format/schema.ts';

/* The records that Learn keeps in the browser and in a project file. */

const count = z.int().check(z.gte(0));
const stars = z.nullable(z.number());

/** A student's work on one exercise. */
export const attemptSchema = z.object({
  /** Absent until they first answer. */
  answer: z.optional(answerSchema),
  /** As last checked. Null for what is not checked. */
  correct: z.nullable(z.boolean()),
  tries: count,
  hints: count,
  /** Whether they opened the worked solution before getting it right. */
  sawSolution: z.boolean(),
});

const WORK = {
  answer: attemptSchema,
  lab: controlValuesSchema,
  matrix: z.array(z.array(stars).check(z.length(4))).check(z.length(5)),
  ratings: z.array(z.object({ item: z.string(), value: stars })),
};

/** `text` is as typed, mistakes and all. */
const ownLessonSchema = z.object({ title: z.string(), text: z.string() });
const keptClassSchema = z.object({ title: z.string(), link: z.string() });

export type Attempt = z.infer<typeof attemptSchema>;
export type WorkKind = keyof typeof WORK;
export type OwnLesson = z.infer<typeof ownLessonSchema>;
export type KeptClass = z.infer<typeof keptClassSchema>;

const SCHEMAS = new Map<string, z.ZodMiniType>([
  ['name', z.string()],
  ['own', ownLessonSchema],
  ['class', keptClassSchema],
  ...Object.entries(WORK),
]);

/** Keys are `name`, `own/KEY`, `class/KEY` and `work/COURSE/LESSON/KIND/ID`. */
export function isSound(key: string, value: unknown): boolean {
  const [first, , , kind] = key.split('/');
  return SCHEMAS.get(first === 'work' ? kind : first)?.safeParse(value).success ?? false;
}
