import { expect, test } from 'vitest';
import { writeDataset } from '../../core/data/dataset-file.ts';
import { summarise } from '../../core/data/summary.ts';
import { tinyDataset } from '../../core/data/tiny.ts';
import { lessonDatasets, measure } from '../../testing/lessons.ts';
import { builtInLesson, STARTER } from '../built-in.ts';
import { calculate } from '../engine/session.ts';
import { attachmentId, attachmentName, pictureType } from '../format/attachments.ts';
import { withFile } from '../format/edit.ts';
import { parseLesson, readLesson } from '../format/parse.ts';
import { hostedUrl, readClassFile, writeClassFile } from './class-file.ts';
import { newCourse } from './course.ts';

const SVG = new Blob(['<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>']);
const idOf = async (blob: Blob, size?: Parameters<typeof attachmentId>[1]) =>
  attachmentId(new Uint8Array(await blob.arrayBuffer()), size);

const { blob: data } = await writeDataset(tinyDataset());
const ids = { data: await idOf(data, summarise(tinyDataset())), picture: await idOf(SVG) };
const attachments = new Map([
  [ids.data, { name: 'club', blob: data }],
  [ids.picture, { name: 'plan.svg', blob: SVG }],
]);
const TEXT = `${withFile(withFile(STARTER, 'club', ids.data) ?? '', 'plan.svg', ids.picture)}\n![The plan](plan.svg)\n`;
const course = newCourse({ title: 'Club', assignment: false, lessons: [readLesson(TEXT)] });

test('a class file brings a lesson’s own data and picture, and its figures come from that data', async () => {
  const opened = await readClassFile(await writeClassFile(course, (id) => attachments.get(id)));
  expect(opened.course).toEqual(course);
  for (const [id, { blob }] of opened.attachments) lessonDatasets.set(id, blob);
  expect(await calculate({ lesson: opened.course.lessons[0], seed: 3, measure }, 'first.data.ratings')).toBe(15);
  expect(await pictureType(lessonDatasets.get(ids.picture) ?? data)).toBe('image/svg+xml');
  expect(await pictureType(data)).toBeUndefined();
});

test('a class file is refused if it is cut short, or a file in it is not the one that the lesson names', async () => {
  const whole = await writeClassFile(course, (id) => attachments.get(id));
  await expect(readClassFile(whole.slice(0, -1))).rejects.toThrow('cut short');
  const swapped = await writeClassFile(course, () => attachments.get(ids.data));
  await expect(readClassFile(swapped)).rejects.toThrow('plan.svg is not the one');
  await expect(writeClassFile(course, () => undefined)).rejects.toThrow('club is not in this browser');
});

test.each([
  ['](plan.svg)', '](other.png)', 'It has plan.svg'],
  ['](plan.svg)', '](club)', 'It has plan.svg'],
  ['![The plan]', '![]', 'what the picture shows'],
  ['[club]', '[plan.svg]', 'It has club'],
  ['-15-5-4', '-9000000-5-4', 'at most 2,000,000'],
])('%s -> %s is a mistake', (from, to, message) => {
  expect(parseLesson(TEXT.replace(from, to)).mistakes?.[0].message).toContain(message);
});

test('taking the dataset out gives the lesson back its built-in data', () => {
  expect(readLesson(withFile(TEXT, 'club') ?? '').runs).toEqual(readLesson(STARTER).runs);
});

test('a lesson that turns ratings into ones does so to a teacher’s data too, without the filter for the films', () => {
  const text = withFile(builtInLesson('purchases-and-plays')?.text ?? '', 'club', ids.data) ?? '';
  expect(readLesson(text).experiment.data.prepare).toEqual({ binary: {} });
});

test('a new dataset takes the old one’s place, unless a run still names that', () => {
  const names = (text: string) => [...readLesson(withFile(text, 'next', ids.data) ?? '').files.keys()];
  expect(names(TEXT)).toEqual(['plan.svg', 'next']);
  expect(names(`${TEXT}\`\`\`runs\nold: {data: {source: {kind: files, ratings: [club]}}}\n\`\`\``)).toContain('club');
});

test('any file gets a name of its own that a lesson can hold', () => {
  for (const wanted of ['My plan (2).png', '2024', 'true', '***', 'plan.svg', '図.png']) {
    const name = attachmentName(wanted, ['plan.svg']);
    expect(readLesson(`${withFile(TEXT, name, ids.picture)}![It](${name})`).files.size).toBe(3);
  }
});

test('a class file is fetched from the lab’s own host only', () => {
  const lab = 'https://school.example/lab/#/learn';
  expect(hostedUrl('week 1.latent-class', lab).href).toBe('https://school.example/lab/week%201.latent-class');
  for (const path of [
    '//other.example/a',
    'http://school.example/a',
    'data:,a',
    'blob:https://school.example/a',
    'http://',
  ]) {
    expect(() => hostedUrl(path, lab)).toThrow('same host');
  }
});
