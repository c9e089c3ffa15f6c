import { type Course, hashText, nameKey, studentSeed } from '../../lessons/class/course.ts';
import type { Attempt, WorkKind } from '../../lessons/class/kept.ts';
import { isGraded, type Lesson } from '../../lessons/format/lesson.ts';
import { keep, useRecord } from './records.ts';

/** A student in a course. */
export interface Enrolment {
  course: Course;
  /** The query of the class link; empty for the built-in course. */
  link: string;
  seed: number;
  /** What their records' keys start with. In an assignment, each name has its own. */
  scope: string;
  /** What their work is listed under. */
  group: string;
}

const NAME_KEY = 'name';

export const useStudentName = (): string => useRecord<string>(NAME_KEY) ?? '';
export const setStudentName = (name: string): void => keep(NAME_KEY, name, 'Your name');

export const classKey = ({ title }: Course): string => hashText(nameKey(title)).toString(36);

export function enrol(course: Course, link: string, name: string): Enrolment {
  const seed = studentSeed(course, name);
  const scope = link ? `work/${classKey(course)}-${seed}` : 'work/course';
  return { course, link, seed, scope, group: course.assignment ? `${course.title} (${name.trim()})` : course.title };
}

export const workKey = (scope: string, lesson: Lesson, kind: WorkKind, id: string): string =>
  `${scope}/${lesson.id}/${kind}/${id}`;

/** As last checked. The hand-in checks everything again. */
export function progressIn(
  kept: ReadonlyMap<string, unknown> | null,
  scope: string,
  lesson: Lesson,
): { right: number; of: number; started: boolean } {
  const attemptAt = (id: string): Attempt | undefined =>
    kept?.get(workKey(scope, lesson, 'answer', id)) as Attempt | undefined;
  const graded = lesson.exercises.filter(isGraded);
  return {
    right: graded.filter(({ id }) => attemptAt(id)?.correct).length,
    of: graded.length,
    started: lesson.exercises.some(({ id }) => attemptAt(id)?.answer !== undefined),
  };
}
