import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { lookAt } from './look.ts';
import { forSpark } from './paths.ts';
import { windowsCommandLine } from './spawn.ts';

const base = scratchFolder(afterAll);
const rowsOf = (user: number) => `user,item,rating\n${user},10,4\n${user},11,2\n`;

function folderOf(name: string, files: [path: string, contents: string | Uint8Array][]) {
  for (const [path, contents] of files) {
    mkdirSync(dirname(join(base, name, path)), { recursive: true });
    writeFileSync(join(base, name, path), contents);
  }
  return lookAt([name], base);
}
const many = (path: (at: number) => string) =>
  Array.from({ length: 30 }, (_, at): [string, string] => [path(at), rowsOf(at)]);

test.skipIf(process.platform === 'win32')('looks at a Parquet file of over 4 GiB', async () => {
  const whole = readFileSync(new URL('../../core/data/fixtures/float-ids.parquet', import.meta.url));
  // A hole, which takes no room on disk, between the pages and a copy that ends in the footer.
  const file = openSync(join(base, 'large.parquet'), 'w');
  for (const at of [0, 2 ** 32 + 100]) writeSync(file, whole, 0, whole.length, at);
  closeSync(file);
  expect(await lookAt(['large.parquet'], base)).toMatchObject({ table: { form: { format: 'parquet' } } });
});

test('gives Spark a folder only where Spark would find the same files in it', async () => {
  const flat = await folderOf('flat', [...many((at) => `${at}.csv`), ['_SUCCESS', '']]);
  expect(flat).toMatchObject({ table: { paths: [expect.stringMatching(/flat$/)] } });
  expect(
    await folderOf(
      'nested',
      many((at) => `${at}/a.csv`),
    ),
  ).toHaveProperty('table.paths.length', 30);
});

test.for<[string, [string, string | Uint8Array][], RegExp]>([
  ['json', [['b.json', '[{"user":2,"item":10,"rating":1}]']], /b\.json is neither/],
  ['underscore', [['_old/b.csv', rowsOf(2)]], /underscore/],
  ['gzip', [...many((at) => `${at}.csv`), ['z.csv', gzipSync(rowsOf(99))]], /does not end in \.gz/],
])('does not let Spark lose a file of a folder: %s', async ([name, files, why]) => {
  expect(await folderOf(name, [['a.csv', rowsOf(50)], ...files])).toMatch(why);
});

test('on Windows, words are quoted for the shell, and a drive follows a slash', () => {
  expect(windowsCommandLine(['C:\\Program Files\\s.cmd', 'a=b&c', 'D:\\'])).toBe(
    '"C:\\Program Files\\s.cmd" "a=b&c" "D:\\\\"',
  );
  for (const word of ['a"&b', '%PATH%', 'a\nb']) expect(() => windowsCommandLine([word])).toThrow('cannot be given');
  expect(['C:/a', '/a'].map(forSpark)).toEqual(['file:/C:/a', 'file:/a']);
});
