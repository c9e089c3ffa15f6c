import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { runCli, scratchFolder } from '../../testing/cli.ts';
import { threeCamps } from '../../testing/three-camps.ts';

const RATINGS = threeCamps({ users: 9 })['ratings.csv'];

function workspace(ratings = RATINGS) {
  const cwd = scratchFolder(afterAll);
  mkdirSync(join(cwd, 'data'));
  writeFileSync(join(cwd, 'data/ratings.csv'), ratings);
  return {
    at: (name: string) => join(cwd, name),
    read: (name: string) => readFileSync(join(cwd, name), 'utf8'),
    run: (line: string, env?: NodeJS.ProcessEnv) => runCli(line.split(' '), { cwd, env }),
  };
}

describe.concurrent('nothing of the user’s is lost', () => {
  test.each([
    'train data --out data/ratings.csv',
    'train data/ --save-experiment link.csv',
    'inspect . --save-skipped data/ratings.csv',
  ])('%s is refused', async (line) => {
    const { at, read, run } = workspace();
    symlinkSync('data/ratings.csv', at('link.csv'));
    expect(await run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining('files being read') });
    expect(read('data/ratings.csv')).toBe(RATINGS);
  });

  test('a model and an experiment are written again over earlier ones, even beside the ratings', async () => {
    const { at, read, run } = workspace();
    const train = (rank: number) => run(`train data --rank ${rank} --out data/m.model --save-experiment data/e.json`);
    await train(2);
    const first = read('data/m.model');
    expect((await train(3)).status).toBe(0);
    expect(read('data/m.model')).not.toBe(first);
    expect(JSON.parse(read('data/e.json')).model.rank).toBe(3);
    expect(readdirSync(at('data')).sort()).toEqual(['e.json', 'm.model', 'ratings.csv']);
  });

  test('any other file is kept, and no backup replaces another', async () => {
    const { at, read, run } = workspace();
    for (const [notes, backup] of [
      ['Monday', '.latent-lab-backups/notes.txt'],
      ['Tuesday', '.latent-lab-backups/notes-2.txt'],
    ]) {
      writeFileSync(at('notes.txt'), notes);
      const { status, stderr } = await run('inspect data --save-skipped notes.txt');
      expect([status, read(backup)]).toEqual([0, notes]);
      expect(stderr).toContain(backup);
    }
    await run('inspect data --save-skipped notes.txt');
    expect(readdirSync(at('.latent-lab-backups'))).toHaveLength(2);
    expect(read('.latent-lab-backups/notes.txt')).toBe('Monday');
  });

  test('export keeps a program that was edited, and only that one', async () => {
    const { at, read, run } = workspace();
    await run('train data/ratings.csv --save-experiment e.json');
    await run('export e.json --to job');
    const program = read('job/als_rdd.py');
    appendFileSync(at('job/als_rdd.py'), '# Mine\n');
    expect((await run('export e.json --to job')).status).toBe(0);
    expect(read('job/als_rdd.py')).toBe(program);
    expect(readdirSync(at('job/.latent-lab-backups'))).toEqual(['als_rdd.py']);
    expect(read('job/.latent-lab-backups/als_rdd.py')).toBe(`${program}# Mine\n`);
  });

  test.each(['SIGHUP', 'SIGINT', 'SIGTERM'] as const)('%s in mid-write leaves the folder as it was', async (signal) => {
    const { at, read } = workspace();
    // The contents never arrive, so the write is under way for as long as the test needs.
    const script = `
      const { writeWhole } = await import(${JSON.stringify(pathToFileURL('src/cli/io/files.ts'))});
      Blob.prototype.arrayBuffer = () => new Promise(() => console.log('writing'));
      setInterval(() => {}, 1000);
      await writeWhole(process.argv[1], 'new');`;
    const child = spawn(process.execPath, [
      '--import=tsx',
      '--input-type=module',
      '-e',
      script,
      at('data/ratings.csv'),
    ]);
    await once(child.stdout, 'data');
    const during = readdirSync(at('data'));
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expect(during).toHaveLength(2);
    expect(readdirSync(at('data'))).toEqual(['ratings.csv']);
    expect(read('data/ratings.csv')).toBe(RATINGS);
  });
});

describe.concurrent('what is printed', () => {
  const AS_TERMINAL = { ...process.env, NODE_OPTIONS: '--import=data:text/javascript,process.stdout.isTTY=true' };

  test('a file’s escape codes never reach a terminal, and a program still gets the exact ids', async () => {
    const user = (row: number) => `u\x1b[2J\x9b31m${row}`;
    const { at, run } = workspace(threeCamps({ users: 9, user })['ratings.csv']);
    writeFileSync(at('pairs.csv'), `user,item\n${user(1)},2\n`);
    await run('train data --rank 2 --out m.model');
    const lines = ['predict m.model pairs.csv', 'recommend m.model --all --top 1', 'inspect data'];
    for (const line of lines) {
      const [text, json] = await Promise.all([run(line, AS_TERMINAL), run(`${line} --json`, AS_TERMINAL)]);
      expect(text.stdout, line).toContain('u\uFFFD[2J\uFFFD31m1');
      expect(json.stdout, line).toContain(String.raw`"u\u001b[2J\u009b31m1"`);
      expect(text.stdout + text.stderr + json.stdout, line).not.toMatch(/[^\P{Cc}\n]/u);
    }
    expect((await run(lines[0])).stdout).toContain(user(1));
  });

  test('a list of 130,000 items is printed whole', async () => {
    const rows = Array.from(
      { length: 130_001 },
      (_, item) => `${item === 0 ? 'me' : `u${item % 7}`},i${item},${1 + (item % 5)}`,
    );
    const { run } = workspace(`user,item,rating\n${rows.join('\n')}\n`);
    await run('train data --model popular --split none --out m.model');
    const { stdout, stderr } = await run('recommend m.model --user me --top 130000');
    expect(stderr).toBe('');
    expect(stdout.match(/^\d+ +i\d+/gm)).toHaveLength(130_000);
  });
});
