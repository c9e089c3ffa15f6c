import { readFileSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { parseExperiment } from '../../core/experiment/experiment.ts';
import type { StoredRecord } from '../../core/files/stored-record.ts';
import { replay } from '../../core/search/search.ts';
import { useNotices } from '../app/notices.ts';
import type { LoadedDataset } from '../data/dataset.ts';
import { changeRecords, readRecords } from '../storage/database.ts';
import { importedSweeps } from './imported.ts';
import { migrateSweeps } from './migrate.ts';
import { recordsOf } from './records.ts';

// Node has no IndexedDB, so the records stay in memory, as in a browser that forbids storage.
const stored: StoredRecord[] = readFileSync(new URL('fixtures/sweep-records-v1.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const films = {
  ref: { id: 'films', ratingsId: 'ratings' },
  summary: { feedback: 'explicit', scale: { min: 1, max: 5 } },
} as LoadedDataset;
const experiment = parseExperiment({ search: { space: { rank: [2, 3] }, folds: 2 } });
const records = recordsOf(films, experiment);

const readAll = () =>
  Promise.all([
    records.trials(),
    records.context(),
    records.tests(),
    records.looks(),
    records.last(),
    importedSweeps.load().then(() => importedSweeps.use.getState().values?.get('imported')),
  ]);
async function store(records: StoredRecord[]) {
  const ids = (await readRecords()).map(({ kind, key }) => ({ kind, key }));
  await changeRecords([], () => [...ids, ...records]);
  await migrateSweeps(films.ref);
}
const NOTHING = [[], undefined, [], 0, undefined, undefined];
const notices = (): string[] => useNotices.getState().notices.map(({ text }) => text);

beforeEach(() => useNotices.setState({ notices: [] }));

test('the version 1 records open, and their sweep goes on from its finished trial', async () => {
  await store(stored);
  const [trials, context, tests, looks, last, imported] = await readAll();
  expect(context && (await replay(experiment, context, trials))).toMatchObject({
    trials: [{ params: { rank: 2 } }],
    complete: false,
  });
  expect([tests[0].params.rank, looks, last?.running, imported?.name]).toEqual([2, 1, true, 'spark-result.zip']);
  expect(notices()).toEqual([]);
});

test('other folds have their own trials, but share the count of looks at the test part', async () => {
  await store(stored);
  const other = recordsOf(films, parseExperiment({ search: { folds: 3 } }));
  expect([await other.trials(), await other.looks()]).toEqual([[], 1]);
});

test.each([
  ['damaged', { value: { params: { model: 'als' }, link: 'rank=x', running: true } }, /damaged/],
  ['newer', { version: 2 }, /newer version/],
])('%s records are left out, with a message', async (_, change, message) => {
  await store(stored.map((record) => ({ ...record, ...change })));
  expect(await readAll()).toEqual(NOTHING);
  expect(notices()).toContainEqual(expect.stringMatching(message));
});
