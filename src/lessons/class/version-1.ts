import { unlessRefused } from '../../core/errors.ts';
import { builtInLesson, firstReleaseOf } from '../built-in.ts';
import type { Lesson } from '../format/lesson.ts';
import { hashText } from '../ids.ts';
import { type Course, nameKey } from './course.ts';
import { linkVersion, readClassLink } from './link.ts';
import { isCopyOf } from './matching.ts';
import { type Attempt, type KeptClass, type Records, recordsUnder } from './records.ts';

/* The first release knew an option by its position, and a class by its title. */

/** `lesson` is the one that the student saw. */
export function withOptionId<T extends Attempt>(attempt: T, lesson: Lesson | undefined, exerciseId: string): T {
  const exercise = lesson?.exercises.find(({ id }) => id === exerciseId);
  const option =
    exercise && 'options' in exercise && typeof attempt.answer === 'number' && exercise.options[attempt.answer];
  return option ? { ...attempt, answer: option.id } : attempt;
}

/** A stored value of version 1 in today's terms. Work in a class waits for its lessons: see `formerWork`. */
export function upgradeRecord({ key, value }: { key: string; value: unknown }): unknown {
  const [, lessonId, exerciseId] = /^work\/course\/([^/]+)\/answer\/(.+)$/.exec(key) ?? [];
  return lessonId ? withOptionId(value as Attempt, firstReleaseOf(lessonId), exerciseId) : value;
}

const titleKey = ({ title }: Course): string => hashText(nameKey(title)).toString(36);

/** The class of this title that the first release opened last. */
function formerClass(records: Records, course: Course): Course | undefined {
  const kept = records.get(`class/${titleKey(course)}`) as KeptClass | undefined;
  return kept && unlessRefused(() => readClassLink(kept.link));
}

/** Whether work may have been done in this class with the first release. */
export const isFormerClass = (records: Records, course: Course, link: string): boolean =>
  linkVersion(link) === 1 || formerClass(records, course)?.id === course.id;

/** What the first release stored for this class's lessons under its title, by `LESSON/KIND/ID`. */
export function formerWork(records: Records, course: Course, seed: number): [name: string, value: unknown][] {
  const work = recordsUnder(records, `work/${titleKey(course)}-${seed}/`);
  if (work.length === 0) return [];
  const lastOpened = formerClass(records, course);
  return course.lessons.flatMap((lesson) => {
    const edition = lastOpened?.lessons.find((other) => isCopyOf(lesson, other)) ?? lesson;
    const seen = edition === builtInLesson(lesson.id) ? firstReleaseOf(lesson.id) : edition;
    return work
      .filter(([name]) => name.startsWith(`${lesson.id}/`))
      .map(([name, value]): [string, unknown] => {
        const [, kind, id] = name.split('/');
        return [name, kind === 'answer' ? withOptionId(value as Attempt, seen, id) : value];
      });
  });
}
