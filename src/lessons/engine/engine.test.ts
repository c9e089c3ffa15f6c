import { expect, test } from 'vitest';
import { lessonFixture, measure } from '../../testing/lessons.ts';
import { builtInCourse } from '../built-in.ts';
import { readLesson } from '../format/parse.ts';
import { type Answer, type CheckResult, checkAnswer } from './check.ts';
import { labRun } from './session.ts';
import { readNumber } from './typed-number.ts';
import { validateLesson } from './validate.ts';
import { dot, factorsAfter, workRow } from './worked-als.ts';

const TEXT = lessonFixture('lesson-v1.md');
const lesson = readLesson(TEXT);

function check(id: string, answer: Answer): Promise<CheckResult> {
  const [exercise] = lesson.exercises.filter((one) => one.id === id);
  return checkAnswer({ lesson, seed: 0, measure }, exercise, answer);
}

test('a least-squares step matches one worked on paper', () => {
  // (1,0) ≈ 4 and (1,1) ≈ 5, with λn = 1: 3a + b = 9 and a + 2b = 5.
  const row = workRow(
    [4, null, 5],
    [
      [1, 0],
      [9, 9],
      [1, 1],
    ],
    { lambda: 0.5, scaled: true },
  );
  expect(row).toMatchObject({
    left: [
      [3, 1],
      [1, 2],
    ],
    right: [9, 5],
  });
  expect(row.solution).toEqual([expect.closeTo(2.6, 10), expect.closeTo(1.2, 10)]);
});

test('stepping by hand ends where the kernel does', async () => {
  const [lab] = builtInCourse().lessons[0].labs.values();
  const { cells, start, users: names, figures } = await measure('matrix', lab);
  const { users, items } = factorsAfter(20, cells, start, { lambda: 0.1, scaled: true });
  expect(items).toHaveLength(4);
  for (const [user, name] of names.entries()) {
    for (const [item, factors] of (items ?? []).entries()) {
      expect(figures.get(`predict.${name}.${item + 1}`)).toBeCloseTo(dot(users[user], factors), 3);
    }
  }
  expect(() => labRun(lab, { rank: 5 })).toThrow('rank of 4 at most');
});

test('with nothing to choose between, peeking costs next to nothing', async () => {
  const [lab] = lesson.labs.values();
  const experiment = { ...lab.experiment, search: { strategy: 'grid' as const, space: { rank: [2] } } };
  const { points } = await measure('peek', { experiment, ratings: [] });
  expect(points.length).toBeGreaterThan(2);
  for (const { promised, real } of points) expect(Math.abs(promised - real)).toBeLessThan(0.003);
});

test.each([
  ['0.93', 0.93],
  ['0,93', 0.93],
  ['0,125', 0.125],
  ['19,750', 19750],
  ['19 750', 19750],
  ['−2', -2],
  ['12%', 12],
  ['.5', 0.5],
  ['', Number.NaN],
  ['1.2.3', Number.NaN],
  ['0x10', Number.NaN],
])('reads "%s" as %d', (typed, value) => expect(readNumber(typed)).toBe(value));

test.each([
  ['fill-in-the-blanks', 'one-step', '2,200', true],
  ['fill-in-the-blanks', 'one-step', '2200', false],
  ['spark', 'convert', '10 %', true],
  ['purchases-and-plays', 'hits', ['30 %', '75,0'], true],
  ['purchases-and-plays', 'hits', ['0.3', '75'], false],
])('in %s, %s takes %j: %s', async (id, name, typed, correct) => {
  const [own] = builtInCourse().lessons.filter((one) => one.id === id);
  const [exercise] = own.exercises.filter((one) => one.id === name);
  expect((await checkAnswer({ lesson: own, seed: 0, measure }, exercise, typed)).correct).toBe(correct);
});

test('a wrong number that could be read in two ways says how it was read', async () => {
  expect((await check('error', '7,500')).reasons).toEqual(['Read as 7.5, that is too high.']);
});

test('words in gaps are matched without their case or outer spaces', async () => {
  expect((await check('name', [' Alternating '])).correct).toBe(true);
  expect(await check('name', [''])).toMatchObject({ correct: false, reasons: ['Still empty: gap 1.'] });
});

test('a goal cannot be reached with a locked or hidden control, or beyond the limits', async () => {
  expect((await check('tune', { rank: 2 })).correct).toBe(true);
  expect((await check('tune', { rank: 2, lambda: 0.03 })).reasons).toEqual([
    'This lab does not let lambda be changed.',
  ]);
  expect((await check('tune', { rank: 2, seed: 4 })).reasons).toEqual(['This lab does not let seed be changed.']);
  expect((await check('tune', { rank: 500 })).reasons[0]).toContain('at most 128');
});

test('an answer of the wrong kind is wrong, and free text is not graded', async () => {
  for (const [id, answer] of [
    ['error', 1],
    ['better', 9],
    ['better', '0'],
    ['tune', 'x'],
    ['name', 'alternating'],
  ] as const) {
    expect((await check(id, answer)).correct).toBe(false);
  }
  expect((await check('why', 'Because.')).correct).toBeNull();
});

test.each([
  ['holds: fit.validation.rmse <', 'holds: fit.validation.rmse >', 'does not hold'],
  ['example: {rank: 2}', 'example: {rank: 1}', 'own answer fails'],
  ['rmse < 0.5', 'rmse < 50', 'already met'],
  ['tolerance: 0.0005', '', 'larger "tolerance"'],
  ['{{fit.data.ratings}}', '{{1 / 0}}', 'has no value'],
])('validation notices "%s" changed to "%s"', async (from, to, message) => {
  const mistakes = await validateLesson({ lesson: readLesson(TEXT.replace(from, to)), seed: 0, measure });
  expect(mistakes).toEqual([{ line: expect.any(Number), message: expect.stringContaining(message) }]);
});
