import * as z from 'zod/mini';
import { InputError } from '../../core/errors.ts';
import { writeExperimentFile } from '../../core/experiment/experiment.ts';
import { parseWith } from '../../core/experiment/validate.ts';
import { type FileFormat, readJsonFile } from '../../core/files/format.ts';
import { formatBytes } from '../../core/format.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import { MAX_ENTRY_BYTES } from '../challenge/challenge.ts';
import { type CheckResult, checkAnswer, describeAnswer, experimentsBehind } from '../engine/check.ts';
import { fillIn, type LessonSession } from '../engine/session.ts';
import { type Exercise, isGraded, type Lesson } from '../format/lesson.ts';
import { LIMITS } from '../format/limits.ts';
import { IDENTIFIERS, LONGEST_NAME, LONGEST_TITLE } from './course.ts';
import { type Attempt, attemptSchema } from './records.ts';
import { textOf } from './text-file.ts';

export const HAND_IN_FORMAT: FileFormat = { name: 'latent-lab/hand-in', version: 2 };
const MAX_BYTES = 20_000_000 + MAX_ENTRY_BYTES;

export const NO_ATTEMPT: Attempt = { correct: null, tries: 0, hints: 0, sawSolution: false };

const text = (longest: number) => z.string().check(z.trim(), z.minLength(1), z.maxLength(longest));

const handInSchema = z.object({
  student: text(LONGEST_NAME),
  /** The student id or e-mail address, if the class asks for one. */
  identifier: z.optional(z.object({ kind: z.enum(IDENTIFIERS), value: text(LONGEST_TITLE) })),
  class: text(LONGEST_TITLE),
  /** Version 1 has none. */
  classId: z.optional(text(LONGEST_NAME)),
  assignment: z.boolean(),
  seed: z.number(),
  savedAt: z.iso.datetime(),
  score: z.object({ earned: z.number(), possible: z.number() }),
  lessons: z
    .array(
      z.object({
        answers: z.array(z.extend(attemptSchema, { exercise: z.string() })).check(z.maxLength(LIMITS.exercises)),
        /** The whole lesson, so that it can be checked after the built-in one has changed. */
        text: z.string(),
      }),
    )
    .check(z.maxLength(LIMITS.lessonsInClass)),
  /** Present if the class has a challenge. `csv` holds the lists or predictions, if any were made. */
  challenge: z.optional(z.object({ id: text(LONGEST_NAME), title: text(LONGEST_TITLE), csv: z.optional(z.string()) })),
});

export type HandIn = z.infer<typeof handInSchema>;

export interface Mark {
  exercise: Exercise;
  attempt: Attempt;
  /** From checking the answer now; absent if there is no answer. */
  result?: CheckResult;
  /** The answer in words, with an option's figures written in. */
  words?: string;
}

export interface MarkedLesson {
  session: LessonSession;
  marks: Mark[];
}

const pointsOf = (exercise: Exercise): number => (isGraded(exercise) ? exercise.points : 0);

const possibleIn = (lesson: Lesson): number => lesson.exercises.reduce((sum, one) => sum + pointsOf(one), 0);

export function scoreOf(lessons: readonly MarkedLesson[]): HandIn['score'] {
  const right = lessons.flatMap(({ marks }) => marks.filter(({ result }) => result?.correct));
  return {
    earned: right.reduce((sum, { exercise }) => sum + pointsOf(exercise), 0),
    possible: lessons.reduce((sum, { session }) => sum + possibleIn(session.lesson), 0),
  };
}

/** Checks every answer afresh. What an attempt says of its own correctness is ignored. */
export async function markLesson(
  session: LessonSession,
  attemptAt: (exerciseId: string) => Attempt | undefined,
  job: Job = {},
): Promise<MarkedLesson> {
  const marks: Mark[] = [];
  for (const exercise of session.lesson.exercises) {
    await checkpoint(job);
    const attempt = attemptAt(exercise.id) ?? NO_ATTEMPT;
    const { answer } = attempt;
    if (answer === undefined) {
      marks.push({ exercise, attempt });
      continue;
    }
    const result = await checkAnswer(session, exercise, answer, job);
    const written = describeAnswer(session.lesson, exercise, answer);
    marks.push({
      exercise,
      attempt,
      result,
      words: 'options' in exercise ? await fillIn(session, written, job) : written,
    });
  }
  return { session, marks };
}

function answerEntry(session: LessonSession, { exercise, attempt, result }: Mark): object[] {
  if (attempt.answer === undefined) return [];
  const behind = [...experimentsBehind(session, exercise, attempt.answer)];
  const experiments = Object.fromEntries(behind.map(([name, one]) => [name, JSON.parse(writeExperimentFile(one))]));
  return [{ exercise: exercise.id, ...attempt, correct: result?.correct ?? null, experiments }];
}

export function writeHandIn(
  who: Pick<HandIn, 'student' | 'identifier' | 'class' | 'classId' | 'assignment' | 'seed' | 'savedAt'>,
  marked: readonly MarkedLesson[],
  challenge?: HandIn['challenge'],
): string {
  const lessons = marked.map(({ session, marks }) => ({
    answers: marks.flatMap((mark) => answerEntry(session, mark)),
    text: session.lesson.text,
  }));
  const file = {
    format: HAND_IN_FORMAT.name,
    version: HAND_IN_FORMAT.version,
    ...who,
    score: scoreOf(marked),
    lessons,
    challenge,
  };
  return `${JSON.stringify(file, null, 2)}\n`;
}

export async function readHandIn(blob: Blob): Promise<HandIn> {
  if (blob.size > MAX_BYTES)
    throw new InputError(`This is not a hand-in: it is larger than ${formatBytes(MAX_BYTES)}.`);
  return parseWith(handInSchema, readJsonFile(await textOf(blob), HAND_IN_FORMAT), 'this hand-in');
}
