import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { measure } from '../../testing/lessons.ts';
import { validateLesson } from '../engine/validate.ts';
import { readLesson } from '../format/parse.ts';
import { newCourse, studentSeed } from './course.ts';
import { gradeFiles } from './gradebook.ts';
import { markLesson, NO_ATTEMPT, writeHandIn } from './hand-in.ts';
import { moodleCsv } from './lms-csv.ts';

test('the worked example of docs/teaching.md gives the marks that it shows', async () => {
  const guide = readFileSync('docs/teaching.md', 'utf8');
  const lesson = readLesson(guide.split(/^````.*\n/m)[1]);
  expect(await validateLesson({ lesson, seed: 0, measure })).toEqual([]);

  const course = newCourse({ title: 'Week 1', assignment: true, asks: 'id', lessons: [lesson] });
  const files = [];
  for (const [, student, id, typed, lambda] of guide.matchAll(/^\| (\w+) \| (00\d+) \| (\S+) \| (\d+) \|$/gm)) {
    const seed = studentSeed(course, student);
    const marked = await markLesson({ lesson, seed, measure }, (exercise) => ({
      ...NO_ATTEMPT,
      answer: exercise === 'baseline' ? typed : { lambda: Number(lambda) },
    }));
    const who = { student, identifier: { kind: 'id', value: id } as const, seed, savedAt: '2026-01-05T10:00:00.000Z' };
    const text = writeHandIn({ ...who, class: course.title, classId: course.id, assignment: true }, [marked]);
    files.push({ name: student, blob: new Blob([text]) });
  }
  const csv = moodleCsv(await gradeFiles(files, { lessons: [], courses: [course] }, measure));
  expect(csv.trim().split(/\r?\n/)).toEqual(/```csv\n([^`]+)\n```/.exec(guide)?.[1].split('\n'));
});
