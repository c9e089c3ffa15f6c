import { parseDocument } from 'yaml';
import { randomId } from '../ids.ts';
import type { ControlName } from './controls.ts';
import { type Lab, LESSON_FORMAT, type Lesson } from './lesson.ts';
import { sectionsOf } from './sections.ts';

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
  const written = block.toString({ lineWidth: 0, flowCollectionPadding: false }).trimEnd();
  return text
    .split('\n')
    .toSpliced(line - 1, section.text.split('\n').length, written)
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
