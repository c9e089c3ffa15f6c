import { isAbort, messageOf } from '../../core/errors.ts';
import type { MeasureName } from '../../core/experiment/experiment.ts';
import { formatNumber } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import { MEASURES } from '../../core/metrics/scores.ts';
import { describeAnswer, isControlValues } from '../engine/check.ts';
import type { Measure } from '../engine/measurements.ts';
import { calculate, within } from '../engine/session.ts';
import { type Lesson, STUDENT_RUN } from '../format/lesson.ts';
import { readLesson } from '../format/parse.ts';
import { type Course, nameKey, studentSeed } from './course.ts';
import { type HandIn, type MarkedLesson, markLesson, readHandIn, scoreOf } from './hand-in.ts';
import { checkCourse } from './link.ts';

/** A reached goal, trained again on the lesson's own seed so that the whole class shares one test set. */
export interface Placing {
  lesson: Lesson;
  exercise: string;
  measure: MeasureName;
  settings: string;
  score: number;
}

export interface GradedHandIn {
  file: string;
  handIn: HandIn;
  seed: number;
  lessons: MarkedLesson[];
  placings: Placing[];
  /** Where the file and the recomputation disagree, and whatever else deserves a look. */
  flags: string[];
}

export interface Gradebook {
  entries: GradedHandIn[];
  /** Every distinct lesson handed in, under a name that tells two copies apart. */
  lessons: { lesson: Lesson; name: string }[];
  setAside: { file: string; reason: string }[];
}

/** What the teacher's own browser holds, against which a hand-in's copy is compared. */
export interface Known {
  lessons: readonly Lesson[];
  courses: readonly Course[];
}

/** Recomputes every answer in every file. A file that cannot be used is set aside by name, and the rest go on. */
export async function gradeFiles(
  files: readonly { name: string; blob: Blob }[],
  known: Known,
  measure: Measure,
  job: Job = {},
): Promise<Gradebook> {
  const trusted = [...known.lessons, ...known.courses.flatMap(({ lessons }) => lessons)];
  const trustedTexts = new Set(trusted.map(({ text }) => text));
  const classOf = (handIn: HandIn): Course | undefined =>
    known.courses.find(({ title }) => nameKey(title) === nameKey(handIn.class));
  const byText = new Map(trusted.map((lesson) => [lesson.text, lesson]));
  const lessonsOf = (handIn: HandIn): Lesson[] =>
    handIn.lessons.map(({ text }) => {
      const copy = byText.get(text) ?? readLesson(text);
      byText.set(text, copy);
      if (trustedTexts.has(text)) return copy;
      // A copy that was made easier earns nothing, if the teacher has the lesson that it claims to be.
      const own = [...known.lessons, ...(classOf(handIn)?.lessons ?? [])].findLast(({ id }) => id === copy.id);
      return byText.get(own?.text ?? text) ?? copy;
    });
  const read: GradedHandIn[] = [];
  const setAside: Gradebook['setAside'] = [];
  for (const [at, { name, blob }] of files.entries()) {
    job.onProgress?.({ label: `Recomputing ${name}`, fraction: at / files.length });
    try {
      const handIn = await readHandIn(blob);
      read.push({ file: name, ...(await gradeOne(handIn, lessonsOf(handIn), measure, { signal: job.signal })) });
    } catch (error) {
      if (isAbort(error)) throw error;
      setAside.push({ file: name, reason: messageOf(error) });
    }
  }

  const latest = new Map<string, GradedHandIn>();
  for (const entry of read.toSorted((a, b) => b.handIn.savedAt.localeCompare(a.handIn.savedAt))) {
    const key = `${nameKey(entry.handIn.class)}\n${nameKey(entry.handIn.student)}`;
    const later = latest.get(key);
    if (later) setAside.push({ file: entry.file, reason: `${later.file} has the same name in it, and is no older.` });
    else latest.set(key, entry);
  }
  const entries = [...latest.values()].sort((a, b) => a.handIn.student.localeCompare(b.handIn.student));
  const assigned = [
    ...known.courses.filter(({ assignment }) => assignment).map(({ title }) => title),
    ...entries.filter(({ handIn }) => handIn.assignment).map(({ handIn }) => handIn.class),
  ].map(nameKey);
  for (const { handIn, lessons, flags } of entries) {
    if (!handIn.assignment && assigned.includes(nameKey(handIn.class))) {
      flags.push('This class is an assignment, but the file uses the seed that everyone shares.');
    }
    flags.push(...lessonDoubts(handIn, lessons, classOf(handIn), trustedTexts));
  }
  return { entries, lessons: nameLessons(entries, trustedTexts), setAside };
}

async function gradeOne(
  handIn: HandIn,
  taken: Lesson[],
  measure: Measure,
  job: Job,
): Promise<Omit<GradedHandIn, 'file'>> {
  const course = { title: handIn.class, assignment: handIn.assignment, lessons: taken };
  checkCourse(course);
  const seed = studentSeed(course, handIn.student);
  const lessons: MarkedLesson[] = [];
  const placings: Placing[] = [];
  for (const [at, lesson] of course.lessons.entries()) {
    const { answers } = handIn.lessons[at];
    const marked = await markLesson(
      { lesson, seed, measure },
      (id) => answers.find(({ exercise }) => exercise === id),
      job,
    );
    lessons.push(marked);
    placings.push(...(await placingsOf(marked, job)));
  }
  return { handIn, seed, lessons, placings, flags: disagreements(handIn, seed, lessons) };
}

function lessonDoubts(
  handIn: HandIn,
  marked: MarkedLesson[],
  set: Course | undefined,
  trustedTexts: Set<string>,
): string[] {
  const lessons = marked.map(({ session }) => session.lesson);
  const missing = set?.lessons.filter(({ id }) => !lessons.some((lesson) => lesson.id === id)) ?? [];
  return [
    ...missing.map(({ title }) => `The class has “${title}”, but the file leaves it out.`),
    ...lessons.flatMap(({ title, text }, at) => {
      if (text !== handIn.lessons[at].text)
        return `Its copy of “${title}” differs from yours. It was marked against yours.`;
      return trustedTexts.has(text)
        ? []
        : `Its lesson “${title}” is not one that you have. It was marked against the copy in the file.`;
    }),
  ];
}

function disagreements(handIn: HandIn, seed: number, lessons: MarkedLesson[]): string[] {
  const flags: string[] = [];
  const { earned } = scoreOf(lessons);
  if (Math.abs(handIn.score.earned - earned) > 1e-9) {
    flags.push(
      `The file claims a score of ${formatNumber(handIn.score.earned)}, but its answers earn ${formatNumber(earned)}.`,
    );
  }
  if (handIn.seed !== seed)
    flags.push('The seed in the file does not belong to this name. It may be someone else’s work.');
  for (const { session, marks } of lessons) {
    for (const { exercise, attempt, result } of marks) {
      if (attempt.correct && result?.correct === false) {
        flags.push(
          `“${exercise.id}” in “${session.lesson.title}” is marked right in the file, but is wrong when recomputed.`,
        );
      }
    }
  }
  return flags;
}

async function placingsOf({ session, marks }: MarkedLesson, job: Job): Promise<Placing[]> {
  const { lesson } = session;
  const placings: Placing[] = [];
  for (const { exercise, attempt, result } of marks) {
    if (exercise.type !== 'goal' || !exercise.leaderboard || !result?.correct || !isControlValues(attempt.answer))
      continue;
    const shared = within({ ...session, seed: 0 }, exercise, attempt.answer);
    const score = await calculate(shared, `${STUDENT_RUN}.test.${exercise.leaderboard}`, job);
    const settings = describeAnswer(lesson, exercise, attempt.answer);
    if (Number.isFinite(score))
      placings.push({ lesson, exercise: exercise.id, measure: exercise.leaderboard, settings, score });
  }
  return placings;
}

function nameLessons(entries: GradedHandIn[], trustedTexts: Set<string>): Gradebook['lessons'] {
  const all = [...new Set(entries.flatMap(({ lessons }) => lessons.map(({ session }) => session.lesson)))];
  const ordered = all.toSorted((a, b) => Number(trustedTexts.has(b.text)) - Number(trustedTexts.has(a.text)));
  return ordered.map((lesson, at) => {
    const earlier = ordered.slice(0, at).filter(({ title }) => title === lesson.title).length;
    return { lesson, name: earlier > 0 ? `${lesson.title} (copy ${earlier + 1})` : lesson.title };
  });
}

export interface Leaderboard {
  title: string;
  measure: MeasureName;
  rows: (Placing & { place: number; student: string })[];
}

/** One for each goal that asks for it, best first. Equal scores share a place. */
export function leaderboardsOf({ entries, lessons }: Gradebook): Leaderboard[] {
  const all = entries.flatMap(({ handIn, placings }) =>
    placings.map((placing) => ({ ...placing, student: handIn.student })),
  );
  return lessons.flatMap(({ lesson, name }) =>
    lesson.exercises.flatMap(({ id }) => {
      const rows = all.filter((row) => row.lesson === lesson && row.exercise === id);
      if (rows.length === 0) return [];
      const { measure } = rows[0];
      rows.sort((a, b) => (MEASURES[measure].ranking ? b.score - a.score : a.score - b.score));
      const placed = rows.map((row) => ({ ...row, place: 1 + rows.findIndex(({ score }) => score === row.score) }));
      return [{ title: `${name}: ${id}`, measure, rows: placed }];
    }),
  );
}
