import { create } from 'zustand';
import { isInputError } from '../../core/errors.ts';
import { builtInCourse } from '../../lessons/built-in.ts';
import type { Course } from '../../lessons/class/course.ts';
import { type Gradebook, gradeFiles } from '../../lessons/class/gradebook.ts';
import { HAND_IN_FORMAT } from '../../lessons/class/hand-in.ts';
import type { KeptClass, OwnLesson } from '../../lessons/class/kept.ts';
import { readClassLink, writeClassLink } from '../../lessons/class/link.ts';
import { decodeLessonFile, startsLikeLesson, textOf } from '../../lessons/class/text-file.ts';
import { LESSON_FORMAT, type Lesson } from '../../lessons/format/lesson.ts';
import { LIMITS } from '../../lessons/format/limits.ts';
import { parseLesson } from '../../lessons/format/parse.ts';
import { notify } from '../app/notices.ts';
import type { DroppedFile, SniffedFile } from '../app/open-files.ts';
import { navigate } from '../app/route.ts';
import { createTask } from '../tasks/task.ts';
import { measure } from './measure.ts';
import { classKey } from './progress.ts';
import { keep, recordsReady, recordsUnder, useRecords } from './records.ts';

export const OWN_LESSONS = 'own/';
export const CLASSES = 'class/';

export const saveOwnLesson = (key: string, own: OwnLesson): void =>
  keep(OWN_LESSONS + key, own, `Lesson: ${own.title}`);

/** Adds a lesson of one's own, and opens it in the editor. */
export function editNewLesson(own: OwnLesson): void {
  const key = Date.now().toString(36);
  saveOwnLesson(key, own);
  navigate('learn', { path: `edit/${key}` });
}

/** So that the way back to a class is never lost with its link. */
export const rememberClass = (course: Course, link: string): void =>
  keep(CLASSES + classKey(course), { title: course.title, link } satisfies KeptClass, course.title);

/** The teacher's own lessons that have no mistake. */
export const ownLessons = (kept: ReadonlyMap<string, unknown> | null): Lesson[] =>
  recordsUnder<OwnLesson>(kept, OWN_LESSONS).flatMap(([, { text }]) => parseLesson(text).lesson ?? []);

function keptCourses(kept: ReadonlyMap<string, unknown> | null): Course[] {
  return recordsUnder<KeptClass>(kept, CLASSES).flatMap(([, { link }]) => {
    try {
      return [readClassLink(link)];
    } catch (error) {
      if (isInputError(error)) return [];
      throw error;
    }
  });
}

export const useGrading = createTask();

/** The files stay the teacher's: nothing of a gradebook is stored. */
export const useGradebook = create<{ files: DroppedFile[]; vouched: Lesson[]; gradebook: Gradebook | null }>(() => ({
  files: [],
  vouched: [],
  gradebook: null,
}));

export function clearGradebook(): void {
  useGrading.getState().cancel();
  useGradebook.setState(useGradebook.getInitialState());
}

/** Adds hand-ins to the gradebook. A lesson file among them is taken as the teacher's own copy. */
export async function addToGradebook(added: readonly DroppedFile[]): Promise<void> {
  navigate('learn', { path: 'gradebook' });
  const files = [...useGradebook.getState().files];
  const vouched = [...useGradebook.getState().vouched];
  for (const file of added.filter(({ name }) => !/(^|\/)(\.|__MACOSX)/.test(name))) {
    const isLesson = file.blob.size <= 4 * LIMITS.characters && (await startsLikeLesson(file.blob));
    const lesson = isLesson ? parseLesson(await textOf(file.blob)).lesson : undefined;
    if (lesson) vouched.push(lesson);
    else files.push(file);
  }
  useGradebook.setState({ files, vouched });
  await recordsReady;
  const { kept } = useRecords.getState();
  const known = { lessons: [...builtInCourse().lessons, ...ownLessons(kept), ...vouched], courses: keptCourses(kept) };
  const gradebook = await useGrading
    .getState()
    .run('Reading the hand-ins', (job) => gradeFiles(files, known, measure, job));
  if (gradebook) useGradebook.setState({ gradebook });
}

async function lessonText(file: DroppedFile): Promise<string> {
  const { text, legacy } = await decodeLessonFile(file);
  if (legacy)
    notify({
      tone: 'warning',
      text: `${file.name} was read as Windows-1252. If its letters look wrong, save it as UTF-8.`,
    });
  return text;
}

/** Opens a lesson file in the editor, mistakes and all. */
export async function editLessonFile(file: DroppedFile): Promise<void> {
  const text = await lessonText(file);
  await recordsReady;
  editNewLesson({ title: parseLesson(text).lesson?.title ?? file.name, text });
}

/** Hand-ins go to the gradebook. Lessons open as a class; one with a mistake opens in the editor, which shows its line. */
export async function openLearnFiles(files: SniffedFile[], atGradebook: boolean): Promise<void> {
  if (atGradebook || files.some(({ format }) => format === HAND_IN_FORMAT.name)) return addToGradebook(files);
  const lessons: Lesson[] = [];
  for (const file of files.filter(({ format }) => format === LESSON_FORMAT.name)) {
    const { lesson, mistakes } = parseLesson(await lessonText(file));
    if (!lesson) {
      notify({
        tone: 'danger',
        text: `${file.name} has a mistake on line ${mistakes[0].line}, so it opened in the editor.`,
      });
      return editLessonFile(file);
    }
    lessons.push(lesson);
  }
  const [{ id, title }] = lessons;
  const query = writeClassLink({ title, assignment: lessons.some(({ assignment }) => assignment), lessons });
  navigate('learn', { path: lessons.length === 1 ? `class/lesson/${id}` : 'class', query });
}
