import { create } from 'zustand';
import { submissionKindOf } from '../../core/data/read/submission.ts';
import { isAbort, messageOf } from '../../core/errors.ts';
import { containerFormat } from '../../core/files/container.ts';
import type { Job } from '../../core/job.ts';
import { everyEdition } from '../../lessons/built-in.ts';
import { KEY_FORMAT } from '../../lessons/challenge/key-file.ts';
import { CLASS_FORMAT } from '../../lessons/class/class-file.ts';
import { type Gradebook, gradeFiles } from '../../lessons/class/gradebook.ts';
import { decodeLessonFile, startsLikeLesson, textOf } from '../../lessons/class/text-file.ts';
import type { Lesson } from '../../lessons/format/lesson.ts';
import { readLesson } from '../../lessons/format/parse.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { createTask } from '../tasks/task.ts';
import { type ChallengeResults, scoreChallenges } from './challenge-boards.ts';
import { importKeyFile } from './challenge-keys.ts';
import { importClassFile } from './class-files.ts';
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
  challenges: ChallengeResults;
  /** The id of the challenge that the teacher chose for plain CSV files. */
  plainFor?: string;
}

/** The files stay the teacher's: nothing of a gradebook is stored. */
export const useGradebook = create<GradebookState>(() => ({
  files: [],
  gradebook: null,
  marked: 0,
  ratings: [],
  challenges: { boards: [], problems: [] },
}));

export function clearGradebook(): void {
  useGrading.getState().cancel();
  useGradebook.setState(useGradebook.getInitialState());
}

const isRatingsExport = async (blob: Blob): Promise<boolean> =>
  /^user,item,rating\b/.test(await textOf(blob.slice(0, 100)));

const isEntry = async (blob: Blob): Promise<boolean> =>
  submissionKindOf(
    (await textOf(blob.slice(0, 200)))
      .split(/\r?\n/)[0]
      .replaceAll('"', '')
      .split(/\s*[,;\t]\s*/),
  ) !== null;

interface Classified {
  /** Lists or predictions that came without a hand-in. */
  plain: DroppedFile[];
  handIns: DroppedFile[];
  ratings: DroppedFile[];
  /** The teacher's own copies of lessons. */
  vouched: Lesson[];
  refused: Gradebook['setAside'];
}

/** Whatever is nothing else is taken for a hand-in, so that a damaged one is named. A class or a key is stored on the way. */
async function classifyFiles(files: readonly DroppedFile[], job: Job): Promise<Classified> {
  const found: Classified = { plain: [], handIns: [], ratings: [], vouched: [], refused: [] };
  for (const file of files) {
    const { name, blob } = file;
    try {
      const format = await containerFormat(blob);
      if (format === CLASS_FORMAT.name) await importClassFile(blob, { signal: job.signal });
      else if (format === KEY_FORMAT.name) await importKeyFile(blob);
      else if (await startsLikeLesson(blob)) found.vouched.push(readLesson((await decodeLessonFile(file)).text));
      else if (await isEntry(blob)) found.plain.push(file);
      else if (await isRatingsExport(blob)) found.ratings.push(file);
      else found.handIns.push(file);
    } catch (error) {
      if (isAbort(error)) throw error;
      found.refused.push({ file: name, reason: messageOf(error) });
    }
  }
  return found;
}

/** Adds files, and marks all the hand-ins that there are. */
export async function addToGradebook(added: readonly DroppedFile[]): Promise<void> {
  // Before anything is awaited, so that a batch added meanwhile builds on this one.
  const files = [...useGradebook.getState().files, ...added.filter(({ name }) => !/(^|\/)(\.|__MACOSX)/.test(name))];
  useGradebook.setState({ files });
  const result = await useGrading.getState().run('Reading the hand-ins', async (job) => {
    await learnRecords.load();
    const { plain, handIns, ratings, vouched, refused } = await classifyFiles(files, job);
    const records = currentRecords();
    const lessons = [...(await everyEdition(job)), ...ownLessons(records).values(), ...vouched];
    const courses = classEditions(records).map(({ course }) => course);
    const gradebook = await gradeFiles(handIns, { lessons, courses }, measure, job);
    gradebook.setAside.push(...refused);
    return {
      ratings,
      gradebook,
      challenges: await scoreChallenges(gradebook, plain, useGradebook.getState().plainFor, job),
    };
  });
  if (result) useGradebook.setState({ ...result, marked: files.length });
}

export function scorePlainFilesIn(challengeId: string): Promise<void> {
  useGradebook.setState({ plainFor: challengeId });
  return addToGradebook([]);
}
