import 'fake-indexeddb/auto';
import { beforeAll, expect, test, vi } from 'vitest';
import { builtInCourse } from '../../lessons/built-in.ts';
import { studentSeed } from '../../lessons/class/course.ts';
import { readClassLink } from '../../lessons/class/link.ts';
import { describeAnswer } from '../../lessons/engine/check.ts';
import { hashText } from '../../lessons/ids.ts';
import { lessonFixture } from '../../testing/lessons.ts';
import { writeRecords } from '../storage/database.ts';
import { listUndoSteps, undo } from '../storage/undo.ts';
import { addToGradebook, useGradebook } from './gradebook.ts';
import { attemptIn, type Enrolment, enrol, migrateWork, setStudent, startAgain } from './progress.ts';
import { currentRecords, learnRecords } from './records.ts';

vi.mock('./measure.ts', () => import('../../testing/lessons.ts'));
vi.mock('../app/route.ts', () => ({}));

const WEEK_1 = 'title=Week&assignment=1&lesson=overfitting&v=1';
const WEEK_2 = 'title=Week&assignment=1&lesson=overfitting&lesson=biases&v=1';

async function open(link: string): Promise<Enrolment> {
  const enrolment = enrol(currentRecords(), link ? readClassLink(link) : builtInCourse(), link);
  await migrateWork(enrolment);
  return enrolment;
}

const overfitting = builtInCourse().lessons[3];
const [guess] = overfitting.exercises;

function guessIn({ scope }: Enrolment): string | undefined {
  const answer = attemptIn(currentRecords(), scope, overfitting, guess.id)?.answer;
  return answer === undefined ? undefined : describeAnswer(overfitting, guess, answer);
}

const optionText = (at: number) => ('options' in guess ? guess.options[at].text : '');

beforeAll(async () => {
  const title = hashText('week').toString(36);
  const attempt = { correct: null, tries: 0, hints: 0, sawSolution: false };
  const firstRelease = {
    name: 'Ada',
    [`class/${title}`]: { title: 'Week', link: WEEK_2 },
    [`work/${title}-${studentSeed(readClassLink(WEEK_1), 'Ada')}/overfitting/answer/${guess.id}`]: {
      ...attempt,
      answer: 1,
    },
    [`work/course/overfitting/answer/${guess.id}`]: { ...attempt, answer: 0 },
  };
  await writeRecords(
    Object.entries(firstRelease).map(([key, value]) => ({
      kind: 'lesson',
      key,
      version: 1,
      group: '',
      savedAt: 1,
      value,
    })),
  );
  await learnRecords.load();
});

test('choices that the first release stored by position open as the options that were chosen', async () => {
  expect(guessIn(await open(''))).toBe(optionText(0));
  expect(guessIn(await open(WEEK_1))).toBe(optionText(1));
});

test('starting again in one class spares its namesake, lasts, and can be undone', async () => {
  await startAgain(await open(WEEK_2));
  expect([guessIn(await open(WEEK_1)), guessIn(await open(WEEK_2))]).toEqual([optionText(1), undefined]);
  await undo((await listUndoSteps())[0].key);
  await vi.waitFor(async () => expect(guessIn(await open(WEEK_2))).toBe(optionText(1)));
});

test('a name on the free course’s report leaves an assignment alone', async () => {
  setStudent(builtInCourse(), '', { name: 'Ada Okoro' });
  const enrolment = await open(WEEK_1);
  expect([enrolment.student.name, guessIn(enrolment)]).toEqual(['Ada', optionText(1)]);
});

test('a batch that is added to a busy gradebook is marked with the first', async () => {
  const file = (name: string) => ({
    name,
    blob: new Blob([lessonFixture('hand-in-v1.json').replace('"Ada"', `"${name}"`)]),
  });
  await Promise.all([addToGradebook([file('Ada'), file('Ben')]), addToGradebook([file('Cleo')])]);
  expect(useGradebook.getState().gradebook?.entries.map(({ handIn }) => handIn.student)).toEqual([
    'Ada',
    'Ben',
    'Cleo',
  ]);
});
