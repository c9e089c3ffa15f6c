import { expect, test } from 'vitest';
import { type Dataset, selectRows } from '../../core/data/dataset.ts';
import { readDataset, writeDataset } from '../../core/data/dataset-file.ts';
import { eventsOf } from '../../core/data/events.ts';
import { loadData } from '../../core/data/load.ts';
import type { ReadOptions } from '../../core/experiment/read-options.ts';
import { fitOnAll } from '../../core/run/run.ts';
import { threeCamps } from '../../testing/three-camps.ts';
import type { Challenge } from './challenge.ts';
import { challengeBoard } from './leaderboard.ts';
import { entryOfModel } from './model-entry.ts';
import { checkEntry, scoreEntries } from './score.ts';
import { holdsTestRows, pairsCsv, splitChallenge } from './split.ts';
import { studentFiles } from './student-files.ts';

async function read(texts: Record<string, string>, options?: ReadOptions): Promise<Dataset> {
  const files = Object.entries(texts).map(([name, text]) => ({ name, blob: new Blob([text]) }));
  return (await loadData({ source: { kind: 'files', ratings: Object.keys(texts) }, read: options }, files)).dataset;
}

function eventsIn(data: Dataset): string[] {
  const { userIds, itemIds, users, items, values, times } = eventsOf(data);
  return Array.from(users, (user, at) => `${userIds[user]} ${itemIds[items[at]]} ${values[at]} ${times?.[at]}`).sort();
}

const pairsIn = (data: Dataset) => pairsCsv(data).trim().split('\n').slice(1);

const LISTS: Challenge = {
  id: 'a',
  title: 'Cup',
  task: 'lists',
  k: 2,
  seen: 'hide',
  points: 5,
  heldOut: 'some',
  data: '',
};
const PREDICTIONS: Challenge = { ...LISTS, task: 'predictions' };
const films = await read(threeCamps());
const split = (data: Dataset, kind: 'random' | 'time' | 'user-time' = 'random') =>
  splitChallenge(data, { kind, parts: [70, 0, 30] }, 1);

/** A shop's log in which pairs repeat, and the last day brings a new customer and a new product. */
const lines = Array.from(
  { length: 400 },
  (_, at) => `c${(at * 7) % 23},p${(at * at) % 31},${1 + (at % 3)},${1_600_000_000 + at * 3600}`,
);
const shop = await read({
  'orders.csv': ['customer,product,quantity,timestamp', ...lines, 'late,p1,1,1700000000', 'c1,novel,1,1700000000'].join(
    '\n',
  ),
});

test.each(['random', 'time', 'user-time'] as const)(
  'what students get of a %s split holds no test row, event or id',
  async (kind) => {
    const { train, test } = split(shop, kind);
    const stored = await readDataset((await writeDataset(train)).blob);
    const given = await studentFiles(stored, LISTS);
    const reread = await read({ 'train.csv': given.files['train.csv'] }, given.read);
    expect(eventsIn(reread)).toEqual(eventsIn(stored));
    expect(reread.ratings).toEqual(stored.ratings);

    const events = new Set(eventsIn(stored));
    const keptBack = eventsIn(shop).filter((event) => !events.has(event));
    const pairOf = (event: string) => event.split(' ').slice(0, 2).join();
    const tested = new Set(pairsIn(test));
    expect(tested.size).toBeGreaterThan(20);
    expect(new Set(keptBack.map(pairOf).filter((pair) => stored.userIds.includes(pair.split(',')[0])))).toEqual(tested);
    if (kind === 'random') expect([...events].map(pairOf).filter((pair) => tested.has(pair))).toEqual([]);
    else expect(await (await writeDataset(train)).blob.text()).not.toContain('novel');
  },
);

test('the whole data and a part of it are seen to hold test rows, and the training part and other data are not', async () => {
  const { train, test } = split(films);
  const part = await read(threeCamps({ users: 20 }));
  const other = selectRows(films, (row) => row % 7 === 0);
  expect([films, part, train, shop].map((data) => holdsTestRows(data, test))).toEqual([true, true, false, false]);
  expect(holdsTestRows({ ...other, userIds: other.userIds.toReversed() }, test)).toBe(false);
});

test('lists and predictions get the scores worked out on paper, beside the baselines', async () => {
  const options = { feedback: 'explicit', scale: { min: 1, max: 5 } } as const;
  const train = await read({ 'a.csv': 'user,item,rating\nu,a,5\nv,b,1\nw,c,3\nw,b,3' }, options);
  const held = await read({ 'a.csv': 'user,item,rating\nu,b,5\nv,c,4' }, options);
  const lists = await scoreEntries(
    train,
    held,
    LISTS,
    ['user,item,rank\nu,b,1\nv,a,1\nv,c,2', 'user,item,rank\n', ''].map((csv) => new Blob([csv])),
    {},
  );
  const entrants = ['Ada', 'Ben', 'Cleo'].map((student) => ({ student, file: student }));
  const board = challengeBoard(LISTS, entrants, lists);
  expect(board.standings.find(({ name }) => name === 'Ada')?.score).toBeCloseTo((1 + 1 / Math.log2(3)) / 2, 6);
  expect(board.unscored.map(({ student }) => student)).toEqual(['Ben', 'Cleo']);

  const errors = await scoreEntries(train, held, PREDICTIONS, [new Blob(['user,item,prediction\nu,b,4\nv,c,4'])], {});
  const { standings } = challengeBoard(PREDICTIONS, entrants, errors);
  expect(standings[0]).toMatchObject({ name: 'Ada', score: expect.closeTo(Math.sqrt(0.5), 6), entry: { points: 5 } });
  // The mean is 3, and misses by 2 and 1.
  expect(standings.map(({ score }) => score)).toContainEqual(expect.closeTo(Math.sqrt(2.5), 6));
});

test.each([
  [LISTS, 'popular'],
  [PREDICTIONS, 'bias'],
] as const)(
  'the best baseline, entered as a student’s model, ties with itself and earns nothing',
  async (challenge, model) => {
    const { train, test } = split(films);
    const pairs = challenge.task === 'predictions' ? new Blob([pairsCsv(test)]) : undefined;
    const csv = await entryOfModel(await fitOnAll(train, { model }, 0), challenge, pairs, {});
    expect(await checkEntry(train, challenge, csv, pairs, {})).toMatchObject({ faultless: true });
    const scores = await scoreEntries(train, test, challenge, [csv], {});
    const { standings } = challengeBoard(challenge, [{ student: 'Ada', file: 'a' }], scores);
    const [own] = standings.filter(({ entry }) => entry);
    expect(scores.baselines.map(({ estimate }) => estimate.value)).toContainEqual(expect.closeTo(own.score, 6));
    expect(own.entry?.points).toBe(0);
  },
);
