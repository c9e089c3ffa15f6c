import { unlessRefused } from '../../core/errors.ts';
import type { Course } from '../../lessons/class/course.ts';
import { readClassLink } from '../../lessons/class/link.ts';
import { type ClassForm, type KeptClass, type Records, recordsUnder } from '../../lessons/class/records.ts';
import { contentId } from '../../lessons/ids.ts';
import { classGroup } from './progress.ts';
import { keep, useRecord } from './records.ts';

export interface ClassEdition {
  course: Course;
  link: string;
}

/** Keeps each edition, so that the way back to a class is never lost, and the gradebook knows what students saw. */
export function rememberClass(course: Course, link: string): void {
  const kept: KeptClass = { title: course.title, link, openedAt: Date.now() };
  keep(`class/${course.id}/${contentId(link)}`, kept, classGroup(course));
}

/** Reading a link parses its lessons, which is too slow to repeat at each change of a record. */
const read = new WeakMap<KeptClass, Course | undefined>();

/** The oldest first. */
export const classEditions = (records: Records): ClassEdition[] =>
  recordsUnder<KeptClass>(records, 'class/')
    .map(([, kept]) => kept)
    .sort((a, b) => (a.openedAt ?? 0) - (b.openedAt ?? 0))
    .flatMap((kept) => {
      if (!read.has(kept))
        read.set(
          kept,
          unlessRefused(() => readClassLink(kept.link)),
        );
      const course = read.get(kept);
      return course ? [{ course, link: kept.link }] : [];
    });

/** The edition of each class that was opened last. */
export const keptClasses = (records: Records): ClassEdition[] => [
  ...new Map(classEditions(records).map((edition) => [edition.course.id, edition])).values(),
];

/** The 90-minute plan in docs/teaching.md. */
const FIRST_CLASS: ClassForm = {
  title: 'Recommenders in 90 minutes',
  assignment: true,
  lessons: ['fill-in-the-blanks', 'beat-the-baseline', 'overfitting', 'add-yourself'],
};

export function useClassForm(): [ClassForm, (change: Partial<ClassForm>) => void] {
  const form = useRecord<ClassForm>('form') ?? FIRST_CLASS;
  return [form, (change) => keep('form', { ...form, ...change }, { id: 'class-form', name: 'The class form' })];
}
