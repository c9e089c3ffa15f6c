import type { Challenge } from '../challenge/challenge.ts';
import { hasOwnId, type Lesson } from '../format/lesson.ts';
import { contentId, hashText } from '../ids.ts';

/** What a class may ask of a student besides a name, so that marks can be matched to a register. */
export const IDENTIFIERS = ['id', 'email'] as const;
export type Identifier = (typeof IDENTIFIERS)[number];
export const IDENTIFIER_LABELS: Record<Identifier, string> = { id: 'student id', email: 'e-mail address' };

/** Lessons taken together: the built-in ones, or what a teacher put in a link. */
export interface Course {
  /** Answers and hand-ins belong to this, whatever the title. */
  id: string;
  title: string;
  /** Whether each student gets their own seed. */
  assignment: boolean;
  asks?: Identifier;
  lessons: Lesson[];
  challenge?: Challenge;
}

export const BUILT_IN_COURSE = { id: 'course', title: 'The course' };

export const LONGEST_NAME = 80;
export const LONGEST_TITLE = 200;
const SEEDS = 999_999;

/** "  ADA   Lovelace" and "Ada Lovelace" are one student. */
export const nameKey = (name: string): string => name.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();

/** The id that a new class starts with. It outlives edits to its lessons, where they have ids of their own. */
export function classIdOf({ title, assignment, lessons, challenge }: Omit<Course, 'id'>): string {
  const parts = [...lessons.map((one) => (hasOwnId(one) ? one.id : one.text)), ...(challenge ? [challenge.id] : [])];
  return contentId(JSON.stringify([nameKey(title), assignment, parts]));
}

export const newCourse = (course: Omit<Course, 'id'>): Course => ({ ...course, id: classIdOf(course) });

/** From 1 to 999,999 in an assignment, and otherwise 0. Hand-ins depend on this, so it never changes. */
export const studentSeed = ({ title, assignment }: Pick<Course, 'title' | 'assignment'>, name: string): number =>
  assignment ? 1 + (hashText(`${nameKey(title)}\n${nameKey(name)}`) % SEEDS) : 0;

export function identifierProblem(kind: Identifier, typed: string): string | undefined {
  if (kind === 'id') return typed.trim() ? undefined : 'Type it as your school has it, with any leading zeros.';
  return /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(typed.trim())
    ? undefined
    : 'Type the whole address that your school knows you by.';
}

export function describeLessons({ lessons, challenge }: Pick<Course, 'lessons' | 'challenge'>): string {
  const [first = 'A challenge', ...rest] = [...lessons, ...(challenge ? [challenge] : [])].map(({ title }) => title);
  return rest.length > 0 ? `${first} and ${rest.length} more` : first;
}

/** Its title, and where another class has that title too, its lessons. */
export const describeClass = (
  course: Omit<Course, 'assignment'>,
  all: readonly Pick<Course, 'id' | 'title'>[],
): string =>
  all.some(({ id, title }) => id !== course.id && title === course.title)
    ? `${course.title}: ${describeLessons(course)}`
    : course.title;
