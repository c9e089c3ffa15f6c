import type { WorkGroup } from '../../core/files/stored-record.ts';
import type { Challenge } from '../../lessons/challenge/challenge.ts';
import { type Course, nameKey, studentSeed } from '../../lessons/class/course.ts';
import {
  type Attempt,
  type ChallengeEntry,
  type Records,
  type Roster,
  recordsUnder,
  type Student,
  type WorkKind,
} from '../../lessons/class/records.ts';
import { formerWork, isFormerClass } from '../../lessons/class/version-1.ts';
import { isGraded, type Lesson } from '../../lessons/format/lesson.ts';
import { currentRecords, forget, keep, learnRecords } from './records.ts';

/** A student in a course. */
export interface Enrolment {
  course: Course;
  /** The query of the class link; empty for the built-in course. */
  link: string;
  student: Student;
  seed: number;
  /** What their records' keys start with. In an assignment, each name has its own. */
  scope: string;
  /** What their work is listed under. */
  group: WorkGroup;
}

export const classGroup = ({ id, title }: Course): WorkGroup => ({ id: `class/${id}`, name: title });

/** Each class has its own. The first release kept one name for all, which still stands for the classes of that time. */
export function rosterOf(records: Records, course: Course, link: string): Roster {
  const stored = records.get(`student/${course.id}`) as Roster | undefined;
  const name = records.get('name') as string | undefined;
  const inherits = !stored && name && (!link || isFormerClass(records, course, link));
  return stored ?? { present: inherits ? { name } : undefined, earlier: [] };
}

/** Whoever was last named in any class, to fill in a form with. */
export const lastName = (records: Records): string =>
  recordsUnder<Roster>(records, 'student/').at(-1)?.[1].present?.name ?? (records.get('name') as string) ?? '';

export function setStudent(course: Course, link: string, student: Student): void {
  const { earlier } = rosterOf(currentRecords(), course, link);
  const others = earlier.filter(({ name }) => nameKey(name) !== nameKey(student.name));
  keep(`student/${course.id}`, { present: student, earlier: others } satisfies Roster, classGroup(course));
}

/** Makes way for another student. The work stays, under the name, which the form offers again. */
export function leaveClass({ course, link, student }: Enrolment): void {
  const { earlier } = rosterOf(currentRecords(), course, link);
  keep(`student/${course.id}`, { earlier: [...earlier, student] } satisfies Roster, classGroup(course));
}

export function enrol(records: Records, course: Course, link: string): Enrolment {
  const student = rosterOf(records, course, link).present ?? { name: '' };
  const seed = studentSeed(course, student.name);
  const scope = link ? `work/${course.id}-${seed}` : 'work/course';
  const group = course.assignment ? { id: scope, name: `${course.title} (${student.name})` } : classGroup(course);
  return { course, link, student, seed, scope, group };
}

/** Copies in, once, what the first release stored under the class's title. Another class may share that title. */
export async function migrateWork({ course, link, seed, scope, group }: Enrolment): Promise<void> {
  const records = currentRecords();
  const done = `migrated/${scope}`;
  if (!link || records.has(done) || !isFormerClass(records, course, link)) return;
  const work = formerWork(records, course, seed).map(([name, value]) => ({ key: `${scope}/${name}`, value, group }));
  if (work.length === 0) return;
  await learnRecords.edit([...work.filter(({ key }) => !records.has(key)), { key: done, value: true, group }]);
}

export function startAgain({ course, scope }: Enrolment): Promise<void> {
  const keys = [...currentRecords().keys()].filter((key) => key.startsWith(`${scope}/`));
  return forget(keys, `Deleted your answers in “${course.title}”`);
}

export const workKey = (scope: string, lesson: Lesson, kind: WorkKind, id: string): string =>
  `${scope}/${lesson.id}/${kind}/${id}`;

export const attemptIn = (records: Records, scope: string, lesson: Lesson, exerciseId: string): Attempt | undefined =>
  records.get(workKey(scope, lesson, 'answer', exerciseId)) as Attempt | undefined;

export const entryKey = (scope: string, { id }: Challenge): string => `${scope}/challenge/entry/${id}`;

export const entryIn = (records: Records, { scope, course: { challenge } }: Enrolment): ChallengeEntry | undefined =>
  challenge && (records.get(entryKey(scope, challenge)) as ChallengeEntry | undefined);

/** As last checked. The hand-in checks everything again. */
export function progressIn(
  records: Records,
  scope: string,
  lesson: Lesson,
): { right: number; of: number; started: boolean } {
  const graded = lesson.exercises.filter(isGraded);
  return {
    right: graded.filter(({ id }) => attemptIn(records, scope, lesson, id)?.correct).length,
    of: graded.length,
    started: lesson.exercises.some(({ id }) => attemptIn(records, scope, lesson, id)?.answer !== undefined),
  };
}
