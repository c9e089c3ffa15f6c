import { isAbort, messageOf } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import { MEASURES } from '../../core/metrics/registry.ts';
import { describeAnswer, isControlValues } from '../engine/check.ts';
import type { Measure } from '../engine/measurements.ts';
import { calculate, within } from '../engine/session.ts';
import { type Lesson, STUDENT_RUN } from '../format/lesson.ts';
import { readLesson } from '../format/parse.ts';
import { type Course, describeClass, IDENTIFIER_LABELS, nameKey, studentSeed } from './course.ts';
import { type HandIn, type MarkedLesson, markLesson, readHandIn, scoreOf } from './hand-in.ts';
import { checkCourse } from './link.ts';
import { classOf, type Known, originalOf } from './matching.ts';
import { withOptionId } from './version-1.ts';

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
  classId: string;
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

/** A student id or address tells two students of one name apart. */
export const studentKey = ({ student, identifier }: Pick<HandIn, 'student' | 'identifier'>): string =>
  nameKey(identifier?.value ?? student);

/** Recomputes every answer in every file. A file that cannot be used is set aside by name, and the rest go on. */
export async function gradeFiles(
  files: readonly { name: string; blob: Blob }[],
  known: Known,
  measure: Measure,
  job: Job = {},
): Promise<Gradebook> {
  const trusted = [...known.lessons, ...known.courses.flatMap(({ lessons }) => lessons)];
  const trustedTexts = new Set(trusted.map(({ text }) => text));
  // One object for each text, so that lessons can be compared by identity.
  const byText = new Map(trusted.map((lesson) => [lesson.text, lesson]));
  const lessonOf = (text: string): Lesson => {
    const lesson = byText.get(text) ?? readLesson(text);
    byText.set(text, lesson);
    return lesson;
  };

  async function grade(file: string, handIn: HandIn): Promise<GradedHandIn> {
    const copies = handIn.lessons.map(({ text }) => lessonOf(text));
    checkCourse({ title: handIn.class, lessons: copies, challenge: handIn.challenge });
    const { id: classId, course } = classOf(handIn, copies, known);
    const seed = studentSeed({ title: handIn.class, assignment: handIn.assignment }, handIn.student);
    const lessons: MarkedLesson[] = [];
    const placings: Placing[] = [];
    const quiet = { signal: job.signal };
    for (const [at, copy] of copies.entries()) {
      const lesson = trustedTexts.has(copy.text) ? copy : lessonOf((originalOf(copy, course, known) ?? copy).text);
      const answers = new Map(
        handIn.lessons[at].answers.map((one) => [one.exercise, withOptionId(one, copy, one.exercise)]),
      );
      const session = { lesson, seed, measure, literal: handIn.classId === undefined };
      lessons.push(await markLesson(session, (id) => answers.get(id), quiet));
      placings.push(...(await placingsOf(lessons[at], quiet)));
    }
    const flags = [
      ...disagreements(handIn, seed, lessons),
      ...classDoubts(handIn, course),
      ...lessonDoubts(handIn, lessons, course, trustedTexts),
    ];
    return { file, handIn, classId, seed, lessons, placings, flags };
  }

  const read: GradedHandIn[] = [];
  const setAside: Gradebook['setAside'] = [];
  for (const [at, { name, blob }] of files.entries()) {
    job.onProgress?.({ label: `Recomputing ${name}`, fraction: at / files.length });
    try {
      read.push(await grade(name, await readHandIn(blob)));
    } catch (error) {
      if (isAbort(error)) throw error;
      setAside.push({ file: name, reason: messageOf(error) });
    }
  }

  const latest = new Map<string, GradedHandIn>();
  for (const entry of read.toSorted((a, b) => b.handIn.savedAt.localeCompare(a.handIn.savedAt))) {
    const { identifier, student } = entry.handIn;
    const key = `${entry.classId}\n${studentKey(entry.handIn)}\n${nameKey(student)}`;
    const later = latest.get(key);
    const same = identifier ? `name and ${IDENTIFIER_LABELS[identifier.kind]}` : 'name';
    if (later)
      setAside.push({ file: entry.file, reason: `${later.file} has the same ${same} in it, and is no older.` });
    else latest.set(key, entry);
  }
  const entries = [...latest.values()].sort((a, b) => a.handIn.student.localeCompare(b.handIn.student));
  for (const entry of entries) entry.flags.push(...classmateDoubts(entry, entries));
  return { entries, lessons: nameLessons(entries, trustedTexts), setAside };
}

const SHARED_SEED = 'This class is an assignment, but the file uses the seed that everyone shares.';

function classDoubts(handIn: HandIn, course: Course | undefined): string[] {
  if (!course) return [];
  return [
    course.assignment && !handIn.assignment && SHARED_SEED,
    nameKey(course.title) !== nameKey(handIn.class) && `The class is called “${course.title}”, but not in the file.`,
  ].filter((doubt) => doubt !== false);
}

/** What only the other files can show. */
function classmateDoubts(entry: GradedHandIn, entries: GradedHandIn[]): string[] {
  const { handIn, classId, flags } = entry;
  const others = entries.filter((other) => other !== entry && other.classId === classId);
  const twin = handIn.identifier && others.find((other) => studentKey(other.handIn) === studentKey(handIn));
  return [
    !handIn.assignment &&
      !flags.includes(SHARED_SEED) &&
      others.some((other) => other.handIn.assignment) &&
      SHARED_SEED,
    twin !== undefined && `${twin.handIn.student} also gave “${handIn.identifier?.value}”.`,
  ].filter((doubt) => doubt !== false);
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

/** A name for each class, by its id. Classes with one title are told apart by their lessons. */
export function classNames(entries: readonly GradedHandIn[]): Map<string, string> {
  const classes = [
    ...new Map(
      entries.map(({ classId, handIn, lessons }) => [
        classId,
        { id: classId, title: handIn.class, lessons: lessons.map(({ session }) => session.lesson) },
      ]),
    ).values(),
  ];
  const names = classes.map((one) => describeClass(one, classes));
  return new Map(
    classes.map(({ id }, at) => [id, names.indexOf(names[at]) < at ? `${names[at]}, class ${at + 1}` : names[at]]),
  );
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
      rows.sort((a, b) => (MEASURES[measure].better === 'high' ? b.score - a.score : a.score - b.score));
      const placed = rows.map((row) => ({ ...row, place: 1 + rows.findIndex(({ score }) => score === row.score) }));
      return [{ title: `${name}: ${id}`, measure, rows: placed }];
    }),
  );
}
