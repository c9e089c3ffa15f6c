// The whole of `latent-lab compare`, against the time that irspack takes to tune one model.
import { formatScore } from '../../src/core/format.ts';
import type { CompareReport } from '../../src/core/library/reports.ts';
import type { ModelName } from '../../src/core/models/registry.ts';
import { runCommand } from '../command.ts';
import { isRehearsal, pathOf } from '../datasets.ts';
import { withPeers } from '../peers.ts';
import { gigabytes, type Part, type Row, time, times } from '../report.ts';
import { THREADS } from '../task.ts';

const TRIALS = isRehearsal ? 2 : 20;
const MOST_BYTES = 2e9;
const LIKED_TARGETS = { 'item-knn': 0.297, rp3beta: 0.29, ease: 0.339, implicit: 0.342, winner: 0.346 };
const SHOP_DATES = ['--split', 'date:2011-10-10,2011-11-10', '--cold', 'drop'];

function runCompare(...args: string[]): CompareReport & { wall: number; peak: number } {
  const few = isRehearsal ? ['--model', 'item-knn'] : [];
  const run = runCommand(['compare', ...args, ...few, '--threads', `${THREADS}`, '--json']);
  if (run.failed) throw new Error(run.stderr);
  return { ...JSON.parse(run.stdout), wall: run.seconds, peak: run.peak };
}

function scoreRow(work: string, { best, models }: CompareReport, name: ModelName | 'winner', least: number): Row {
  const score = (name === 'winner' ? best : models.find(({ model }) => model === name))?.test.ndcg ?? null;
  const Work = `${work}: test nDCG@10 of ${name === 'winner' ? `the winner, ${best.model}` : name}`;
  return { cells: { Work, lab: formatScore(score), Against: least }, met: score !== null && score >= least };
}

export const compare: Part = {
  title: `All of \`compare\` on ml-1m-liked: no longer than irspack tunes its ALS in ${TRIALS} trials, and under 2 GB`,
  async run() {
    const own = runCompare(pathOf('ml-1m-liked, train'), '--test', pathOf('ml-1m-liked, test'));
    const peer = await withPeers('ml-1m-liked, train', ({ tuneAls }) => tuneAls(TRIALS));
    const trials = own.models.reduce((sum, model) => sum + model.trials, 0);
    return [
      {
        cells: {
          Work: `${trials} trials of ${own.models.length} models, and their tests`,
          lab: time(own.wall),
          Against: `${time(peer.seconds)} (${times(peer.seconds / own.wall)})`,
        },
        met: own.wall <= peer.seconds,
      },
      {
        cells: { Work: 'Peak memory', lab: gigabytes(own.peak), Against: gigabytes(MOST_BYTES) },
        met: own.peak < MOST_BYTES,
      },
      ...Object.entries(LIKED_TARGETS).map(([name, least]) => scoreRow('ml-1m-liked', own, name as ModelName, least)),
    ];
  },
};

export const shop: Part = {
  title: '`compare` on Online Retail: first-time purchases, the next order, and products that nobody has bought',
  async run() {
    const cases = [
      [SHOP_DATES, 'winner', 0.115],
      [[...SHOP_DATES, '--seen', 'allow'], 'winner', 0.365],
      [['--split', 'items:80,0,20'], 'hybrid', 0.25],
    ] as const;
    return cases.map(([options, name, least]) => {
      const result = runCompare(pathOf('online-retail'), ...options);
      const { cells, met } = scoreRow(options.join(' '), result, name, least);
      return { cells: { ...cells, Time: time(result.wall) }, met };
    });
  },
};
