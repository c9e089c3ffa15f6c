import { KEY_FORMAT } from '../../lessons/challenge/key-file.ts';
import { CLASS_FORMAT } from '../../lessons/class/class-file.ts';
import { newCourse } from '../../lessons/class/course.ts';
import { HAND_IN_FORMAT } from '../../lessons/class/hand-in.ts';
import { writeClassLink } from '../../lessons/class/link.ts';
import { LESSON_FORMAT, type Lesson } from '../../lessons/format/lesson.ts';
import { parseLesson } from '../../lessons/format/parse.ts';
import { notify } from '../app/notices.ts';
import type { SniffedFile } from '../app/open-files.ts';
import { navigate } from '../app/route.ts';
import { importClassFile } from './class-files.ts';
import { addToGradebook } from './gradebook.ts';
import { editLessonFile, lessonText } from './own-lessons.ts';

/* Where the files of a class go when they are dropped or chosen. */

export const showGradebook = (): void => navigate('learn', { path: 'gradebook' });

/** Hand-ins and keys go to the gradebook. Lessons open as a class; one with a mistake opens in the editor, which shows its line. */
export async function openLearnFiles(files: SniffedFile[], atGradebook: boolean): Promise<void> {
  if (atGradebook || files.some(({ format }) => format === HAND_IN_FORMAT.name || format === KEY_FORMAT.name)) {
    showGradebook();
    return addToGradebook(files);
  }
  const classFiles = files.filter(({ format }) => format === CLASS_FORMAT.name);
  for (const { blob } of classFiles) navigate('learn', { path: 'class', query: await importClassFile(blob) });
  if (classFiles.length > 0) return;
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
  const query = writeClassLink(newCourse({ title, assignment: lessons.some(({ assignment }) => assignment), lessons }));
  navigate('learn', { path: lessons.length === 1 ? `class/lesson/${id}` : 'class', query });
}
