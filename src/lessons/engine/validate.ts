import { isInputError, messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { describeError } from '../code/report.ts';
import { formulasIn } from '../format/formulas.ts';
import type { Block, Exercise, ExerciseOf, Mistake } from '../format/lesson.ts';
import { slotsIn } from '../format/template.ts';
import { type Answer, checkAnswer } from './check.ts';
import { calculate, holds, type LessonSession, seededRun, within } from './session.ts';

/** A lab shows a score to so many decimals, and nobody types more than so many. */
const DECIMALS_SHOWN = 4;
const DECIMALS_TYPED = 6;

/** The answer that the lesson itself gives; undefined where it gives none. */
export async function modelAnswer(
  session: LessonSession,
  exercise: Exercise,
  job: Job = {},
): Promise<Answer | undefined> {
  switch (exercise.type) {
    case 'text':
      return undefined;
    case 'number':
      return String(await calculate(session, exercise.answer, job));
    case 'gaps':
      return exercise.gaps.map(({ accept }) => accept[0]);
    case 'goal':
      return exercise.example;
    case 'code':
      return exercise.worked;
    default:
      for (const { id, correct } of exercise.options) if (await holds(session, correct, job)) return id;
      return undefined;
  }
}

/** Plays a lesson through on one seed, and reports what a student would trip over. */
export async function validateLesson(session: LessonSession, job: Job = {}): Promise<Mistake[]> {
  const mistakes: Mistake[] = [];
  for (const block of session.lesson.blocks) {
    const problems = await problemsIn(session, block, job).catch((error) => {
      if (isInputError(error)) return [messageOf(error)];
      throw error;
    });
    mistakes.push(...problems.map((message) => ({ line: block.line, message })));
  }
  return mistakes;
}

async function problemsIn(session: LessonSession, block: Block, job: Job): Promise<string[]> {
  const problems: string[] = [];
  const needValues = async (
    scope: LessonSession,
    formulas: { formula: string | number | boolean }[],
  ): Promise<void> => {
    for (const { formula } of formulas) {
      if (!Number.isFinite(await calculate(scope, formula, job)))
        problems.push(`"${formula}" has no value on this data.`);
    }
  };
  if ('text' in block) await needValues(session, slotsIn(block.text));
  if (block.kind === 'lab')
    await session.measure(
      block.lab.show.includes('newcomer') ? 'newcomer' : 'data',
      seededRun(block.lab, session.seed),
      job,
    );
  if (block.kind === 'claims') {
    await needValues(session, formulasIn(block.claims));
    for (const claim of block.claims) {
      if (!(await holds(session, claim.holds, job))) problems.push(`The claim "${claim.holds}" does not hold.`);
    }
  }
  if (block.kind !== 'exercise' || block.exercise.type === 'text') return problems;

  const { exercise } = block;
  await needValues(within(session, exercise, {}), formulasIn(exercise));
  const answer = await modelAnswer(session, exercise, job);
  if (answer === undefined) {
    problems.push(
      exercise.type === 'goal'
        ? 'This goal has no "example", so nothing shows that it can be reached.'
        : 'No option is right.',
    );
  } else {
    const { correct, reasons } = await checkAnswer(session, exercise, answer, job);
    if (!correct) problems.push(`The lesson’s own answer fails. ${reasons.join(' ')}`);
  }
  if (exercise.type === 'number' && problems.length === 0) {
    const readOff = await calculate(session, exercise.answer, job, (figure) => Number(figure.toFixed(DECIMALS_SHOWN)));
    const typed = String(Number(readOff.toFixed(DECIMALS_TYPED)));
    if (!(await checkAnswer(session, exercise, typed, job)).correct) {
      problems.push(
        `From the figures on the screen a student gets ${typed}, which is marked wrong. Give a larger "tolerance".`,
      );
    }
  }
  if (exercise.type === 'goal' && (await checkAnswer(session, exercise, {}, job)).correct) {
    problems.push('This goal is already met at the lab’s starting settings.');
  }
  if (exercise.type === 'code') problems.push(...(await codeProblems(session, exercise, job)));
  return problems;
}

/** Code that gives every check the right answer to the first. */
export const constantAnswer = ({ function: name, worked }: ExerciseOf<'code'>): string =>
  `const ${name} = (() => {\n${worked}\nlet first;\nreturn (...input) => (first ??= ${name}(...input));\n})();`;

/** The checks must fail the starter and a constant, and tell each foreseen mistake from the others. */
async function codeProblems(session: LessonSession, exercise: ExerciseOf<'code'>, job: Job): Promise<string[]> {
  const problems: string[] = [];
  const { correct, code } = await checkAnswer(session, exercise, exercise.starter, job);
  if (correct) problems.push('The starter already passes every check.');
  if (code?.error) problems.push(`The starter does not run. ${describeError(code.error)}`);
  if ((await checkAnswer(session, exercise, constantAnswer(exercise), job)).correct)
    problems.push('A function that always gives the same result passes every check. Add one with another result.');
  for (const [at, mistake] of exercise.wrong.entries()) {
    const { correct, code, reasons } = await checkAnswer(session, exercise, mistake.code, job);
    const subject = `Entry ${at + 1} of "wrong"`;
    if (correct) problems.push(`${subject} passes every check. Add one that it fails.`);
    else if (code?.mistake === undefined) problems.push(`${subject} gives no result to know it by. ${reasons[0]}`);
    else if (code.mistake !== at) problems.push(`${subject} gives the same results as entry ${code.mistake + 1}.`);
  }
  return problems;
}
