import { expect, test } from 'vitest';
import { HELPERS } from './helper-list.ts';
import { withSandbox } from './sandbox.ts';

const run = (body: string, seed = 1) =>
  withSandbox({ seed }, (sandbox) => {
    const error = sandbox.load(`function f() {\n${body}\n}`, true);
    return { ...(error ? { error } : sandbox.call('f')), log: sandbox.takeLog() };
  });

test.each([
  ['an endless loop', 'while (true) {}', 'steps'],
  ['one huge array', 'return new Float64Array(2e8);', 'memory'],
  ['a list that grows', 'const all = []; for (;;) all.push(new Array(1e5).fill(1));', 'memory'],
  ['a full memory that is caught', 'try { new Float64Array(2e8); } catch {} return 1;', 'memory'],
  ['a string that doubles', 'let text = "x"; for (;;) text += text;', 'memory'],
  ['endless recursion', 'return f();', 'stack'],
])('%s meets a limit, and the next run is unharmed', async (_, body, limit) => {
  expect((await run(body)).error?.limit).toBe(limit);
  expect(await run('return 6 * 7;')).toEqual({ value: 42, log: [] });
});

test.each([
  ['\nlet x = ;', /^SyntaxError/, 3],
  ['const a = [];\n\nreturn a[0].b;', /^TypeError/, 4],
  ['return dot([1], [1, 2]);', /dot got the lengths 1 and 2/, 2],
  ['return solve([[1, 2], [2, 4]], [1, 2]);', /singular/, 2],
  ['total = 1;', /'total' is not defined/, 2],
])('an error names its line: %j', async (body, message, line) => {
  expect((await run(body)).error).toEqual({ message: expect.stringMatching(message), line });
});

test('there is no page, network, storage, clock or lab, and nothing is left from an earlier run', async () => {
  await run('globalThis.left = 1; Array.prototype.map = null;');
  const names = 'fetch XMLHttpRequest WebSocket self document indexedDB postMessage Date process lab left'.split(' ');
  const { value } = await run(`return [${names.map((name) => `typeof ${name}`)}].map(String);`);
  expect(value).toEqual(names.map(() => 'undefined'));
});

test('chance follows the seed', async () => {
  const [first, again, other] = await Promise.all([5, 5, 6].map((seed) => run('return Math.random();', seed)));
  expect(first).toEqual(again);
  expect(first).not.toEqual(other);
});

test('the log shows values as JavaScript writes them, and ends after 100 lines', async () => {
  const { log } = await run(
    'console.log("x is", [1, NaN], {a: undefined}); for (const n of range(500)) console.log(n);',
  );
  expect(log[0]).toBe('x is [1, NaN] {a: undefined}');
  expect(log.slice(99)).toEqual(['98', '… Only the first 100 lines are shown.']);
});

test('a long list is logged as its first rows and a count', async () => {
  const { log } = await run('console.log(range(999).map((n) => [n, 0.123456789, 0.5]));');
  expect(log[0]).toMatch(/^\[(\[\d, 0\.1234568, 0\.5\], ){6}… 993 more\]$/);
});

test('every listed helper gives what was worked out on paper', async () => {
  const cases = {
    sum: ['[1, 2, 4]', 7],
    mean: ['[1, 2, 6]', 3],
    range: ['3', [0, 1, 2]],
    zeros: ['1, 2', [[0, 0]]],
    identity: ['2', JSON.parse('[[1, 0], [0, 1]]')],
    dot: ['[1, 2], [3, 4]', 11],
    add: ['[[1, 2]], [[3, 4]]', [[4, 6]]],
    scale: ['[1, 2], 3', [3, 6]],
    outer: ['[1, 2], [3, 4]', JSON.parse('[[3, 4], [6, 8]]')],
    transpose: ['[[1, 2]]', [[1], [2]]],
    multiply: ['[[1, 2]], [[3, 4], [5, 6]]', [[13, 16]]],
    solve: ['[[0, 2], [4, 2]], [6, 10]', [1, 3]],
  };
  expect(HELPERS.map(([name]) => name)).toEqual(Object.keys(cases));
  for (const [name, [input, value]] of Object.entries(cases))
    expect(await run(`return ${name}(${input});`), name).toEqual({ value, log: [] });
});
