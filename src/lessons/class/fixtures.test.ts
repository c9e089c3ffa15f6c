import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readDataset } from '../../core/data/dataset-file.ts';
import type { StoredRecord } from '../../core/files/stored-record.ts';
import { lessonDatasets, lessonFixture, measure } from '../../testing/lessons.ts';
import { readKeyFile } from '../challenge/key-file.ts';
import { scoreEntries } from '../challenge/score.ts';
import { readClassFile } from './class-file.ts';
import { gradeFiles } from './gradebook.ts';
import { readHandIn } from './hand-in.ts';
import { readClassLink } from './link.ts';
import { isValidRecord } from './records.ts';

/* The files of one small class, as they were first written. */

const fixture = (name: string) => new Blob([readFileSync(`src/lessons/fixtures/${name}`)]);
const { course, attachments } = await readClassFile(fixture('class-v1.latent-class'));

test('a link of version 2 and a class file of version 1 hold the same class, with a lesson of version 2', () => {
  expect(readClassLink(lessonFixture('link-v2.txt').trim())).toEqual(course);
  expect(course).toMatchObject({
    title: 'Week 2',
    asks: 'id',
    lessons: [{ text: lessonFixture('lesson-v2.md') }],
    challenge: { title: 'Cup', task: 'predictions' },
  });
  expect(attachments.size).toBe(3);
});

test('a hand-in of version 2 keeps its marks', async () => {
  for (const [id, { blob }] of attachments) lessonDatasets.set(id, blob);
  const files = [{ name: 'ada.json', blob: fixture('hand-in-v2.json') }];
  const [{ handIn, lessons, flags }] = (await gradeFiles(files, { lessons: [], courses: [course] }, measure)).entries;
  expect([handIn.identifier?.value, flags]).toEqual(['0042', []]);
  expect(lessons[0].marks.map(({ result }) => result?.correct)).toEqual([false, true, true]);
});

test('a challenge key of version 1 scores that hand-in’s entry', async () => {
  const { key, attachments: own } = await readKeyFile(fixture('challenge-v1.latent-key'));
  const train = await readDataset(own.get(key.challenge.data)?.blob ?? new Blob());
  const entry = new Blob([(await readHandIn(fixture('hand-in-v2.json'))).challenge?.csv ?? '']);
  const { entries } = await scoreEntries(train, await readDataset(key.test), key.challenge, [entry], {});
  // It predicts 3 and 4 for the ratings 2 and 4.
  expect(entries).toMatchObject([{ estimate: { value: expect.closeTo(Math.sqrt(1 / 2), 6) } }]);
});

test.each([
  ['progress-v1.json', 7],
  ['progress-v2.json', 8],
])('the stored records of %s are read, and a damaged one is not', (name, count) => {
  const records: StoredRecord[] = JSON.parse(lessonFixture(name), (_, value) =>
    value?.$blob === undefined ? value : new Blob([value.$blob]),
  );
  expect(records).toHaveLength(count);
  for (const { key, value } of records)
    expect([key, isValidRecord(value, key), isValidRecord([7], key)]).toEqual([key, true, false]);
});
