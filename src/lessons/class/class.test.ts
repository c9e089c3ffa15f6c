import { deflateSync } from 'fflate';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { readExperimentFile } from '../../core/experiment/experiment.ts';
import { lessonFixture, measure } from '../../testing/lessons.ts';
import { builtInCourse, builtInLesson, everyEdition, firstReleaseOf } from '../built-in.ts';
import type { Answer } from '../engine/check.ts';
import { calculate } from '../engine/session.ts';
import { modelAnswer } from '../engine/validate.ts';
import { readLesson } from '../format/parse.ts';
import { type Course, newCourse, studentSeed } from './course.ts';
import { type Gradebook, gradeFiles, leaderboardsOf } from './gradebook.ts';
import { gradebookCsv } from './gradebook-csv.ts';
import { markLesson, NO_ATTEMPT, scoreOf, writeHandIn } from './hand-in.ts';
import { readClassLink, writeClassLink } from './link.ts';
import { canvasCsv, moodleCsv } from './lms-csv.ts';

const lesson = readLesson(lessonFixture('lesson-v1.md'));
const course = newCourse({ title: 'Week 1', assignment: true, lessons: [lesson] });
const edited = (from: string, to: string, text = lesson.text) => readLesson(text.replaceAll(from, to));
const optionId = (text: string) =>
  lesson.exercises.flatMap((one) => ('options' in one ? one.options : [])).filter((one) => one.text === text)[0].id;

/** A hand-in with the lesson's own answers, but for those given. */
async function handIn(
  student: string,
  own: Record<string, Answer> = {},
  savedAt = '2026-01-05T10:00:00.000Z',
  taken = course,
): Promise<string> {
  const [lesson] = taken.lessons;
  const session = { lesson, seed: studentSeed(course, student), measure };
  const answers = new Map<string, Answer | undefined>();
  for (const exercise of lesson.exercises)
    answers.set(exercise.id, own[exercise.id] ?? (await modelAnswer(session, exercise)));
  const marked = await markLesson(session, (id) => ({ ...NO_ATTEMPT, tries: 1, answer: answers.get(id) }));
  return writeHandIn(
    { student, class: course.title, classId: taken.id, assignment: true, seed: session.seed, savedAt },
    [marked],
  );
}

function grade(files: Record<string, string>, known: Course | Course[] = course): Promise<Gradebook> {
  const blobs = Object.entries(files).map(([name, text]) => ({ name, blob: new Blob([text]) }));
  return gradeFiles(blobs, { lessons: [], courses: [known].flat() }, measure);
}

async function gradeOne(text: string, known = course): Promise<{ earned: number; flags: string }> {
  const [{ lessons, flags }] = (await grade({ 'one.json': text }, known)).entries;
  return { earned: scoreOf(lessons).earned, flags: flags.join(' ') };
}

test('a seed comes from the name and the class, however the name is spaced or cased', () => {
  const seed = studentSeed(course, 'Zoë Okoro');
  expect(studentSeed(course, '  ZOE\u0308   okoro ')).toBe(seed);
  expect(studentSeed(course, 'Zoe Okoro')).not.toBe(seed);
  expect(studentSeed({ ...course, title: 'Week 2' }, 'Zoë Okoro')).not.toBe(seed);
  expect(studentSeed({ ...course, assignment: false }, 'Zoë Okoro')).toBe(0);
});

describe('a class link', () => {
  const link = lessonFixture('link-v1.txt').trim();

  test('of version 1 opens', () => {
    const { title, assignment, lessons } = readClassLink(link);
    expect([title, assignment, lessons.map(({ id }) => id)]).toEqual(['Week 1', true, ['overfitting', 'quiz']]);
    expect(lessons[1].text).toBe(lesson.text);
  });

  test('carries any title and lesson, and the whole course in a short line', () => {
    const odd = { ...course, title: 'Q&A #1: 100% + 数学?', asks: 'email' as const };
    expect(readClassLink(writeClassLink(odd))).toEqual(odd);
    expect(writeClassLink(newCourse(builtInCourse())).length).toBeLessThan(600);
  });

  test('is refused when cut short anywhere, changed or newer', () => {
    for (let end = 0; end < link.length; end++) expect(() => readClassLink(link.slice(0, end))).toThrow('cut short');
    expect(() => readClassLink(`${link.slice(0, 200)}AAAA${link.slice(204)}`)).toThrow('damaged');
    expect(() => readClassLink(link.replace(/v=1$/, 'v=3'))).toThrow('newer version');
    expect(() => readClassLink('title=x&lesson=nothing&v=1')).toThrow('"nothing"');
  });

  test('cannot unpack into more than a lesson may hold', () => {
    const packed = Buffer.from(deflateSync(new Uint8Array(5_000_000))).toString('base64url');
    expect(() => readClassLink(`title=x&lesson=a.${packed}&v=1`)).toThrow('damaged');
  });
});

describe('the gradebook', () => {
  test('gives a hand-in of version 1 the marks that it had', async () => {
    expect(await gradeOne(lessonFixture('hand-in-v1.json'))).toEqual({ earned: 4, flags: '' });
  });

  test('in a lesson of version 1, lists for the test part still hide the training items alone', async () => {
    expect((await gradeOne(lessonFixture('hand-in-v1-lists.json'))).earned).toBe(2);
  });

  test('a hand-in of the first release on lesson 12 keeps its marks, although the lesson has grown', async () => {
    const files = [{ name: 'a', blob: new Blob([lessonFixture('hand-in-v1-other-ways.json')]) }];
    const courses = [readClassLink('title=Week+5&assignment=1&lesson=other-ways&v=1')];
    const [{ lessons, flags }] = (await gradeFiles(files, { lessons: await everyEdition(), courses }, measure)).entries;
    expect([scoreOf(lessons), flags]).toEqual([{ earned: 3, possible: 3 }, []]);
  });

  test('a hand-in holds the experiments behind its answers, on the student’s seed', async () => {
    const { seed, lessons } = JSON.parse(await handIn('Ada', { tune: { rank: 3 } }));
    const { experiments } = lessons[0].answers.find(({ exercise }: { exercise: string }) => exercise === 'tune');
    expect(readExperimentFile(JSON.stringify(experiments.you))).toMatchObject({
      seed,
      model: { rank: 3, lambda: 0.02 },
    });
  });

  test('catches an edited score and an edited mark', async () => {
    const honest = await handIn('Ben', { error: '7' });
    expect(await gradeOne(honest)).toEqual({ earned: 4, flags: '' });
    expect(await gradeOne(honest.replace('"earned": 4', '"earned": 5'))).toEqual({
      earned: 4,
      flags: 'The file claims a score of 5, but its answers earn 4.',
    });
    expect(await gradeOne(honest.replace('"correct": false', '"correct": true'))).toEqual({
      earned: 4,
      flags: expect.stringContaining('“error” in “Café quiz” is marked right'),
    });
  });

  test('catches a friend’s file under a new name, even with its seed mended', async () => {
    const copied = (await handIn('Ada')).replace('"Ada"', '"Ben"');
    expect(await gradeOne(copied)).toEqual({
      earned: 4,
      flags: expect.stringContaining('does not belong to this name'),
    });
    const mended = JSON.stringify({ ...JSON.parse(copied), seed: studentSeed(course, 'Ben') });
    expect((await gradeOne(mended)).earned).toBe(4);
  });

  test('catches an easier copy of the lesson, a lesson left out, and the shared seed', async () => {
    const honest = await handIn('Ben', { error: '7' });
    const easier = await gradeOne(honest.replace('tolerance: 0.0005', 'tolerance: 100'));
    expect(easier).toEqual({ earned: 4, flags: expect.stringContaining('differs from yours') });
    const longer = { ...course, lessons: [lesson, builtInCourse().lessons[0]] };
    expect((await gradeOne(honest, longer)).flags).toContain('leaves it out');
    expect((await gradeOne(honest.replace('"assignment": true', '"assignment": false'))).flags).toContain(
      'the seed that everyone shares',
    );
  });

  test('marks a lesson that the teacher does not have by the copy in the file, and says so', async () => {
    const other = { id: 'other', title: 'Another', assignment: false, lessons: [] };
    expect(await gradeOne(await handIn('Ada'), other)).toEqual({
      earned: 5,
      flags: expect.stringContaining('not one that you have'),
    });
  });

  test('names each file that it cannot use, and marks the rest', async () => {
    const good = await handIn('Ada');
    const { entries, setAside } = await grade({
      'cut.json': good.slice(0, 500),
      'empty.json': '',
      'newer.json': good.replace('"version": 2', '"version": 3'),
      'nameless.json': good.replace('"Ada"', '" "'),
      'older.json': await handIn('ada', {}, '2026-01-04T10:00:00.000Z'),
      'good.json': good,
    });
    expect(entries.map(({ file }) => file)).toEqual(['good.json']);
    expect(Object.fromEntries(setAside.map(({ file, reason }) => [file, reason]))).toEqual({
      'cut.json': expect.stringContaining('damaged'),
      'empty.json': expect.stringContaining('damaged'),
      'newer.json': expect.stringContaining('newer version'),
      'nameless.json': expect.stringContaining('student'),
      'older.json': expect.stringContaining('good.json has the same name'),
    });
  });

  test('ranks those who reached the goal on one shared test set', async () => {
    const ranks = { Ada: 3, Ben: 2, Cleo: 2, Dev: 1 };
    const files: Record<string, string> = {};
    for (const [name, rank] of Object.entries(ranks)) files[name] = await handIn(name, { tune: { rank } });
    const [{ rows }] = leaderboardsOf(await grade(files));
    expect(rows.map(({ place, student }) => `${place} ${student}`)).toEqual(['1 Ben', '1 Cleo', '3 Ada']);
    const atRankTwo = readLesson(lesson.text.replace('rank: 1,', 'rank: 2,'));
    expect(rows[0].score).toBe(await calculate({ lesson: atRankTwo, seed: 0, measure }, 'fit.test.rmse'));
  });

  test('its CSV has a row for each student, in which their text cannot become a formula', async () => {
    const csv = gradebookCsv(
      await grade({ 'a.json': await handIn('=1+1', { better: optionId('Higher'), why: 'One, "two"\nthree' }) }),
    );
    expect(Papa.parse(csv, { header: true, skipEmptyLines: true }).data).toMatchObject([
      {
        student: "'=1+1",
        score: '4',
        possible: '5',
        'Café quiz: better': '0',
        'Café quiz: tune': '2',
        'Café quiz: why': 'One, "two"\nthree',
      },
    ]);
  });
});

describe('things are known by their ids', () => {
  const asVersion1 = (text: string) => JSON.stringify({ ...JSON.parse(text), version: 1, classId: undefined });
  const summary = ({ entries }: Gradebook) => entries.map(({ lessons, flags }) => [scoreOf(lessons).earned, flags]);

  test.each([
    ['2', (text: string) => text],
    ['1', asVersion1],
  ])('two classes with one title are marked apart, in version %s', async (_, written) => {
    const second = newCourse({ ...course, lessons: [edited('id: quiz', 'id: other')] });
    const files = { a: written(await handIn('Ada')), b: written(await handIn('Ada', {}, undefined, second)) };
    expect(summary(await grade(files, [course, second]))).toEqual([
      [5, []],
      [5, []],
    ]);
    expect(summary(await grade({ a: files.a }, second))[0][1]).not.toContainEqual(
      expect.stringContaining('leaves it out'),
    );
  });

  test('a hand-in is not marked against another draft that has the first release’s id for every new lesson', async () => {
    const draft = edited('id: quiz', 'id: my-lesson');
    const other = edited('id: error', 'id: mistake', draft.text);
    const blob = new Blob([asVersion1(await handIn('Ada', {}, undefined, newCourse({ ...course, lessons: [draft] })))]);
    const known = { lessons: [other], courses: [newCourse({ ...course, lessons: [other] })] };
    expect(summary(await gradeFiles([{ name: 'a', blob }], known, measure))).toEqual([
      [5, [expect.stringContaining('not one that you have')]],
    ]);
  });

  test('an added option changes nobody’s answer, nor the class', async () => {
    const longer = newCourse({
      ...course,
      lessons: [edited('  - {text: Lower', '  - {text: Neither}\n  - {text: Lower')],
    });
    expect(longer.id).toBe(course.id);
    expect((await gradeOne(await handIn('Ada'), longer)).earned).toBe(5);
    expect((await gradeOne(lessonFixture('hand-in-v1.json'), longer)).earned).toBe(4);
  });

  test('an option with an id of its own may be reworded', async () => {
    const before = newCourse({ ...course, lessons: [edited('{text: Lower', '{id: low, text: Lowr')] });
    const after = newCourse({ ...course, lessons: [edited('{text: Lower', '{id: low, text: Lower')] });
    expect((await gradeOne(await handIn('Ada', {}, undefined, before), after)).earned).toBe(5);
  });

  test.each([
    ['3.0', 4, 5],
    ['3', 5, 5],
  ])('the gap 3.0 answered "%s" keeps its mark of %i in version 1, and earns %i now', async (typed, then, now) => {
    const taken = newCourse({ ...course, lessons: [edited('[alternating]', '[3.0]')] });
    const text = await handIn('Ada', { name: [typed] }, undefined, taken);
    expect([(await gradeOne(asVersion1(text), taken)).earned, (await gradeOne(text, taken)).earned]).toEqual([
      then,
      now,
    ]);
  });

  test('work on a built-in lesson that has since changed keeps its mark, with no flag', async () => {
    const lessons = (one = lesson) =>
      newCourse({ title: 'Recommenders in 90 minutes', assignment: true, lessons: [one] });
    const [then, now] = [lessons(firstReleaseOf('budget')), lessons(builtInLesson('budget'))];
    const session = { lesson: then.lessons[0], seed: studentSeed(then, 'Omar Hassan'), measure };
    const marked = await markLesson(session, (id) =>
      id === 'cut-the-budget' ? { ...NO_ATTEMPT, answer: { rank: 8, iterations: 6 } } : undefined,
    );
    const who = {
      student: 'Omar Hassan',
      class: then.title,
      assignment: true,
      seed: session.seed,
      savedAt: '2026-01-05T10:00:00.000Z',
    };
    const files = [{ name: 'a', blob: new Blob([asVersion1(writeHandIn(who, [marked]))]) }];
    expect(summary(await gradeFiles(files, { lessons: await everyEdition(), courses: [now] }, measure))).toEqual([
      [0, []],
    ]);
  });
});

test('the CSV holds an option’s figures, and a student’s own braces', async () => {
  const taken = newCourse({ ...course, lessons: [edited('text: It will\n', 'text: By {{1 + 1}} stars\n')] });
  const answers = {
    guess: taken.lessons[0].exercises.flatMap((one) => ('options' in one ? one.options : []))[0].id,
    why: '{{1 + 1}}',
  };
  const csv = gradebookCsv(await grade({ a: await handIn('Ada', answers, undefined, taken) }, taken));
  expect(Papa.parse(csv, { header: true }).data[0]).toMatchObject({
    'Café quiz: guess': 'By 2 stars',
    'Café quiz: why': '{{1 + 1}}',
  });
});

test('marks for Moodle and Canvas go by the id, and two students may share a name', async () => {
  const as = async (value: string, own = {}) =>
    JSON.stringify({
      ...JSON.parse(await handIn('Ada', own)),
      identifier: { kind: value.includes('@') ? 'email' : 'id', value },
    });
  const gradebook = await grade({
    a: await as('0042'),
    b: await as('Ada@Example.org', { error: '7' }),
    c: await handIn('Ben'),
  });
  expect(moodleCsv(gradebook)).toBe('Name,ID number,Email address,Week 1\nAda,0042,,5\nAda,,ada@example.org,4\n');
  expect(canvasCsv(gradebook).split('\n')).toEqual([
    'Student,ID,SIS User ID,SIS Login ID,Section,Week 1',
    'Points Possible,,,,,5',
    'Ada,,0042,,,5',
    'Ada,,,ada@example.org,,4',
    'Ben,,,,,5',
    '',
  ]);
});
