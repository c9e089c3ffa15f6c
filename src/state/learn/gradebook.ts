import { create } from 'zustand';
import { builtInCourse, releasedLessons } from '../../lessons/built-in.ts';
import { type Gradebook, gradeFiles } from '../../lessons/class/gradebook.ts';
import { startsLikeLesson, textOf } from '../../lessons/class/text-file.ts';
import type { Lesson } from '../../lessons/format/lesson.ts';
import { LIMITS } from '../../lessons/format/limits.ts';
import { parseLesson } from '../../lessons/format/parse.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { createTask } from '../tasks/task.ts';
import { classEditions } from './classes.ts';
import { measure } from './measure.ts';
import { ownLessons } from './own-lessons.ts';
import { currentRecords, learnRecords } from './records.ts';

export const useGrading = createTask();

interface GradebookState {
  /** Every file that was added, in order. */
  files: DroppedFile[];
  /** Null until the first batch is marked. */
  gradebook: Gradebook | null;
  /** How many of the files it covers. */
  marked: number;
  /** Students' exported ratings, which came with the hand-ins. */
  ratings: DroppedFile[];
}

/** The files stay the teacher's: nothing of a gradebook is stored. */
export const useGradebook = create<GradebookState>(() => ({ files: [], gradebook: null, marked: 0, ratings: [] }));

export function clearGradebook(): void {
  useGrading.getState().cancel();
  useGradebook.setState(useGradebook.getInitialState());
}

const isRatingsExport = async (blob: Blob): Promise<boolean> =>
  /^user,item,rating\b/.test(await textOf(blob.slice(0, 100)));

async function lessonIn(blob: Blob): Promise<Lesson | undefined> {
  const isLesson = blob.size <= 4 * LIMITS.characters && (await startsLikeLesson(blob));
  return isLesson ? parseLesson(await textOf(blob)).lesson : undefined;
}

/** Adds hand-ins, and marks all that there are. A lesson file among them is taken as the teacher's own copy. */
export async function addToGradebook(added: readonly DroppedFile[]): Promise<void> {
  // Before anything is awaited, so that a batch added meanwhile builds on this one.
  const files = [...useGradebook.getState().files, ...added.filter(({ name }) => !/(^|\/)(\.|__MACOSX)/.test(name))];
  useGradebook.setState({ files });
  const result = await useGrading.getState().run('Reading the hand-ins', async (job) => {
    await learnRecords.load();
    const records = currentRecords();
    const lessons = [...releasedLessons(), ...builtInCourse().lessons, ...ownLessons(records).values()];
    const courses = classEditions(records).map(({ course }) => course);
    const handIns: DroppedFile[] = [];
    const ratings: DroppedFile[] = [];
    for (const file of files) {
      // A file that cannot be read fails again in the marking, which names it.
      const lesson = await lessonIn(file.blob).catch(() => undefined);
      if (lesson) lessons.push(lesson);
      else ((await isRatingsExport(file.blob).catch(() => false)) ? ratings : handIns).push(file);
    }
    return { ratings, gradebook: await gradeFiles(handIns, { lessons, courses }, measure, job) };
  });
  if (result) useGradebook.setState({ ...result, marked: files.length });
}
