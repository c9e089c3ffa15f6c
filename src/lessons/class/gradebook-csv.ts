import { toCsv } from '../../core/files/csv.ts';
import { type Exercise, isGraded, type Lesson } from '../format/lesson.ts';
import type { Gradebook, GradedHandIn } from './gradebook.ts';
import { scoreOf } from './hand-in.ts';

type Cell = string | number | undefined;

const hasLeaderboard = (exercise: Exercise): boolean => exercise.type === 'goal' && exercise.leaderboard !== undefined;

/** The points of a graded exercise; the words of a prediction or of free text; then any score on the test set. */
function cellsOf({ lessons, placings }: GradedHandIn, lesson: Lesson, exercise: Exercise): Cell[] {
  const mark = lessons.find(({ session }) => session.lesson === lesson)?.marks.find((one) => one.exercise === exercise);
  if (!isGraded(exercise)) return [mark?.words];
  const points = mark?.result && (mark.result.correct ? exercise.points : 0);
  const placing = placings.find((one) => one.lesson === lesson && one.exercise === exercise.id);
  return hasLeaderboard(exercise) ? [points, placing?.score] : [points];
}

/** One row for each student. An exercise that was not answered is an empty cell. */
export function gradebookCsv({ entries, lessons }: Gradebook): string {
  const columns = lessons.flatMap(({ lesson, name }) =>
    lesson.exercises.map((exercise) => ({ lesson, name, exercise })),
  );
  const headers = columns.flatMap(({ name, exercise }) => {
    const header = `${name}: ${exercise.id}`;
    return hasLeaderboard(exercise) ? [header, `${header} (test)`] : [header];
  });
  const identified = entries.some(({ handIn }) => handIn.identifier);
  const rows = entries.map((entry) => {
    const { handIn, seed, file, flags } = entry;
    const { earned, possible } = scoreOf(entry.lessons);
    const cells = columns.flatMap(({ lesson, exercise }) => cellsOf(entry, lesson, exercise));
    return [
      handIn.student,
      handIn.class,
      earned,
      possible,
      handIn.score.earned,
      flags.join(' '),
      seed,
      handIn.savedAt,
      file,
      ...cells,
      ...(identified ? [handIn.identifier?.value] : []),
    ];
  });
  return toCsv([
    [
      'student',
      'class',
      'score',
      'possible',
      'claimed',
      'flags',
      'seed',
      'saved',
      'file',
      ...headers,
      ...(identified ? ['identifier'] : []),
    ],
    ...rows,
  ]);
}
