import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runCli, scratchFolder } from '../testing/cli.ts';
import { blocksOf, runExamples } from '../testing/manual.ts';

const cwd = scratchFolder(afterAll);

test('the guide to films prints the list that it quotes, and a later film is explained', async () => {
  copyFileSync('public/sample/movielens.zip', join(cwd, 'movielens.zip'));
  const [quoted] = blocksOf('docs/films.md', 'text');
  expect(await runExamples('docs/films.md', cwd)).toContain(quoted);

  writeFileSync(join(cwd, 'later.csv'), 'title,rating\nAlien,5\nParasite (2019),5\n');
  const { stderr } = await runCli(['recommend', 'films.model', '--ratings', 'later.csv'], { cwd });
  expect(stderr).toMatch(/Parasite.*\nThe model's films end in 2016\./);
});
