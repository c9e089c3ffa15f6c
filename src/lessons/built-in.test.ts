import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lessonFixture, measure } from '../testing/lessons.ts';
import { builtInCourse, builtInLesson, firstReleaseOf, STARTER } from './built-in.ts';
import { studentSeed } from './class/course.ts';
import { type Answer, checkAnswer } from './engine/check.ts';
import { calculate, holds, type LessonSession } from './engine/session.ts';
import { constantAnswer, modelAnswer, validateLesson } from './engine/validate.ts';
import { type Exercise, isGraded } from './format/lesson.ts';
import { parseLesson, readLesson } from './format/parse.ts';
import { contentId } from './ids.ts';

const { lessons } = builtInCourse();
const SEEDS = [0, ...['Ada', 'Ben'].map((name) => studentSeed({ title: 'A class', assignment: true }, name))];

/** Every mistake that the exercise foresees, and one that it does not. */
async function wrongAnswers(session: LessonSession, exercise: Exercise): Promise<Answer[]> {
  switch (exercise.type) {
    case 'text':
      return [];
    case 'goal':
      return [{}];
    case 'code':
      return [exercise.starter, constantAnswer(exercise), ...exercise.wrong.map(({ code }) => code)];
    case 'number': {
      const answers = [(await calculate(session, exercise.answer)) + 1.5 * (exercise.tolerance || 1)];
      for (const { near } of exercise.wrong) answers.push(await calculate(session, near));
      return answers.map(String);
    }
    case 'gaps': {
      const right = exercise.gaps.map(({ accept }) => accept[0]);
      return exercise.gaps.flatMap(({ wrong }, at) =>
        ['no', ...wrong.map(({ is }) => is)].map((is) => right.with(at, is)),
      );
    }
    default: {
      const right = await modelAnswer(session, exercise);
      return exercise.options.map(({ id }) => id).filter((id) => id !== right);
    }
  }
}

test('the course holds every numbered lesson file, under the id in its header', () => {
  const files = readdirSync('src/lessons/content').filter((name) => /^\d/.test(name));
  expect(lessons.map(({ id }, at) => `${String(at + 1).padStart(2, '0')}-${id}.md`)).toEqual(files);
  expect(lessons).toHaveLength(17);
});

test('every lesson of the first release is at hand: before you change one, copy it to content/released', () => {
  const released = Object.entries(JSON.parse(lessonFixture('built-in-v1.json')));
  expect(released).toHaveLength(13);
  expect(released.map(([id]) => [id, contentId(firstReleaseOf(id)?.text ?? '')])).toEqual(released);
});

test('no lesson draws a warning', () => {
  expect(lessons.flatMap(({ text }) => parseLesson(text).warnings)).toEqual([]);
});

test('the budget’s worked solution reaches its goal from an unlucky start too', async () => {
  const seed = studentSeed({ title: 'Recommenders in 90 minutes', assignment: true }, 'Omar Hassan');
  const session = { lesson: builtInLesson('budget') ?? lessons[0], seed, measure };
  const [goal] = session.lesson.exercises.filter(({ id }) => id === 'cut-the-budget');
  expect((await checkAnswer(session, goal, { rank: 8, iterations: 6 })).correct).toBe(true);
  expect((await checkAnswer(session, goal, { rank: 4, iterations: 12 })).correct).toBe(false);
});

describe.each(lessons)('$title', (lesson) => {
  const claims = lesson.blocks.flatMap((block) => (block.kind === 'claims' ? block.claims : []));

  test('has a prediction, controls, maths, claims, and two exercises with hints and solutions', () => {
    const graded = lesson.exercises.filter(isGraded);
    expect(graded.length).toBeGreaterThanOrEqual(2);
    expect(graded.filter(({ hints, solution }) => hints.length === 0 || !solution)).toEqual([]);
    expect(lesson.exercises.map(({ type }) => type)).toContain('prediction');
    expect(lesson.blocks.map(({ kind }) => kind)).toContain('maths');
    expect([...lesson.labs.values()].flatMap(({ controls }) => controls)).not.toEqual([]);
    expect(claims.length).toBeGreaterThanOrEqual(2);
  });

  describe.each(SEEDS)('on seed %i', (seed) => {
    const session = { lesson, seed, measure };

    test.each(lesson.exercises.filter(({ type }) => type !== 'text'))(
      '$id: the solution passes, and wrong answers fail with a reason',
      async (exercise) => {
        const solution = await modelAnswer(session, exercise);
        expect(await checkAnswer(session, exercise, solution ?? '')).toMatchObject({ correct: true });
        for (const answer of await wrongAnswers(session, exercise)) {
          const result = await checkAnswer(session, exercise, answer);
          expect(result.correct, JSON.stringify(answer)).toBe(false);
          expect(result.reasons.join(' ')).toMatch(/^[^{…–]{10,}$/);
        }
      },
    );

    test('what it claims is true of its data', async () => {
      for (const claim of claims) expect(await holds(session, claim.holds), claim.says).toBe(true);
    });

    test('every figure has a value', async () => {
      expect(await validateLesson(session)).toEqual([]);
    });
  });
});

test.each([
  ['the starter lesson', STARTER],
  ['the code exercise in the docs', readFileSync('docs/code-exercises.md', 'utf8').split(/^````.*\n/m)[1]],
  ['the example in the docs', readFileSync('docs/lesson-format.md', 'utf8').split(/^````.*\n/m)[1]],
])('%s can be solved', async (_, text) => {
  expect(await validateLesson({ lesson: readLesson(text), seed: 0, measure })).toEqual([]);
});

const figure = (id: string, formula: string, seed = 0): Promise<number> =>
  calculate({ lesson: builtInLesson(id) ?? lessons[0], seed, measure }, formula);

test('the figures of the data are those of this edition of MovieLens', async () => {
  expect(await figure('know-your-data', 'films.data.ratings')).toBe(100_004);
  expect(await figure('know-your-data', 'films.data.sparsity')).toBeCloseTo(1 - 100_004 / (671 * 9066), 6);
});

test('a number copied from a neighbour is nearly always wrong', async () => {
  const lesson = builtInLesson('overfitting') ?? lessons[0];
  const [exercise] = lesson.exercises.filter(({ id }) => id === 'gap');
  const row = Array.from({ length: 21 }, (_, at) => ({ lesson, seed: 1 + at, measure }));
  let passed = 0;
  for (const [at, session] of row.slice(1).entries()) {
    if ((await checkAnswer(session, exercise, (await modelAnswer(row[at], exercise)) ?? '')).correct) passed++;
  }
  expect(passed).toBeLessThanOrEqual(2);
});
