import type { Job } from '../../core/job.ts';
import { describeError, firstErrorOf, hasPassed } from '../code/report.ts';
import type { ExerciseOf, Lesson, RunSpec } from '../format/lesson.ts';
import type { CheckResult } from './check.ts';
import { fillIn, type LessonSession, seededRun } from './session.ts';

type CodeExercise = ExerciseOf<'code'>;

/** The exercises whose worked code this one may call, with those that they call, in the lesson's order. */
export function usedBy({ exercises }: Lesson, exercise: CodeExercise): CodeExercise[] {
  const wanted = new Set(exercise.uses);
  const used: CodeExercise[] = [];
  for (const other of exercises.toReversed()) {
    if (other.type !== 'code' || !wanted.has(other.id)) continue;
    used.unshift(other);
    for (const id of other.uses) wanted.add(id);
  }
  return used;
}

/** The run that the exercise's checks draw on, before any student's seed. */
export const runOf = ({ runs, version, experiment }: Lesson, { run }: CodeExercise): RunSpec =>
  runs.get(run ?? '') ?? { version, experiment, ratings: [] };

/** Text that may be the student's own stays text in Markdown. */
const escaped = (text: string): string => text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&$~|@:#]|(?<=www)\./gi, '\\$&');

export async function checkCode(
  session: LessonSession,
  exercise: CodeExercise,
  answer: string,
  job: Job,
): Promise<CheckResult> {
  const { lesson, seed, measure } = session;
  const scripts = [...usedBy(lesson, exercise).flatMap(({ given, worked }) => [given, worked]), exercise.given];
  const task = { exercise, given: [...new Set(scripts.filter((script) => script !== undefined))], answer, seed };
  const { figures: _, ...code } = await measure(
    'code',
    { ...seededRun(runOf(lesson, exercise), seed), code: task },
    job,
  );
  if (hasPassed(code)) return { correct: true, reasons: [], code };
  const wrong = (...reasons: string[]): CheckResult => ({ correct: false, reasons, code });
  const error = firstErrorOf(code);
  const failed = code.checks.findIndex(({ passed }) => !passed);
  if (code.mistake !== undefined) return wrong(await fillIn(session, exercise.wrong[code.mistake].reason, job));
  if (error && (error.limit || !code.checks[failed]?.difference)) return wrong(escaped(describeError(error)));
  const { title, difference = '', actual } = code.checks[failed];
  if (actual === 'undefined') return wrong(`\`${exercise.function}\` gives nothing back. End it with a \`return\`.`);
  const { reason } = exercise.checks[failed];
  return wrong(
    escaped(`The check “${title}” fails. ${difference}`),
    ...(reason ? [await fillIn(session, reason, job)] : []),
  );
}
