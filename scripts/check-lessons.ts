/**
 * Plays built-in lessons through as many students would: every solution must pass, every claim hold, and every figure
 * have a value. `npm run test:lessons -- [--seeds 200] [--from 1] [LESSON-ID…]`
 */
import { readdirSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { studentSeed } from '../src/lessons/class/course.ts';
import { validateLesson } from '../src/lessons/engine/validate.ts';
import { readLesson } from '../src/lessons/format/parse.ts';
import { measure } from '../src/testing/lessons.ts';

const FOLDER = 'src/lessons/content';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seeds: { type: 'string', default: '200' }, from: { type: 'string', default: '1' } },
});
const [count, from] = [Number(values.seeds), Number(values.from)];
const lessons = readdirSync(FOLDER)
  .filter((name) => /^\d/.test(name))
  .map((name) => readLesson(readFileSync(`${FOLDER}/${name}`, 'utf8')));
const unknown = positionals.find((id) => !lessons.some((lesson) => lesson.id === id));
if (unknown) throw new Error(`There is no lesson "${unknown}". Choose from ${lessons.map(({ id }) => id).join(', ')}.`);
if (!(count >= 1 && from >= 1)) throw new Error('--seeds and --from take a number of at least 1.');

for (const lesson of lessons.filter(({ id }) => positionals.length === 0 || positionals.includes(id))) {
  const before = process.cpuUsage();
  let failed = 0;
  for (let student = from; student < from + count; student++) {
    const seed = studentSeed({ title: 'A class', assignment: true }, `Student ${student}`);
    const mistakes = await validateLesson({ lesson, seed, measure });
    for (const { line, message } of mistakes) console.log(`${lesson.id}, line ${line}, student ${student}: ${message}`);
    if (mistakes.length > 0) failed++;
  }
  const seconds = (process.cpuUsage(before).user / 1e6).toFixed(1);
  console.log(`${lesson.id}: holds on ${count - failed} of ${count} seeds (${seconds} s of CPU)`);
  if (failed > 0) process.exitCode = 1;
}
