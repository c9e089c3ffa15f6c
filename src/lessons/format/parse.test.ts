import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lessonFixture } from '../../testing/lessons.ts';
import { builtInCourse } from '../built-in.ts';
import { textOf } from '../class/text-file.ts';
import { escapeLoneDollars } from './dollars.ts';
import { controlState, copyOf, withControlState, withHeader } from './edit.ts';
import { evaluate, parseExpression } from './expression.ts';
import { parseLesson, readLesson } from './parse.ts';

const TEXT = lessonFixture('lesson-v1.md');

/** Changes the lesson, and expects one mistake on the line where the change starts. */
function expectMistake(from: string, to: string, message: string): void {
  expect(TEXT).toContain(from);
  const line = TEXT.slice(0, TEXT.indexOf(from)).split('\n').length;
  expect(parseLesson(TEXT.replace(from, () => to)).mistakes).toEqual([
    { line, message: expect.stringContaining(message) },
  ]);
}

test('opens a lesson of version 1', () => {
  const { title, assignment, exercises, labs } = readLesson(TEXT);
  expect([title, assignment]).toEqual(['Café quiz', true]);
  expect(exercises.map(({ type }) => type)).toEqual(['prediction', 'number', 'choice', 'gaps', 'goal', 'text']);
  expect(labs.get('fit')?.experiment.model).toMatchObject({
    rank: 1,
    lambda: 0.02,
    iterations: 10,
    lambdaScaling: 'count',
  });
});

test.each([
  ['with a byte-order mark and CRLF', Buffer.from(`\uFEFF${TEXT.replaceAll('\n', '\r\n')}`)],
  ['as UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['as Windows-1252', Buffer.from(TEXT, 'latin1')],
])('reads it saved %s', async (_, bytes) => {
  expect(readLesson(await textOf(new Blob([bytes]))).text).toBe(TEXT);
});

test('blank lines may stand before the header, and count as lines', () => {
  expect(readLesson(`\n\n${TEXT}`).title).toBe('Café quiz');
  expect(parseLesson(`\n\n${TEXT.replace('version: 1', 'version: 3')}`).mistakes?.[0].line).toBe(5);
  expect(readLesson(withHeader(readLesson(`\n${TEXT}`), { title: 'New' })).title).toBe('New');
});

describe('a mistake is reported with its line', () => {
  test.each([
    ['---\nformat', 'format', 'starts with a header'],
    ['version: 1', 'version: 3', 'newer version'],
    ['id: quiz', 'id: My Quiz', 'small letters'],
    ['  model: {model: als, rank: 1,', '  model: {model: als, rank: 0,', 'Rank must be'],
    ['{{fit.data.ratings}}', '{{fat.data.ratings}}', 'no run or lab named "fat"'],
    ['answer: fit.validation.rmse', 'answer: fit.validation.rsme', 'no figure "validation.rsme"'],
    ['answer: fit.validation.rmse', 'answer: (1 + 2', '")" should stand'],
    ['tolerance: 0.0005', 'tolerence: 0.0005', 'tolerence'],
    ['prompt: Spell it out.', 'prompt: Spell: it out.', 'not valid YAML'],
    ['type: gaps', 'type: blanks', 'type'],
    ['id: better', 'id: error', 'Another exercise has the id'],
    ['text: ALS is [[1]]', 'text: ALS is [[2]]', 'mark its gaps'],
    ['lab: fit', 'lab: other', 'no lab with the id'],
    ['controls: [rank]', 'controls: [rank, alpha]', 'does not use alpha'],
    ['example: {rank: 2}', 'example: {lambda: 2}', 'does not let lambda'],
    ['```exercise\ntype: text', '```excercise\ntype: text', 'no block "excercise"'],
    [TEXT.slice(TEXT.indexOf('```claims')), '```claims\n', 'never closed'],
  ])('%s -> %s', expectMistake);

  test('several at once, in order', () => {
    const text = TEXT.replace('type: gaps', 'type: gap').replace('tolerance:', 'margin:');
    expect(parseLesson(text).mistakes?.map(({ line }) => text.split('\n')[line - 1])).toEqual([
      'margin: 0.0005',
      'type: gap',
    ]);
  });
});

describe('text stays as it was typed', () => {
  test('numbers and truth values in options and gaps', () => {
    const text = TEXT.replace('Lower,', '0.10,').replace('Higher,', 'True,').replace('[alternating]', '[3.0, 007]');
    expect(readLesson(text).exercises.slice(2, 4)).toMatchObject([
      { options: [{ text: '0.10' }, { text: 'True' }] },
      { gaps: [{ accept: ['3.0', '007'] }] },
    ]);
  });

  test.each([
    ['prompt: Why?', 'prompt: Why is film #3 first?', 'stops at the #'],
    ['prompt: Why?', 'prompt: &c. means what?', 'starts with &'],
    ['[alternating]', '[1,000]', 'splits this number'],
    ['There are', '  ```exercise\n  type: text\n  ```\n', 'indented'],
  ])('%s -> %s is a warning in version 1, and a mistake in version 2', (from, to, message) => {
    const text = TEXT.replace(from, () => to);
    const found = [
      { line: TEXT.slice(0, TEXT.indexOf(from)).split('\n').length, message: expect.stringContaining(message) },
    ];
    expect(parseLesson(text).warnings).toEqual(found);
    expect(parseLesson(text.replace('version: 1', 'version: 2')).mistakes).toEqual(found);
  });

  test.each([
    ['It costs $5 and $3.', 'It costs \\$5 and \\$3.'],
    ['From $5-$10, or 5 $ and 3 $', 'From \\$5-\\$10, or 5 \\$ and 3 \\$'],
    ['At $5, $x$ is $2 k$.', 'At \\$5, $x$ is $2 k$.'],
    ['`$a` and \\$ and $ x + 1 $', '`$a` and \\$ and $ x + 1 $'],
  ])('prices are no maths: %s', (typed, escaped) => expect(escapeLoneDollars(typed)).toBe(escaped));

  test('all the maths of the built-in lessons stays maths', () => {
    for (const { text } of builtInCourse().lessons) {
      const prose = text.replaceAll(/^```.*$/gm, '');
      expect(escapeLoneDollars(prose)).toBe(prose);
    }
  });
});

describe('a lesson cannot run code or load anything', () => {
  const RUN = 'mean: {model: {model: mean}}';
  test.each([
    ['answer: fit.validation.rmse', 'answer: alert(1)', 'no function "alert"'],
    ['answer: fit.validation.rmse', 'answer: constructor(1)', 'no function "constructor"'],
    ['answer: fit.validation.rmse', 'answer: fit.constructor.name', 'no figure'],
    ['answer: fit.validation.rmse', 'answer: globalThis.location', 'no run or lab'],
    ['answer: fit.validation.rmse', 'answer: 1; 2', 'an operator'],
    ['answer: fit.validation.rmse', 'answer: !!js/function "() => 1"', 'not valid YAML'],
    ['accept: [alternating]', 'accept: [&a x, *a]', 'aliases'],
    ['There are', '![a picture](picture.png)', 'cannot hold images'],
    ['There are', '<img src="picture.png">', 'cannot hold images'],
    [RUN, 'mean: {data: {source: {kind: files, ratings: [ratings.csv]}}}', 'cannot read files'],
    [RUN, 'mean: {split: {kind: file, test: test.csv}}', 'cannot read files'],
    [RUN, 'mean: {model: {iterations: 10000}}', 'at most 200'],
    [RUN, 'mean: {data: {source: {kind: sample}}, model: {rank: 128, iterations: 200}}', 'too much work'],
  ])('%s -> %s', expectMistake);
});

test('formulas follow the usual order of operations', () => {
  const value = (formula: string): number => evaluate(parseExpression(formula), new Map([['a.b', 3]]));
  expect(
    ['1 + 2 * a.b', '8 - 2 - 1', '-2 ^ 2', '2 ^ 3 ^ 2', 'max(1, a.b, 2) / 2', '1 < 2 and 2 <= 1 or a.b = 3'].map(value),
  ).toEqual([7, 5, -4, 512, 1.5, 1]);
});

test('any edit gives a lesson or mistakes on real lines, and never throws', () => {
  const pieces = fc.constantFrom(
    '',
    '\n',
    '```',
    ': ',
    '{{',
    '}}',
    '[',
    '"',
    '- ',
    '  ',
    '---',
    '*',
    '0',
    'null',
    '{}',
  );
  fc.assert(
    fc.property(fc.nat(TEXT.length), fc.nat(30), pieces, (at, cut, piece) => {
      const text = TEXT.slice(0, at) + piece + TEXT.slice(at + cut);
      const { lesson, mistakes } = parseLesson(text);
      expect(Boolean(lesson) || mistakes?.length).toBeTruthy();
      for (const { line } of mistakes ?? []) expect(line >= 1 && line <= text.split('\n').length).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('locking, hiding and freeing a control rewrites only its lab, and keeps comments', () => {
  const lesson = readLesson(TEXT);
  const [lab] = lesson.labs.values();
  for (const state of ['free', 'hidden', 'locked'] as const) {
    const text = withControlState(lesson, lab, 'lambda', state);
    const [edited] = readLesson(text).labs.values();
    expect(controlState(edited, 'lambda')).toBe(state);
    expect(text).toContain('# The student chooses the rank.');
    expect(text.slice(text.indexOf('```maths'))).toBe(TEXT.slice(TEXT.indexOf('```maths')));
  }
});

test('a copy of any built-in lesson, under another title, is a lesson', () => {
  for (const lesson of builtInCourse().lessons) {
    const copy = readLesson(copyOf(lesson, 'Week 1: a "copy"'));
    expect([lesson.id, readLesson(copyOf(lesson, copy.title)).id]).not.toContain(copy.id);
    const runs = new Map([...lesson.runs].map(([name, run]) => [name, { ...run, version: 2 }]));
    expect([copy.title, copy.exercises, copy.runs]).toEqual(['Week 1: a "copy"', lesson.exercises, runs]);
  }
});
