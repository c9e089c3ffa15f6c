import { toCsv } from '../../core/files/csv.ts';
import type { ChallengeBoard } from '../challenge/leaderboard.ts';
import { nameKey } from './course.ts';
import { classNames, type Gradebook, studentKey } from './gradebook.ts';
import { type HandIn, scoreOf } from './hand-in.ts';

/* Marks in the layouts that Moodle and Canvas import: a row for each student, and a column for each class or challenge. */

type Who = Pick<HandIn, 'student' | 'identifier'>;

interface MarkSheet {
  columns: { name: string; possible: number }[];
  rows: { name: string; id?: string; email?: string; marks: (number | undefined)[] }[];
}

/** Both keep two decimals or more, and neither should see 0.30000000000000004. */
const rounded = (points: number): number => Number(points.toFixed(4));

function markSheet({ entries }: Gradebook, boards: readonly ChallengeBoard[]): MarkSheet {
  const names = classNames(entries);
  const marks: ({ handIn: Who; column: string } & HandIn['score'])[] = entries
    .filter(({ lessons }) => lessons.length > 0)
    .map(({ handIn, classId, lessons }) => ({ handIn, column: names.get(classId) ?? '', ...scoreOf(lessons) }));
  for (const [at, { challenge, standings, unscored }] of boards.entries()) {
    const isTaken = marks.some(({ column }) => column === challenge.title);
    const mark = {
      column: isTaken ? `${challenge.title}, challenge ${at + 1}` : challenge.title,
      possible: challenge.points,
    };
    for (const { entry } of standings) if (entry) marks.push({ ...mark, handIn: entry.entrant, earned: entry.points });
    for (const entrant of unscored) marks.push({ ...mark, handIn: entrant, earned: 0 });
  }
  const columns = [...new Set(marks.map(({ column }) => column))].map((name) => ({
    name,
    possible: rounded(Math.max(...marks.filter(({ column }) => column === name).map(({ possible }) => possible))),
  }));
  // Two names that claim one id stay two rows, so that neither silently takes the other's mark.
  const keyOf = (handIn: Who): string => `${studentKey(handIn)}\n${nameKey(handIn.student)}`;
  const students = new Map(marks.map(({ handIn }) => [keyOf(handIn), handIn]));
  const rows = [...students].map(([key, { student, identifier }]) => ({
    name: student,
    ...(identifier?.kind === 'id' ? { id: identifier.value } : { email: identifier?.value.toLowerCase() }),
    marks: columns.map(({ name }) => {
      const mark = marks.find(({ handIn, column }) => column === name && keyOf(handIn) === key);
      return mark && rounded(mark.earned);
    }),
  }));
  return { columns, rows };
}

/** Moodle matches on one column, and refuses a file with a row that it cannot match. So those who gave neither are left out. */
export function moodleCsv(gradebook: Gradebook, boards: readonly ChallengeBoard[] = []): string {
  const { columns, rows } = markSheet(gradebook, boards);
  return toCsv([
    ['Name', 'ID number', 'Email address', ...columns.map(({ name }) => name)],
    ...rows.filter(({ id, email }) => id ?? email).map(({ name, id, email, marks }) => [name, id, email, ...marks]),
  ]);
}

/** Canvas wants these five columns first. It tries ID, then each SIS id, then the name. */
export function canvasCsv(gradebook: Gradebook, boards: readonly ChallengeBoard[] = []): string {
  const { columns, rows } = markSheet(gradebook, boards);
  // Canvas takes a number in round brackets at the end of a header for the id of one of its assignments.
  const headers = columns.map(({ name }) => name.replace(/\((\d+)\)$/, '[$1]'));
  return toCsv([
    ['Student', 'ID', 'SIS User ID', 'SIS Login ID', 'Section', ...headers],
    ['Points Possible', '', '', '', '', ...columns.map(({ possible }) => possible)],
    ...rows.map(({ name, id, email, marks }) => [name, '', id, email, '', ...marks]),
  ]);
}
