import { hasOwnId, type Lesson } from '../format/lesson.ts';
import { BUILT_IN_COURSE, type Course, classIdOf, nameKey } from './course.ts';
import type { HandIn } from './hand-in.ts';

/* Which of the teacher's classes and lessons a hand-in belongs to. */

/** What the teacher's own browser holds. Of two with one id, the later is the newer. */
export interface Known {
  lessons: readonly Lesson[];
  courses: readonly Course[];
}

/** Whether a student's copy is this lesson, perhaps edited. */
export function isCopyOf(copy: Lesson, own: Lesson): boolean {
  if (copy.id !== own.id) return false;
  if (copy.text === own.text) return true;
  const shared = copy.exercises.filter(({ id }) => own.exercises.some((other) => other.id === id)).length;
  if (hasOwnId(copy)) return shared > 0;
  return copy.title === own.title && shared === Math.max(copy.exercises.length, own.exercises.length);
}

/** The class's id, and the teacher's edition of it, if there is one. */
export function classOf(handIn: HandIn, copies: Lesson[], { courses }: Known): { id: string; course?: Course } {
  const { classId, class: title, assignment } = handIn;
  const isFree = !assignment && title === BUILT_IN_COURSE.title;
  const id = classId ?? (isFree ? BUILT_IN_COURSE.id : classIdOf({ title, assignment, lessons: copies }));
  let editions = courses.filter((course) => course.id === id);
  // Version 1 names no class, so a file that was tampered with is placed by its title and lessons.
  if (editions.length === 0 && classId === undefined) {
    editions = courses.filter(
      (course) =>
        nameKey(course.title) === nameKey(title) &&
        copies.every((copy) => course.lessons.some((own) => isCopyOf(copy, own))),
    );
  }
  const isTaken = ({ lessons }: Course): boolean =>
    lessons.length === copies.length && lessons.every(({ text }, at) => text === copies[at].text);
  const course = editions.findLast(isTaken) ?? editions.at(-1);
  return { id: course?.id ?? id, course };
}

/** The teacher's lesson that a changed copy is marked against, so that making it easier earns nothing. */
export function originalOf(copy: Lesson, course: Course | undefined, { lessons }: Known): Lesson | undefined {
  const matches = lessons.filter((own) => isCopyOf(copy, own));
  const isClear = hasOwnId(copy) || new Set(matches.map(({ text }) => text)).size === 1;
  return course?.lessons.find((own) => isCopyOf(copy, own)) ?? (isClear ? matches.at(-1) : undefined);
}
