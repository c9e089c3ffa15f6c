import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Dataset, Ratings } from '../data/dataset.ts';
import { readDataset, writeDataset } from '../data/dataset-file.ts';
import { loadData } from '../data/load.ts';
import { DAY } from '../data/period.ts';
import type { PrepareOptions } from '../experiment/data-spec.ts';
import { parseExperiment, protocolOf } from '../experiment/experiment.ts';
import { runExperiment } from '../run/run.ts';
import { Session } from '../run/session.ts';
import { runSweep } from '../run/sweep.ts';
import { parseSplit, partitionOf, type SplitSpec } from './registry.ts';
import type { Parts } from './splitter.ts';

type Line = [user: number | string, item: number | string, quantity: number, day: number];

const START = Date.UTC(2020, 0, 1) / 1000;
async function read(lines: Line[], prepare?: PrepareOptions): Promise<Dataset> {
  const rows = lines.map(([user, item, quantity, day]) => `u${user},i${item},${quantity},${START + day * DAY}\n`);
  const file = { name: 'log.csv', blob: new Blob(['user,item,quantity,timestamp\n', ...rows]) };
  const source = { kind: 'files' as const, ratings: [file.name] };
  return (await loadData({ source, read: { feedback: 'implicit' }, prepare }, [file])).dataset;
}
const split = (text: string) => parseSplit(text) as SplitSpec;
function named({ train, ids }: Parts, { users, items, values }: Ratings): string[] {
  const [userIds, itemIds] = [ids?.users ?? train.userIds, ids?.items ?? train.itemIds];
  return Array.from(values, (value, row) => `${userIds[users[row]]} ${itemIds[items[row]]} ${value}`).sort();
}
const cut = (parts: Parts) => [parts.train.ratings, parts.validation, parts.test].map((rows) => named(parts, rows));
const linesOf = (from: number, to: number, { least = 1, ids = 12, minLength = 60 } = {}) =>
  fc.array(
    fc.tuple(fc.nat(ids), fc.nat(ids + 8), fc.integer({ min: least, max: 6 }), fc.integer({ min: from, max: to })),
    { minLength, maxLength: 2 * minLength },
  );
/** Each of the first 30 days has a purchase. */
const DAILY = Array.from({ length: 30 }, (_, day): Line => [day % 5, 100 + day, 1, day]);

const LOG: Line[] = [
  [1, 'a', 2, 0],
  [1, 'a', 3, 1],
  [1, 'b', 1, 2],
  [2, 'c', 4, 3],
  [1, 'a', 7, 10],
  [3, 'a', 1, 11],
  [1, 'd', 1, 20],
  [2, 'c', -4, 21],
];

test('repeats are merged within each part, and a later return takes nothing from training', async () => {
  const { holdout, whole } = partitionOf(await read(LOG), split('date:2020-01-11,2020-01-21'), 0);
  expect(cut(holdout())).toEqual([['u1 ia 5', 'u1 ib 1', 'u2 ic 4'], ['u1 ia 7', 'u3 ia 1'], ['u1 id 1']]);
  expect(cut(whole())[0]).toEqual(['u1 ia 12', 'u1 ib 1', 'u2 ic 4', 'u3 ia 1']);
  expect(holdout().dates?.validation).toEqual({ first: START + 10 * DAY, last: START + 11 * DAY });
});

test('a threshold is applied to the sums within each part', async () => {
  const parts = partitionOf(await read(LOG, { binary: { min: 5 } }), split('date:2020-01-11'), 0).holdout();
  expect(cut(parts)).toEqual([['u1 ia 1'], [], ['u1 ia 1']]);
});

test('leave-last counts purchases, and leaves everyone one to train on', async () => {
  const parts = partitionOf(await read(LOG), split('leave-last:1,1'), 0).holdout();
  expect(cut(parts)).toEqual([['u1 ia 5', 'u1 ib 1', 'u3 ia 1'], ['u1 ia 7'], ['u1 id 1']]);
});

test('rolling windows are as long as the validation part, and each trains on all before it', async () => {
  const days = (parts: () => Parts) =>
    Object.values(parts().dates ?? {}).map(({ first, last }) =>
      [first, last].map((time) => (time - START) / DAY).join('-'),
    );
  const data = await read(DAILY);
  expect(partitionOf(data, split('date:2020-01-21,2020-01-26'), 0).folds(2).map(days)).toEqual([
    ['0-14', '15-19'],
    ['0-19', '20-24'],
  ]);
  expect(partitionOf(data, split('date:2020-01-25'), 0).folds(2).map(days)).toEqual([
    ['0-7', '8-15'],
    ['0-15', '16-23'],
  ]);
});

test('dates that leave a part empty are refused with the range of the data', async () => {
  const data = await read(LOG);
  for (const dates of ['2019-05-05', '2021-01-01', '2020-01-06,2020-01-08']) {
    expect(() => partitionOf(data, split(`date:${dates}`), 0)).toThrow(/runs from 2020-01-01 to 2020-01-22/);
  }
  expect(() => partitionOf(data, split('date:2020-01-11,2020-01-21'), 0).folds(3)).toThrow(/fewer folds/);
  expect(() => parseExperiment({ split: split('date:2020-02-30') })).toThrow(/not a date/);
  expect(() => parseExperiment({ split: split('date:2020-02-03,2020-01-03') })).toThrow(/is not before/);
});

test('under every split the parts share no event and lose none', async () => {
  const splits = [
    'random',
    'date:2020-01-15,2020-01-22',
    'leave-last:2,1',
    'time',
    'user-time',
    'digit',
    'users:40,30,30',
    'items',
  ];
  const totals = (lines: string[]) => {
    const sums: Record<string, number> = {};
    for (const [user, item, value] of lines.map((line) => line.split(' '))) {
      sums[`${user} ${item}`] = (sums[`${user} ${item}`] ?? 0) + Number(value);
    }
    return sums;
  };
  const property = fc.asyncProperty(linesOf(0, 29), fc.constantFrom(...splits), async (drawn, text) => {
    const lines = [...DAILY, ...drawn];
    const partition = partitionOf(await read(lines), split(text), 1);
    for (const parts of [partition.holdout(), partition.whole()]) {
      const dealt = [...cut(parts).flat(), ...(parts.given ? named(parts, parts.given) : [])];
      expect(totals(dealt)).toEqual(totals(lines.map(([user, item, value]) => `u${user} i${item} ${value}`)));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test('under a cut by date, no test event can change a trial or the winner', async () => {
  const future = linesOf(30, 40, { least: -6, ids: 20, minLength: 20 });
  const property = fc.asyncProperty(
    linesOf(0, 29, { least: -2 }),
    future,
    future,
    fc.boolean(),
    async (past, one, other, folds) => {
      const experiment = parseExperiment({
        split: split('date:2020-01-23,2020-01-31'),
        model: { model: 'implicit', iterations: 2, rank: 2 },
        evaluation: { seen: folds ? 'allow' : 'hide' },
        search: {
          space: { model: ['implicit', 'trending', 'buy-again'], halfLife: [2, 20] },
          folds: folds ? 2 : undefined,
        },
      });
      const [first, second] = await Promise.all(
        [one, other].map(async (later) => {
          const { trials, best } = await runSweep(await read([...DAILY, ...past, ...later]), experiment);
          return [best, ...trials].map(({ seconds: _, ...trial }) => trial);
        }),
      );
      expect(first).toEqual(second);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 8 });
});

test('a cut by date scores as the two halves do when given as files', async () => {
  const property = fc.asyncProperty(
    linesOf(0, 29, { least: -2 }),
    linesOf(30, 40, { least: -2, ids: 15 }),
    async (past, future) => {
      const model = { model: 'implicit', iterations: 2, rank: 2 };
      const byDate = parseExperiment({ model, split: split('date:2020-01-31') });
      const byFiles = parseExperiment({ model, split: { kind: 'file', test: 'future.csv' } });
      const { result } = await runExperiment(await read([...past, ...future]), byDate);
      const halves = (await runExperiment(await read(past), byFiles, {}, await read(future))).result;
      expect([result.test, result.baselines.test]).toEqual([halves.test, halves.baselines.test]);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 10 });
});

test('events outlive the dataset file, whatever the order of the lines, and are kept only where a pair repeats', async () => {
  const [data, turned] = [await read(LOG), await read(LOG.toReversed())];
  const ref = await writeDataset(data);
  expect((await readDataset(ref.blob)).events).toEqual(data.events);
  expect((await writeDataset(turned)).id).toBe(ref.id);
  expect((await read(DAILY)).events).toBeUndefined();
});

test('what can flatter a split is named', async () => {
  const data = await read([...DAILY, ...LOG]);
  const warnings = (text: string, prepare = {}, lostRepeats = false) => {
    const experiment = parseExperiment({ split: split(text), data: { source: { kind: 'tiny' }, prepare } });
    return Session.open(data, { ...protocolOf(experiment), lostRepeats })
      .warnings({ measure: 'ndcg' })
      .join(' ');
  };
  expect(warnings('random')).toMatch(/random split of a log flatters/);
  expect(warnings('time')).not.toMatch(/flatter/);
  expect(warnings('time', { minUserRatings: 2 })).toMatch(/counted over all the data/);
  expect(warnings('time', {}, true)).toMatch(/Drop the file again/);
});
