// The command's peak of resident memory, against what the lab expects of it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { summarise } from '../../src/core/data/summary.ts';
import { formatBytes, formatCount, formatPercent } from '../../src/core/format.ts';
import { estimateFitBytes } from '../../src/core/memory.ts';
import { MODEL_NAMES, MODELS, type ModelSettings } from '../../src/core/models/settings.ts';
import { loadPaths } from '../../src/testing/load.ts';
import { mustRun } from '../command.ts';
import { CACHE, type DataName, isRehearsal, pathOf } from '../datasets.ts';
import { type Part, type Row, time, times } from '../report.ts';
import { THREADS } from '../task.ts';

const MODEL_FILE = join(CACHE, 'memory.model');

const train = (path: string, { model, rank }: ModelSettings, more: string[] = []) =>
  mustRun([
    'train',
    path,
    '--model',
    model,
    ...(rank ? ['--rank', `${rank}`] : []),
    '--threads',
    `${THREADS}`,
    ...more,
  ]);

/** What Node and the lab's code take with next to no data. The estimates leave that out. */
function idleBytes(): number {
  const path = join(CACHE, 'few.csv');
  const rows = Array.from({ length: 200 }, (_, row) => `${row % 13},${row % 17},${1 + (row % 5)}`);
  writeFileSync(path, ['user,item,rating', ...rows].join('\n'));
  return train(path, { model: 'als' }).peak;
}

type Case = [settings: ModelSettings, more?: string[]];

async function rowsOn(data: DataName, cases: Case[]): Promise<Row[]> {
  const idle = idleBytes();
  const summary = summarise(await loadPaths(pathOf(data)));
  return cases.flatMap(([settings, more = []]) => {
    if (MODELS[settings.model].appliesTo?.(summary) === false) return [];
    const { peak, seconds } = train(pathOf(data), settings, more);
    const [estimate, used] = [estimateFitBytes(summary, settings), peak - idle];
    const options = [settings.rank && `--rank ${settings.rank}`, ...more.filter((word) => word !== MODEL_FILE)];
    const cells = {
      Data: data,
      Model: [settings.model, ...options].filter(Boolean).join(' '),
      Time: time(seconds),
      Estimate: formatBytes(estimate),
      Peak: formatBytes(used),
      Share: formatPercent(used / estimate, 0),
    };
    return { cells, met: used <= estimate };
  });
}

export const memory: Part = {
  title: 'The peak of `train --out`, less that of a run on 200 ratings: within every model’s estimate',
  run: () =>
    rowsOn(
      'ml-1m with titles',
      MODEL_NAMES.map((model): Case => [{ model }, ['--out', MODEL_FILE]]),
    ),
};

export const memoryWide: Part = {
  title: 'The same on 268,000 users, with long lists and with a high rank',
  run: () =>
    rowsOn('wide', [
      [{ model: 'als' }, ['--k', '1000', '--list-users', '20000']],
      [{ model: 'als', rank: 256 }, ['--iterations', '2', '--skip-lists', '--out', MODEL_FILE]],
    ]),
};

export const wide: Part = {
  title: '`train` with ALS on 268,000 users: everyone’s list, a sample’s, and none (no target)',
  run: async () =>
    [[], ['--list-users', '10000'], ['--skip-lists']].map((more) => {
      const { seconds } = JSON.parse(train(pathOf('wide'), { model: 'als' }, [...more, '--json']).stdout);
      return { cells: { Option: more.join(' ') || 'none', Fit: time(seconds.fit), Scoring: time(seconds.score) } };
    }),
};

export const predict: Part = {
  title: '`predict` on ten times the pairs: at most 1.5 times the memory',
  async run() {
    train(pathOf('ml-1m'), { model: 'als' }, ['--skip-lists', '--out', MODEL_FILE]);
    const path = join(CACHE, 'pairs.csv');
    const runs = (isRehearsal ? [2e4, 2e5] : [5e5, 5e6]).map((pairs) => {
      const rows = Array.from({ length: pairs }, (_, row) => `${1 + (row % 941)},${1 + (row % 1009)}\n`);
      writeFileSync(path, `user,item\n${rows.join('')}`);
      return { pairs, ...mustRun(['predict', MODEL_FILE, path]) };
    });
    const ratio = runs[1].peak / runs[0].peak;
    const cells = runs.map(({ pairs, peak, seconds }) => [
      `${formatCount(pairs)} pairs`,
      `${formatBytes(peak)}, ${time(seconds)}`,
    ]);
    return [{ cells: { ...Object.fromEntries(cells), Ratio: times(ratio) }, met: ratio <= 1.5 }];
  },
};
