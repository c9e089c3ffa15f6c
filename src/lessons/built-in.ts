import { checkpoint, type Job } from '../core/job.ts';
import { BUILT_IN_COURSE, type Course } from './class/course.ts';
import starter from './content/starter.md?raw';
import type { Lesson } from './format/lesson.ts';
import { readLesson } from './format/parse.ts';

const FILES = import.meta.glob<string>('./content/[0-9]*.md', { query: '?raw', import: 'default', eager: true });

/** "./content/04-overfitting.md" holds the lesson "overfitting". Links name these ids, so none is ever withdrawn. */
const TEXTS = new Map(Object.entries(FILES).map(([path, text]) => [path.replace(/^.*\/\d+-|\.md$/g, ''), text]));
/** The text that a lesson had in an earlier release, as "budget-1.md". Work done on it is still marked against it. */
const RELEASED = import.meta.glob<string>('./content/released/*.md', { query: '?raw', import: 'default', eager: true });
const parsed = new Map<string, Lesson>();

/** What a new lesson of one's own starts from. */
export const STARTER = starter;

function lessonOf(text: string): Lesson {
  const lesson = parsed.get(text) ?? readLesson(text);
  parsed.set(text, lesson);
  return lesson;
}

export function builtInLesson(id: string): Lesson | undefined {
  const text = TEXTS.get(id);
  return text ? lessonOf(text) : undefined;
}

export const builtInCourse = (): Course => ({
  ...BUILT_IN_COURSE,
  assignment: false,
  lessons: [...TEXTS.keys()].flatMap((id) => builtInLesson(id) ?? []),
});

/** Earlier releases' lessons, and then today's. Reading them all in one go would freeze a page. */
export async function everyEdition(job: Job = {}): Promise<Lesson[]> {
  const lessons: Lesson[] = [];
  for (const text of [...Object.values(RELEASED), ...TEXTS.values()]) {
    await checkpoint(job);
    lessons.push(lessonOf(text));
  }
  return lessons;
}

/** A built-in lesson as the first release had it. */
export function firstReleaseOf(id: string): Lesson | undefined {
  const text = RELEASED[`./content/released/${id}-1.md`];
  return text ? lessonOf(text) : builtInLesson(id);
}
