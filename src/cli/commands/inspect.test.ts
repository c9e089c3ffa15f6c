import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { afterAll, describe, expect, it } from 'vitest';
import { dataSpecOf } from '../../core/experiment/data-options.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { CLI_PATH, cliJson, runCli, scratchFolder } from '../../testing/cli.ts';
import { loadContents, triplesOf } from '../../testing/load.ts';
import { flagsOf } from '../../wording/read-flags.ts';
import { addDataOptions } from '../options/data.ts';

/** The spec that the command line makes of the flags that the page shows. */
function throughFlags(settings: Omit<DataSpec, 'source'>): DataSpec {
  const words = flagsOf(settings).match(/'[^']*'|\S+/g) ?? [];
  const command = addDataOptions(new Command().exitOverride());
  command.parse(
    words.map((word) => word.replaceAll("'", '')),
    { from: 'user' },
  );
  return dataSpecOf(['file'], command.opts());
}

type Case = [read: ReadOptions, contents: string | Uint8Array, expected: string[]];
const HEAD = 'user,item,rating\n';
const CASES: Record<keyof ReadOptions, Case> = {
  columns: [{ columns: { user: 'the item', item: 1, value: null } }, 'user,the item,rating\n1,2,3\n', ['2 1 1']],
  feedback: [{ feedback: 'implicit' }, `${HEAD}1,2,3\n1,2,4\n`, ['1 2 7']],
  scale: [{ scale: { min: -1, max: 3 } }, `${HEAD}1,2,3\n1,3,4\n`, ['1 2 3']],
  layout: [{ layout: 'items-in-rows' }, 'Name,A,B\nx,1,2\n', ['A x 1', 'B x 2']],
  header: [{ header: false, columns: { user: 1, item: 2 } }, 'user,item\nAnn,Up\n', ['Ann Up 1', 'user item 1']],
  skipLines: [{ skipLines: 1 }, '9,9,1\n1,2,3\n', ['1 2 3']],
  separator: [{ separator: '~' }, '1~2~3\n', ['1 2 3']],
  encoding: [{ encoding: 'windows-1251' }, Buffer.from(`${HEAD}\xdf,2,3\n`, 'latin1'), ['Я 2 3']],
  decimal: [{ decimal: ',' }, `${HEAD}1,2,"1,250"\n`, ['1 2 1.25']],
  dates: [{ dates: 'day-first' }, 'user,item,rating,date\n1,2,3,01/02/2024\n1,2,4,02/01/2024\n', ['1 2 3']],
  missing: [{ missing: [-1, 3] }, `${HEAD}1,2,3\n1,3,4\n1,4,-1\n`, ['1 3 4']],
  weights: [
    { weights: [{ event: 'add to cart', weight: 9 }] },
    'user,item,event\n1,2,Add to cart\n1,2,view\n',
    ['1 2 10'],
  ],
  ignore: [{ ignore: ['B', 4] }, 'Name,A,B,C\nx,1,2,3\n', ['x A 1']],
  sheet: [
    { sheet: 'Log' },
    readFileSync('src/core/data/fixtures/club.xlsx'),
    ['Ann Heat 2', 'Ann Up 4', 'Bob Big 3', 'Bob Up 3'],
  ],
};

describe('each setting of the Data page has its option', () => {
  it.each(Object.entries(CASES))('%s', async (_, [read, contents, expected]) => {
    const spec = throughFlags({ read });
    expect(spec.read).toEqual(read);
    expect(triplesOf((await loadContents({ file: contents }, spec.read)).dataset)).toEqual(expected);
  });

  it('the filters', () => {
    const prepare = { binary: { min: 4 }, subsample: { share: 0.5, seed: -3 }, minUserRatings: 2, minItemRatings: 3 };
    expect(throughFlags({ prepare }).prepare).toEqual(prepare);
  });
});

describe('latent-lab inspect', { timeout: 60_000 }, () => {
  const cwd = scratchFolder(afterAll);
  writeFileSync(join(cwd, 'a.csv'), `${HEAD}1,7,4\n1,7,5\n2,8,1\n2,7,=bad\n`);
  writeFileSync(join(cwd, 'empty.csv'), '');

  it('prints the facts as JSON, and saves the skipped rows', async () => {
    expect(await cliJson(['inspect', 'a.csv', '--save-skipped', 'skipped.csv'], { cwd })).toMatchObject({
      ...{ ratings: 2, users: 2, items: 2, feedback: 'explicit', min: 1, max: 5, mean: 3, sparsity: 0.5 },
      ...{ skipped: 1, duplicates: 1, warnings: [expect.stringContaining('On line 5, "rating" is "=bad"')] },
    });
    expect(readFileSync(join(cwd, 'skipped.csv'), 'utf8')).toContain('a.csv,5,The value is not a number');
  });

  it('reads standard input, and lists the readings that come close', () => {
    const input = 'a,x,4\na,y,3\nb,x,5\nc,y,1\n';
    const { stdout } = spawnSync(process.execPath, [CLI_PATH, 'inspect', '-', '--json'], { input, encoding: 'utf8' });
    expect(JSON.parse(stdout)).toMatchObject({
      warnings: [expect.stringContaining('Swap users and items: --columns user=2,item=1')],
      candidates: [
        { user: 'Column 1', users: 3, items: 2, ratings: 4 },
        { user: 'Column 2', users: 2, items: 3, options: '--columns user=2,item=1' },
      ],
    });
  });

  it('names options that get past a refusal', async () => {
    writeFileSync(join(cwd, 'words.csv'), `${HEAD}1,7,hot\n2,7,cold\n`);
    const [, flags] = (await runCli(['inspect', 'words.csv'], { cwd })).stderr.trim().split('with options like ');
    expect(await cliJson(['inspect', 'words.csv', ...flags.split(' ')], { cwd })).toMatchObject({ ratings: 2 });
  });

  it('reads ids alike in training and after it, and never offers what was disliked', async () => {
    const shapes = resolve('src/core/data/fixtures/shapes');
    const train = (name: string) =>
      cliJson(['train', join(shapes, name), '--split', 'none', '--rank', '2', '--out', `${name}.model`], { cwd });
    await Promise.all([train('float-ids.csv'), train('dislike-recommended.csv')]);
    const [predicted, [spelled], [{ items }]] = await Promise.all([
      runCli(['predict', 'float-ids.csv.model', join(shapes, 'float-ids.csv')], { cwd }),
      cliJson<{ popular: boolean }[]>(['recommend', 'float-ids.csv.model', '--user', '1.0'], { cwd }),
      cliJson<{ items: { id: string }[] }[]>(['recommend', 'dislike-recommended.csv.model', '--user', 't'], { cwd }),
    ]);
    expect([predicted.stderr, spelled.popular, items.map(({ id }) => id).sort()]).toEqual(['', false, ['q', 'r']]);
  });

  it('ends with one message for a file it cannot use', async () => {
    expect(await runCli(['inspect', 'empty.csv'], { cwd })).toEqual({
      status: 1,
      stdout: '',
      stderr: 'error: empty.csv is empty. Save or download it again.\n',
    });
  });
});
