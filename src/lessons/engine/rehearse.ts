import { isInputError, messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { formulasIn } from '../format/formulas.ts';
import type { Block, Exercise, Mistake } from '../format/lesson.ts';
import { slotsIn } from '../format/template.ts';
import { type Answer, checkAnswer } from './check.ts';
import { calculate, holds, type Sitting, seededRun, within } from './sitting.ts';

/** The answer that the lesson itself gives; undefined where it gives none. */
export async function modelAnswer(sitting: Sitting, exercise: Exercise, job: Job = {}): Promise<Answer | undefined> {
  switch (exercise.type) {
    case 'text':
      return undefined;
    case 'number':
      return String(await calculate(sitting, exercise.answer, job));
    case 'gaps':
      return exercise.gaps.map(({ accept }) => accept[0]);
    case 'goal':
      return exercise.example;
    default:
      for (const [at, { correct }] of exercise.options.entries()) if (await holds(sitting, correct, job)) return at;
      return undefined;
  }
}

/** Plays a lesson through on one seed, and reports what a student would trip over. */
export async function rehearse(sitting: Sitting, job: Job = {}): Promise<Mistake[]> {
  const mistakes: Mistake[] = [];
  for (const block of sitting.lesson.blocks) {
    const problems = await problemsIn(sitting, block, job).catch((error) => {
      if (isInputError(error)) return [messageOf(error)];
      throw error;
    });
    mistakes.push(...problems.map((message) => ({ line: block.line, message })));
  }
  return mistakes;
}

async function problemsIn(sitting: Sitting, block: Block, job: Job): Promise<string[]> {
  const problems: string[] = [];
  const needValues = async (scope: Sitting, formulas: { formula: string | number | boolean }[]): Promise<void> => {
    for (const { formula } of formulas) {
      if (!Number.isFinite(await calculate(scope, formula, job)))
        problems.push(`"${formula}" has no value on this data.`);
    }
  };
  if ('text' in block) await needValues(sitting, slotsIn(block.text));
  if (block.kind === 'lab')
    await sitting.measure(
      block.lab.show.includes('newcomer') ? 'newcomer' : 'data',
      seededRun(block.lab, sitting.seed),
      job,
    );
  if (block.kind === 'claims') {
    await needValues(sitting, formulasIn(block.claims));
    for (const claim of block.claims) {
      if (!(await holds(sitting, claim.holds, job))) problems.push(`The claim "${claim.holds}" does not hold.`);
    }
  }
  if (block.kind !== 'exercise' || block.exercise.type === 'text') return problems;

  const { exercise } = block;
  await needValues(within(sitting, exercise, {}), formulasIn(exercise));
  const answer = await modelAnswer(sitting, exercise, job);
  if (answer === undefined) {
    problems.push(
      exercise.type === 'goal'
        ? 'This goal has no "example", so nothing shows that it can be reached.'
        : 'No option is right.',
    );
  } else {
    const { correct, reasons } = await checkAnswer(sitting, exercise, answer, job);
    if (!correct) problems.push(`The lesson’s own answer fails. ${reasons.join(' ')}`);
  }
  if (exercise.type === 'goal' && (await checkAnswer(sitting, exercise, {}, job)).correct) {
    problems.push('This goal is already met at the lab’s starting settings.');
  }
  return problems;
}
