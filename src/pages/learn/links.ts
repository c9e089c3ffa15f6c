import type { Lesson } from '../../lessons/format/lesson.ts';
import { hrefOf } from '../../state/app/route.ts';

/** `link` is the query of a class link, or empty for the built-in course. */
export const courseHref = (link: string): string => hrefOf('learn', { path: link && 'class', query: link });

export const lessonHref = (link: string, { id }: Lesson): string =>
  hrefOf('learn', { path: link ? `class/lesson/${id}` : id, query: link });

export const reportHref = (link: string): string =>
  hrefOf('learn', { path: link ? 'class/report' : 'report', query: link });

export const learnHref = (path: 'teach' | 'gradebook' | `edit/${string}`): string => hrefOf('learn', { path });

export const challengeHref = (link: string): string => hrefOf('learn', { path: 'class/challenge', query: link });
