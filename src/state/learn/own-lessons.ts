import { type OwnLesson, type Records, recordsUnder } from '../../lessons/class/records.ts';
import { decodeLessonFile } from '../../lessons/class/text-file.ts';
import type { Lesson } from '../../lessons/format/lesson.ts';
import { parseLesson } from '../../lessons/format/parse.ts';
import { randomId } from '../../lessons/ids.ts';
import { notify } from '../app/notices.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { navigate } from '../app/route.ts';
import { currentRecords, keep, learnRecords } from './records.ts';

export const OWN_LESSONS = 'own/';

export const ownLessonAt = (key: string): OwnLesson | undefined =>
  currentRecords().get(OWN_LESSONS + key) as OwnLesson | undefined;

export const saveOwnLesson = (key: string, own: OwnLesson): void =>
  keep(OWN_LESSONS + key, own, { id: OWN_LESSONS + key, name: `Lesson: ${own.title}` });

/** Opens a lesson in the editor, and first adds it, unless the very same text is here already. */
export function editLesson(own: OwnLesson): void {
  const same = recordsUnder<OwnLesson>(currentRecords(), OWN_LESSONS).find(([, { text }]) => text === own.text);
  const key = same?.[0] ?? randomId();
  if (!same) saveOwnLesson(key, own);
  navigate('learn', { path: `edit/${key}` });
}

const parsed = new WeakMap<OwnLesson, Lesson | undefined>();

/** The teacher's own lessons that have no mistake, by the key of their record. */
export const ownLessons = (records: Records): Map<string, Lesson> =>
  new Map(
    recordsUnder<OwnLesson>(records, OWN_LESSONS).flatMap(([key, own]) => {
      if (!parsed.has(own)) parsed.set(own, parseLesson(own.text).lesson);
      const lesson = parsed.get(own);
      return lesson ? [[OWN_LESSONS + key, lesson] as const] : [];
    }),
  );

export async function lessonText(file: DroppedFile): Promise<string> {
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
  await learnRecords.load();
  editLesson({ title: parseLesson(text).lesson?.title ?? file.name, text });
}
