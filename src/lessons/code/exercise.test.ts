import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { codeClass, codeExercises, codeHandIn, RUNAWAYS } from '../../testing/code-hand-ins.ts';
import { measure } from '../../testing/lessons.ts';
import { gradeFiles } from '../class/gradebook.ts';
import { scoreOf } from '../class/hand-in.ts';
import { checkAnswer } from '../engine/check.ts';
import { validateLesson } from '../engine/validate.ts';
import { parseLesson, readLesson } from '../format/parse.ts';

const [rmse, baseline, , alternate] = codeExercises;
const check = (code: string, exercise = rmse, seed = 0) =>
  checkAnswer({ lesson: codeClass.lessons[0], seed, measure }, exercise, code);

test('code that loops, fills the memory or calls fetch is marked wrong, and everything else is marked', async () => {
  const files = Object.entries({ ...RUNAWAYS, 'Zoe Right': rmse.worked }).map(([name, code]) => ({
    name,
    blob: new Blob([codeHandIn(name, { rmse: code, baseline: baseline.worked })]),
  }));
  const { entries, setAside } = await gradeFiles(files, { lessons: [], courses: [codeClass] }, measure);
  expect(setAside).toEqual([]);
  expect(
    entries.map(({ file, lessons }) => [file, scoreOf(lessons).earned, lessons[0].marks[0].result?.reasons.join()]),
  ).toEqual([
    ['Fred Fetch', 1, expect.stringMatching(/^Line 2.*'fetch' is not defined.*no page, network/)],
    ['Lou Loop', 1, expect.stringContaining('stopped after 20,000,000 steps')],
    ['Meg Memory', 1, expect.stringContaining('ran out of its 64 MB')],
    ['Zoe Right', 2, ''],
  ]);
});

test('each check has its input, its expected and actual values, and its own log', async () => {
  const { code } = await check('console.log("loaded");\nconst rmse = (g) => (console.log(g.length), 3);');
  expect(code?.log).toEqual(['loaded']);
  expect(code?.checks.map(({ passed }) => passed)).toEqual([true, false, false]);
  expect(code?.checks[1]).toMatchObject({
    input: Object.entries({ guesses: '[3.5]', ratings: '[4]' }),
    expected: '0.5',
    actual: '3',
    log: ['1'],
  });
});

test('a foreseen mistake is known by its results, however it is written', async () => {
  const code = 'function rmse(a, b) { let t = 0; for (const i in a) t += (a[i] - b[i]) ** 2; return t / a.length; }';
  expect((await check(code)).reasons).toEqual([expect.stringContaining('That is the MSE')]);
});

test.each([
  ['', 'There is no function called rmse'],
  ['function rmse() {}', 'gives nothing back'],
  ['const rmse = () => NaN;', 'should be 3, but is NaN'],
  ['const rmse = () => "3";', 'should be 3, but is "3"'],
  ['const rmse = async () => 3;', 'but is a Promise'],
  ['function rmse() { throw "[a](https://example.org) $x$"; }', String.raw`\[a\](https\://example.org) \$x\$`],
])('%j fails with a reason', async (code, reason) => {
  expect(await check(code)).toMatchObject({
    correct: false,
    reasons: expect.arrayContaining([expect.stringContaining(reason)]),
  });
});

test('results that were copied from one student fail for another', async () => {
  const theirs = (await check(rmse.worked, rmse, 1)).code?.checks.map(({ expected }) => expected);
  const copied = `const results = [${theirs}];\nconst rmse = () => results.shift();`;
  expect([(await check(copied, rmse, 1)).correct, (await check(copied, rmse, 2)).correct]).toEqual([true, false]);
});

test('printing a function that an exercise uses does not show its worked code', async () => {
  const { code } = await check('console.log(String(solveFactors));', alternate);
  expect(code?.log).toEqual(['function solveFactors() { … }']);
});

const EXAMPLE = readFileSync('docs/code-exercises.md', 'utf8').split(/^````.*\n/m)[1];

test.each([
  ['version: 2', 'version: 1', /needs "version: 2"/],
  ['function: precision', 'function: recall', /must define the function recall/],
  ['function: precision', 'function: precision\nuses: [later]', /No code exercise before this one/],
  ['function: precision', 'function: precision\nrun: nowhere', /nowhere/],
  ['const hits =', 'fetch("./"); const hits =', /own code fails, in "setup".*'fetch' is not defined/],
  ["lab.lists('validation', 100)", "lab.lists('all', 100)", /Write lab.lists\(part, users\)/],
  ['expect: 0.25', 'expect: 0.5', /One hit in four/],
  [/ {2}- title: A list from[\s\S]*?(?=^wrong)/m, '', /always gives the same result/],
  ['/ relevant.length;', '/ k;', /Entry 1 of "wrong" passes every check/],
])('a teacher who changes %s to %j is told what is wrong', async (from, to, message) => {
  const text = EXAMPLE.replace(from, to);
  const { mistakes } = parseLesson(text);
  const found = mistakes ?? (await validateLesson({ lesson: readLesson(text), seed: 0, measure }));
  expect(found.map((mistake) => mistake.message).join(' ')).toMatch(message);
});
