import { beforeEach, expect, test } from 'vitest';
import { readDataset } from '../../core/data/dataset-file.ts';
import { readModel } from '../../core/models/model-file.ts';
import { newBrowser, openTab, SAMPLE_RATINGS, settle, type Tab } from '../../testing/fake-browser.ts';
import { threeCamps } from '../../testing/three-camps.ts';

const { 'ratings.csv': RATINGS, 'movies.csv': MOVIES } = threeCamps({ users: 12 });
const OTHER = threeCamps({ users: 11 })['ratings.csv'];
const BOOKS = threeCamps({ title: (item) => `Book${item}` })['movies.csv'];
const SWEEP = '#/tune?iterations=2&search=grid&try-rank=2';
const SWAPPED = { columns: { user: 'movieId', item: 'userId' } };

const current = (tab: Tab) => tab.useDataset.getState().current;
const firstTitle = async (tab: Tab) => (await readDataset(current(tab).ref.blob)).catalogue?.[0].title;
const change = (tab: Tab, changes: object) => tab.loadDataset({ ...current(tab).spec, ...changes }).then(settle);
const rows = async (tab: Tab, kind: string) => (await tab.listWork()).filter((row) => row.kind === kind);

beforeEach(newBrowser);

test('two files of one name are two datasets, with their own sweeps and models', async () => {
  const tab = await openTab(SWEEP);
  for (const text of [RATINGS, OTHER]) {
    await tab.drop({ 'ratings.csv': text });
    await tab.startSweep();
    await tab.setActiveModel({ model: 'bias' }, 0);
  }
  for (const kind of ['dataset', 'trial', 'model']) {
    await tab.deleteWork((await rows(tab, kind)).slice(1));
    expect((await rows(tab, kind)).map(({ name }) => name)).toEqual([expect.stringContaining('ratings.csv (2)')]);
  }
});

test('a catalogue that comes alone after a reload keeps the sweep, and gives the model in use its titles', async () => {
  let tab = await openTab(SWEEP);
  await tab.drop({ 'ratings.csv': RATINGS });
  await tab.startSweep();
  await tab.setActiveModel({ model: 'als', rank: 2 }, 0);
  tab = await tab.reload();
  await tab.drop({ 'movies.csv': MOVIES });
  for (tab of [tab, await tab.reload()]) {
    expect([await firstTitle(tab), tab.useTune.getState().status]).toEqual(['Film 1', 'complete']);
    const { models, chosenId } = tab.useModels.getState();
    const [model] = tab.modelsFor(models, current(tab).ref.id);
    expect([models.length, model.ref.id]).toEqual([1, chosenId]);
    expect((await readModel(model.ref.blob)).data.catalogue[0].title).toBe('Film 1');
  }
});

test('a model that learns from the catalogue is tried again under another', async () => {
  const tab = await openTab('#/tune?model=content&measure=ndcg&search=grid&try-model=content,popular');
  await tab.drop({ 'ratings.csv': RATINGS, 'movies.csv': MOVIES });
  await tab.startSweep();
  expect(tab.useTune.getState().trials).toHaveLength(2);
  await tab.drop({ 'movies.csv': MOVIES.replace('Horror', 'Drama') });
  expect(tab.useTune.getState().trials.map(({ params }) => params.model)).toEqual(['popular']);
});

test('a catalogue of other items is asked about, and can be undone after a reload, or repaired', async () => {
  let tab = await openTab();
  await tab.drop({ 'ratings.csv': RATINGS, 'movies.csv': MOVIES });
  await tab.drop({ 'books.csv': BOOKS }, 'leave');
  expect(await firstTitle(tab)).toBe('Film 1');
  await tab.drop({ 'books.csv': BOOKS }, 'add');
  tab = await tab.reload();
  expect(await firstTitle(tab)).toBe('Book1');
  await tab.undo((await tab.listUndoSteps())[0].key).then(settle);
  expect(await firstTitle(tab)).toBe('Film 1');
  await tab.drop({ 'books.csv': BOOKS }, 'add');
  await tab.drop({ 'movies.csv': MOVIES }, 'replace');
  expect([await firstTitle(tab), (await rows(tab, 'dataset')).length]).toEqual(['Film 1', 1]);
});

test('a file that is dropped again, under any name, keeps its roles, filters and titles', async () => {
  let tab = await openTab();
  await tab.drop({ 'ratings.csv': RATINGS, 'movies.csv': MOVIES });
  await change(tab, { read: SWAPPED, prepare: { minItemRatings: 2 } });
  const before = current(tab);
  tab = await tab.reload();
  await tab.drop({ 'ratings (1).csv': RATINGS });
  expect(current(tab)).toMatchObject({
    ref: { id: before.ref.id },
    spec: { read: SWAPPED, prepare: before.spec.prepare },
  });
  await change(tab, { read: undefined });
  expect([current(tab).summary.users, await firstTitle(tab)]).toEqual([12, 'Film 1']);
  await tab.drop({ 'ratings.csv': OTHER });
  expect([current(tab).spec.read, current(tab).spec.prepare]).toEqual([undefined, undefined]);
});

test('the options of a failed try are kept for the next', async () => {
  const tab = await openTab();
  const read = { columns: { user: 'nobody' } };
  await tab.loadFiles([{ name: 'ratings.csv', blob: new Blob([RATINGS]) }], read);
  expect(tab.useDataset.getState().refused.read).toEqual(read);
});

test('a filter belongs to its tab, and a dataset that one tab deletes leaves the other', async () => {
  const first = await openTab();
  await first.drop({ 'ratings.csv': RATINGS });
  let second = await openTab();
  await change(first, { prepare: { binary: { min: 4 } } });
  second = await second.reload();
  expect([current(first).summary.ratings, current(second).summary.ratings]).toEqual([120, 360]);
  await first.deleteWork(await rows(first, 'dataset')).then(settle);
  expect(current(second).summary.ratings).toBe(SAMPLE_RATINGS);
});

test('each tab has its own generated ratings after a reload', async () => {
  const source = { kind: 'generated', items: 9, rank: 2, noise: 0, density: 1, mean: 3, seed: 1 } as const;
  const tabs = [await openTab(), await openTab()];
  for (const [at, tab] of tabs.entries()) await tab.loadDataset({ source: { ...source, users: 7 + at } });
  expect(current(await tabs[0].reload()).summary.users).toBe(7);
});
