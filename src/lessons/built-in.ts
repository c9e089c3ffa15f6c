import type { Course } from './class/course.ts';
import starter from './content/starter.md?raw';
import type { Lesson } from './format/lesson.ts';
import { readLesson } from './format/parse.ts';

const FILES = import.meta.glob<string>('./content/[0-9]*.md', { query: '?raw', import: 'default', eager: true });

/** "./content/04-overfitting.md" holds the lesson "overfitting". Links name these ids, so none is ever withdrawn. */
const TEXTS = new Map(Object.entries(FILES).map(([path, text]) => [path.replace(/^.*\/\d+-|\.md$/g, ''), text]));
const parsed = new Map<string, Lesson>();

/** What a new lesson of one's own starts from. */
export const STARTER = starter;

export function builtInLesson(id: string): Lesson | undefined {
  const text = TEXTS.get(id);
  if (text && !parsed.has(id)) parsed.set(id, readLesson(text));
  return parsed.get(id);
}

export const builtInCourse = (): Course => ({
  title: 'The course',
  assignment: false,
  lessons: [...TEXTS.keys()].flatMap((id) => builtInLesson(id) ?? []),
});
