import { type Document, isMap, parseDocument } from 'yaml';
import { randomId } from '../ids.ts';
import { sizeInId } from './attachments.ts';
import type { ControlName } from './controls.ts';
import { type Lab, LESSON_FORMAT, type Lesson } from './lesson.ts';
import { type Section, sectionsOf } from './sections.ts';

export type ControlState = 'free' | 'locked' | 'hidden';

export const controlState = ({ controls, locked }: Lab, name: ControlName): ControlState =>
  controls.includes(name) ? 'free' : locked.includes(name) ? 'locked' : 'hidden';

/** The lesson's text with some fields of the block at `line` set, or removed where undefined. Comments are kept. */
function rewrite({ text }: Lesson, line: number, fields: Record<string, unknown>): string {
  const section = sectionsOf(text).find((one) => one.line === line);
  if (!section) return text;
  const block = parseDocument(section.text);
  for (const [key, value] of Object.entries(fields)) {
    if (value === undefined) block.delete(key);
    else block.set(key, block.createNode(value, { flow: true }));
  }
  return replaceSection(text, section, block);
}

function replaceSection(text: string, section: Section, block: Document): string {
  const written = block.toString({ lineWidth: 0, flowCollectionPadding: false }).trimEnd();
  return text
    .split('\n')
    .toSpliced(section.line - 1, section.text.split('\n').length, written)
    .join('\n');
}

export function withControlState(lesson: Lesson, lab: Lab, name: ControlName, state: ControlState): string {
  const line = lesson.blocks.find((block) => block.kind === 'lab' && block.lab === lab)?.line ?? 0;
  const listed = (names: ControlName[], wanted: boolean): ControlName[] | undefined => {
    const next = [...names.filter((other) => other !== name), ...(wanted ? [name] : [])];
    return next.length > 0 ? next : undefined;
  };
  return rewrite(lesson, line, {
    controls: listed(lab.controls, state === 'free'),
    locked: listed(lab.locked, state === 'locked'),
  });
}

export const withHeader = (
  lesson: Lesson,
  fields: Partial<Pick<Lesson, 'version' | 'id' | 'title' | 'assignment'>>,
): string => rewrite(lesson, sectionsOf(lesson.text)[0].line, fields);

/** An id that no other teacher's lesson has. */
export const newLessonId = (): string => `lesson-${randomId()}`;

/** The text of a new lesson that starts as a copy of this one. */
export const copyOf = (lesson: Lesson, title: string): string =>
  withHeader(lesson, { version: LESSON_FORMAT.version, id: newLessonId(), title });

/** Changes the header of a text that may have mistakes elsewhere. Undefined if it has no header. */
function editHeader(text: string, edit: (header: Document) => void): string | undefined {
  const [section] = sectionsOf(text);
  const header = section && parseDocument(section.text);
  if (!header || header.errors.length > 0 || !isMap(header.contents)) return undefined;
  edit(header);
  return replaceSection(text, section, header);
}

/** The id of each file that the header names, even if the lesson has mistakes. */
export function filesNamedIn(text: string): Map<string, string> {
  const files = new Map<string, string>();
  editHeader(text, (header) => {
    const listed = header.get('files');
    if (isMap(listed)) for (const { key, value } of listed.items) files.set(String(key), String(value));
  });
  return files;
}

const SOURCE_NAME = ['experiment', 'data', 'source', 'ratings', 0];

/** Filters were chosen for the former data, and go with it. Turning ratings into ones is part of the lesson, and stays. */
function setSource(header: Document, source: object | undefined): void {
  const binary = header.getIn(['experiment', 'data', 'prepare', 'binary']);
  const data = { ...(source && { source }), ...(binary !== undefined && { prepare: { binary } }) };
  if (Object.keys(data).length > 0) header.setIn(['experiment', 'data'], header.createNode(data, { flow: true }));
  else header.deleteIn(['experiment', 'data']);
}

/** Adds a file to the header, or without an id takes it out. A dataset becomes the one that the labs start from. */
export const withFile = (text: string, name: string, id?: string): string | undefined =>
  editHeader(text, (header) => {
    const files = filesNamedIn(text);
    const former = String(header.getIn(SOURCE_NAME));
    // A dataset that nothing names any more would still be sent to every student.
    if (
      id &&
      sizeInId(id) &&
      former !== name &&
      text.split(`[${former}]`).length === 2 &&
      !text.includes(`- ${former}`)
    )
      files.delete(former);
    if (id) files.set(name, id);
    else files.delete(name);
    if (files.size > 0) header.set('files', header.createNode(files));
    else header.delete('files');
    if (id) header.set('version', LESSON_FORMAT.version);
    if (id && sizeInId(id)) {
      if (!isMap(header.get('experiment'))) header.set('experiment', header.createNode({}));
      setSource(header, { kind: 'files', ratings: [name] });
    } else if (!id && header.getIn(SOURCE_NAME) === name) {
      setSource(header, undefined);
    }
  });
