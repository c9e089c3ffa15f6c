import { readFileSync } from 'node:fs';
import { newCourse, studentSeed } from '../lessons/class/course.ts';
import { type Mark, NO_ATTEMPT, writeHandIn } from '../lessons/class/hand-in.ts';
import { readLesson } from '../lessons/format/parse.ts';

const lesson = readLesson(readFileSync('src/lessons/content/14-write-als.md', 'utf8'));
export const codeClass = newCourse({ title: 'Week 3', assignment: true, lessons: [lesson] });
export const codeExercises = lesson.exercises.filter((exercise) => exercise.type === 'code');

/** Answers to the exercise "rmse" that only the sandbox stops, by the student who hands them in. */
export const RUNAWAYS = {
  'Lou Loop': 'function rmse() {\n  while (true) {}\n}',
  'Meg Memory': 'function rmse() {\n  return new Array(1e9).fill(0);\n}',
  'Fred Fetch': 'function rmse() {\n  return fetch("./answers.json");\n}',
};

/** A hand-in for "Write ALS yourself" that claims each of its answers, given by exercise, to be right. */
export function codeHandIn(student: string, answers: Record<string, string>): string {
  const seed = studentSeed(codeClass, student);
  const marks = lesson.exercises.map((exercise): Mark => {
    const answer = answers[exercise.id];
    const result = answer === undefined ? undefined : { correct: true, reasons: [] };
    return { exercise, attempt: { ...NO_ATTEMPT, tries: 1, answer }, result };
  });
  const session = { lesson, seed, measure: () => Promise.reject(new Error('Writing a hand-in measures nothing.')) };
  const { id: classId, title, assignment } = codeClass;
  const savedAt = '2026-01-05T10:00:00.000Z';
  return writeHandIn({ student, class: title, classId, assignment, seed, savedAt }, [{ session, marks }]);
}
