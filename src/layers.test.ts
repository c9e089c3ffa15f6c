import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { scratchFolder } from './testing/cli.ts';

const MAY_IMPORT = {
  kernel: [],
  core: ['kernel'],
  spark: ['core'],
  lessons: ['core', 'spark'],
  workers: ['kernel', 'core', 'spark', 'lessons'],
  state: ['workers', 'core', 'spark', 'lessons'],
  ui: ['core'],
  wording: ['core'],
  pages: ['state', 'ui', 'workers', 'core', 'spark', 'lessons', 'wording'],
  cli: ['workers', 'core', 'spark', 'wording'],
} as Record<string, string[]>;

test('the linter refuses exactly the imports that run the wrong way', () => {
  const folder = scratchFolder(afterAll);
  copyFileSync('biome.json', join(folder, 'biome.json'));
  const layers = Object.keys(MAY_IMPORT);
  const forbidden: string[] = [];
  for (const from of layers) {
    mkdirSync(join(folder, 'src', from), { recursive: true });
    for (const to of layers.filter((layer) => layer !== from)) {
      writeFileSync(join(folder, 'src', from, `${to}.ts`), `export { thing } from '../${to}/thing.ts';\n`);
      if (!MAY_IMPORT[from].includes(to)) forbidden.push(`${from}/${to}`);
    }
  }
  const options = ['--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none'];
  const { stdout } = spawnSync(
    process.execPath,
    [resolve('node_modules/@biomejs/biome/bin/biome'), 'lint', ...options],
    {
      cwd: folder,
      encoding: 'utf8',
    },
  );
  const refused = [...stdout.matchAll(/noRestrictedImports,file=.*?src[\\/](\w+)[\\/](\w+)\.ts/g)];
  expect(refused.map(([, from, to]) => `${from}/${to}`).sort()).toEqual(forbidden.sort());
});
