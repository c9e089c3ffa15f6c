import * as z from 'zod/mini';
import { InputError, isInputError, messageOf, unlessRefused } from '../../core/errors.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { listOf } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import { optionName } from '../../core/models/parameters.ts';
import type { CodeReport } from '../code/report.ts';
import { type ControlValues, controlValue } from '../format/controls.ts';
import { figuresIn, parseExpression } from '../format/expression.ts';
import { splitFigure } from '../format/figures.ts';
import { formulasIn } from '../format/formulas.ts';
import { EXAMPLE_RUN, type Exercise, type ExerciseOf, type Lesson } from '../format/lesson.ts';
import { LIMITS } from '../format/limits.ts';
import { controlValuesSchema } from '../format/schema.ts';
import { seeded } from '../format/settings.ts';
import { checkCode, runOf } from './check-code.ts';
import { calculate, fillIn, holds, type LessonSession, labRun, within } from './session.ts';
import { readingsOf, readNumber } from './typed-number.ts';

export const LONGEST_ANSWER = 5000;

/** Text as typed (a number or code too), an option's id, the text of each gap, or a lab's changed controls.
 * An integer is an option's position, as version 1 stored it: see `class/version-1.ts`. */
export const answerSchema = z.union([
  z.string().check(z.maxLength(LIMITS.codeCharacters)),
  z.int(),
  z.array(z.string().check(z.maxLength(LONGEST_ANSWER))).check(z.maxLength(20)),
  controlValuesSchema,
]);
export type Answer = z.infer<typeof answerSchema>;

export interface CheckResult {
  /** Null for free text, which nothing checks. */
  correct: boolean | null;
  /** Markdown, with its figures written in. A wrong answer always has one. */
  reasons: string[];
  /** For gaps: which of them are right. */
  gaps?: boolean[];
  /** For code: what it logged, and how each check went. */
  code?: CodeReport;
}

export const isControlValues = (answer: Answer | undefined): answer is ControlValues =>
  typeof answer === 'object' && !Array.isArray(answer);

const OPTION_GONE = 'The chosen option is no longer in the lesson.';

export const chosenOption = (
  exercise: Exercise,
  answer: Answer | undefined,
): ExerciseOf<'choice'>['options'][number] | undefined =>
  'options' in exercise ? exercise.options.find(({ id }) => id === answer) : undefined;

const wrong = (...reasons: string[]): CheckResult => ({ correct: false, reasons });
const MISFIT = wrong('That answer does not fit this kind of exercise.');

/** The one check, for the student's page and for the gradebook alike. */
export async function checkAnswer(
  session: LessonSession,
  exercise: Exercise,
  answer: Answer,
  job: Job = {},
): Promise<CheckResult> {
  switch (exercise.type) {
    case 'text':
      return { correct: null, reasons: [] };
    case 'number':
      return typeof answer === 'string' ? checkNumber(session, exercise, answer, job) : MISFIT;
    case 'gaps':
      return Array.isArray(answer) ? checkGaps(session, exercise, answer, job) : MISFIT;
    case 'goal':
      return isControlValues(answer) ? checkGoal(session, exercise, answer, job) : MISFIT;
    case 'code':
      return typeof answer === 'string' ? checkCode(session, exercise, answer, job) : MISFIT;
    default: {
      const option = chosenOption(exercise, answer);
      if (!option) return wrong(`${OPTION_GONE} Choose again.`);
      const correct = await holds(session, option.correct, job);
      const reason = option.reason ?? (correct ? undefined : 'That is not what the lab shows. Look at it again.');
      return { correct, reasons: reason ? [await fillIn(session, reason, job)] : [] };
    }
  }
}

async function checkNumber(
  session: LessonSession,
  exercise: ExerciseOf<'number'>,
  typed: string,
  job: Job,
): Promise<CheckResult> {
  const readings = session.literal ? [readNumber(typed)] : readingsOf(typed);
  if (readings.every(Number.isNaN)) return wrong('That is not a number. Type digits only, like 0.95.');
  const expected = await calculate(session, exercise.answer, job);
  if (!Number.isFinite(expected)) {
    throw new InputError(`The answer to "${exercise.id}" has no value on this data. Its formula needs mending.`);
  }
  // The allowance keeps 0.1 + 0.2 within a tolerance of 0 of 0.3.
  const isNear = (value: number): boolean => readings.some((one) => Math.abs(one - value) <= exercise.tolerance + 1e-9);
  if (isNear(expected)) return { correct: true, reasons: [] };
  for (const { near, reason } of exercise.wrong) {
    if (isNear(await calculate(session, near, job))) return wrong(await fillIn(session, reason, job));
  }
  const ratio = (value: number): number => Math.abs(Math.log(Math.abs(value / expected)));
  const [given] = readings.toSorted((a, b) => ratio(a) - ratio(b));
  const close = Math.abs(given - expected) <= 5 * exercise.tolerance;
  const side = given > expected ? 'high' : 'low';
  const subject = given === Number(typed) ? 'That' : `Read as ${Number(given.toPrecision(10))}, that`;
  return wrong(close ? `Close, but a little too ${side}. Keep more digits as you work.` : `${subject} is too ${side}.`);
}

/** Code is matched without its spaces and kind of quote; words without their case, and numbers by their value. */
const normalise = (text: string, code: boolean): string =>
  code ? text.replace(/\s/g, '').replace(/['‘’“”]/g, '"') : text.trim().replace(/\s+/g, ' ').toLowerCase();

async function checkGaps(
  session: LessonSession,
  { id, gaps, code }: ExerciseOf<'gaps'>,
  typed: string[],
  job: Job,
): Promise<CheckResult> {
  const reasons: string[] = [];
  const right: boolean[] = [];
  const empty: string[] = [];
  for (const [at, gap] of gaps.entries()) {
    const given = normalise(typed[at] ?? '', code);
    const numbers = code || session.literal ? [] : readingsOf(given);
    const matches = (text: string): boolean =>
      normalise(text, code) === given || (/^-?[\d.]+ ?%?$/.test(text) && numbers.includes(readNumber(text)));
    const former = session.lesson.formerGaps.get(id)?.[at];
    right.push((session.literal && former ? former : [...gap.accept, ...(former ?? [])]).some(matches));
    if (!given) empty.push(String(at + 1));
    if (right[at] || !given) continue;
    const reason = gap.wrong.find(({ is }) => matches(is))?.reason ?? gap.reason ?? 'That does not fit here.';
    reasons.push(`Gap ${at + 1}: ${await fillIn(session, reason, job)}`);
  }
  if (empty.length > 0) reasons.push(`Still empty: ${empty.length > 1 ? 'gaps' : 'gap'} ${listOf(empty)}.`);
  return { correct: reasons.length === 0, reasons, gaps: right };
}

async function checkGoal(
  outer: LessonSession,
  goal: ExerciseOf<'goal'>,
  values: ControlValues,
  job: Job,
): Promise<CheckResult> {
  const reasons: string[] = [];
  try {
    const session = within(outer, goal, values);
    for (const requirement of goal.require) {
      if (!(await holds(session, requirement.holds, job))) reasons.push(await fillIn(session, requirement.reason, job));
    }
  } catch (error) {
    if (!isInputError(error)) throw error;
    return wrong(messageOf(error));
  }
  return { correct: reasons.length === 0, reasons };
}

/** The experiments that an answer's check rests on, with the student's seed, ready for `latent-lab run`. */
export function experimentsBehind(outer: LessonSession, exercise: Exercise, answer: Answer): Map<string, Experiment> {
  // Settings that the lab has since stopped offering make no experiment.
  const { lesson, seed } =
    unlessRefused(() => within(outer, exercise, isControlValues(answer) ? answer : undefined)) ?? outer;
  const names = formulasIn(exercise)
    .filter(({ path }) => ['answer', 'holds', 'correct'].includes(String(path.at(-1))))
    .flatMap(({ formula }) => figuresIn(parseExpression(formula)).map((figure) => splitFigure(figure)[0]));
  const used = [...lesson.runs].filter(([name]) => name !== EXAMPLE_RUN && names.includes(name));
  if (exercise.type === 'code') used.push([exercise.run ?? 'lab', runOf(lesson, exercise)]);
  // An experiment file cannot hold a loop, and without it would give other figures.
  return new Map(
    used.filter(([, run]) => !run.experiment.loop).map(([name, run]) => [name, seeded(run.experiment, seed)]),
  );
}

/** An answer in plain words. An option's text may still hold slots. */
export function describeAnswer(lesson: Lesson, exercise: Exercise, answer: Answer): string {
  if ('options' in exercise) return chosenOption(exercise, answer)?.text ?? OPTION_GONE;
  if (Array.isArray(answer)) return answer.join(' · ');
  if (typeof answer !== 'object') return String(answer);
  const lab = exercise.type === 'goal' ? lesson.labs.get(exercise.lab) : undefined;
  const run = lab && unlessRefused(() => labRun(lab, answer));
  const shown = run
    ? lab.controls.map((name) => [name, controlValue(run.experiment, name)] as const)
    : Object.entries(answer);
  return listOf(
    shown.filter(([, value]) => value !== undefined).map(([name, value]) => `${optionName(name)} ${value}`),
  );
}
