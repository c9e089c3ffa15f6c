import { countOf } from '../../core/format.ts';
import { HAND_IN_FORMAT } from '../../lessons/class/hand-in.ts';
import { LESSON_FORMAT } from '../../lessons/format/lesson.ts';
import { notify } from '../app/notices.ts';
import { type DroppedFile, formatOf, openFiles } from '../app/open-files.ts';
import { navigate } from '../app/route.ts';
import { addToGradebook } from './gradebook.ts';
import { showGradebook } from './teaching.ts';

/** Makes one dataset of the students' ratings. Hand-ins that came with them go to the gradebook. */
export async function openClassRatings(files: DroppedFile[]): Promise<void> {
  const formats = await Promise.all(files.map(({ blob }) => formatOf(blob)));
  const handIns = files.filter((_, at) => formats[at] === HAND_IN_FORMAT.name);
  const ratings = files.filter((_, at) => formats[at] !== HAND_IN_FORMAT.name && formats[at] !== LESSON_FORMAT.name);
  if (ratings.length === 0) return openFiles(files);
  navigate('data');
  await openFiles(ratings);
  if (handIns.length === 0) return;
  const text = `${countOf(handIns.length, 'hand-in')} went to the gradebook.`;
  notify({ text, action: { label: 'See the gradebook', run: showGradebook } });
  await addToGradebook(handIns);
}
