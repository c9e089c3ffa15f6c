import { deflateSync } from 'fflate';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { readExperimentFile } from '../../core/experiment/experiment.ts';
import type { StoredRecord } from '../../core/files/stored-record.ts';
import { lessonFixture, measure } from '../../testing/lessons.ts';
import { builtInCourse } from '../built-in.ts';
import type { Answer } from '../engine/check.ts';
import { calculate } from '../engine/session.ts';
import { modelAnswer } from '../engine/validate.ts';
import { readLesson } from '../format/parse.ts';
import { studentSeed } from './course.ts';
import { type Gradebook, gradeFiles, leaderboardsOf } from './gradebook.ts';
import { gradebookCsv } from './gradebook-csv.ts';
import { markLesson, NO_ATTEMPT, scoreOf, writeHandIn } from './hand-in.ts';
import { isSound } from './kept.ts';
import { readClassLink, writeClassLink } from './link.ts';

const lesson = readLesson(lessonFixture('lesson-v1.md'));
const course = { title: 'Week 1', assignment: true, lessons: [lesson] };

/** A hand-in with the lesson's own answers, but for those given. */
async function handIn(
  student: string,
  own: Record<string, Answer> = {},
  savedAt = '2026-01-05T10:00:00.000Z',
): Promise<string> {
  const session = { lesson, seed: studentSeed(course, student), measure };
  const answers = new Map<string, Answer | undefined>();
  for (const exercise of lesson.exercises)
    answers.set(exercise.id, own[exercise.id] ?? (await modelAnswer(session, exercise)));
  const marked = await markLesson(session, (id) => ({ ...NO_ATTEMPT, tries: 1, answer: answers.get(id) }));
  return writeHandIn({ student, class: course.title, assignment: true, seed: session.seed, savedAt }, [marked]);
}

function grade(files: Record<string, string>, known = course): Promise<Gradebook> {
  const blobs = Object.entries(files).map(([name, text]) => ({ name, blob: new Blob([text]) }));
  return gradeFiles(blobs, { lessons: [], courses: [known] }, measure);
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
    const odd = { ...course, title: 'Q&A #1: 100% + 数学?' };
    expect(readClassLink(writeClassLink(odd))).toEqual(odd);
    expect(writeClassLink(builtInCourse()).length).toBeLessThan(400);
  });

  test('is refused when cut short anywhere, changed or newer', () => {
    for (let end = 0; end < link.length; end++) expect(() => readClassLink(link.slice(0, end))).toThrow('cut short');
    expect(() => readClassLink(`${link.slice(0, 200)}AAAA${link.slice(204)}`)).toThrow('damaged');
    expect(() => readClassLink(link.replace(/v=1$/, 'v=2'))).toThrow('newer version');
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
    const other = { title: 'Another', assignment: false, lessons: [] };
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
      'newer.json': good.replace('"version": 1', '"version": 2'),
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
    const csv = gradebookCsv(await grade({ 'a.json': await handIn('=1+1', { better: 1, why: 'One, "two"\nthree' }) }));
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

test('stored progress of version 1 is read, and a damaged record is not', () => {
  const records: StoredRecord[] = JSON.parse(lessonFixture('progress-v1.json'));
  expect(records).toHaveLength(7);
  for (const { key, value } of records)
    expect([key, isSound(key, value), isSound(key, [7])]).toEqual([key, true, false]);
});
