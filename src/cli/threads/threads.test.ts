import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runCli, scratchFolder } from '../../testing/cli.ts';

const folder = scratchFolder(afterAll);
const SAMPLE = 'public/sample/movielens.zip';
/** Has Node say when the command starts a thread. */
const WATCH = `--import=data:text/javascript,${encodeURIComponent('process.on("worker",()=>console.error("[thread]"))')}`;

async function run(command: string, threads: number, ...more: string[]) {
  const [name, ...options] = command.split(' ');
  const env = { ...process.env, NODE_OPTIONS: WATCH };
  const args = [name, SAMPLE, ...options, ...more, '--threads', `${threads}`, '--json'];
  const { status, stdout, stderr } = await runCli(args, { env });
  expect(status, stderr).toBe(0);
  const result = JSON.parse(stdout, (key, value) => (key === 'seconds' ? undefined : value));
  return { result, started: stderr.split('[thread]').length - 1 };
}

test.each([
  '--model als --rank 21 --nonnegative',
  '--model implicit --rank 24',
  '--model biased --solver cg --rank 90',
  '--model bayesian --rank 6',
])('train %s gives the same file and scores on one thread and on three', async (options) => {
  const [one, three] = ['one', 'three'].map((name) => join(folder, name));
  const alone = await run(`train --iterations 3 ${options}`, 1, '--out', one);
  const shared = await run(`train --iterations 3 ${options}`, 3, '--out', three);
  expect([alone.started, shared.started]).toEqual([0, 2]);
  expect(shared.result).toEqual(alone.result);
  expect(readFileSync(three).equals(readFileSync(one))).toBe(true);
});

test('a sweep spreads its trials over threads, with the same results', async () => {
  const command = 'sweep --rank 2,5 --lambda 0.1,0.2 --iterations 2';
  const [alone, shared] = [await run(command, 1), await run(command, 2)];
  expect(alone.started).toBe(0);
  expect(shared.started).toBeGreaterThanOrEqual(2);
  expect(shared.result).toEqual(alone.result);
});
