import { mkdtempSync, openAsBlob, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { readDataset, writeDataset } from '../../core/data/dataset-file.ts';
import { loadData } from '../../core/data/load.ts';
import { newBrowser, openTab, settle, type Tab } from '../../testing/fake-browser.ts';
import { threeCamps } from '../../testing/three-camps.ts';

const ratingsOf = (users: number) => ({ 'ratings.csv': threeCamps({ users })['ratings.csv'] });
const current = (tab: Tab) => tab.useDataset.getState().current;
const rate = (tab: Tab, stars: Record<string, number>) =>
  tab.giveAnswers(
    Object.entries(stars).map(([id, value]) => ({
      key: id,
      id,
      title: id,
      genres: [],
      kind: 'rated',
      value,
      scale: { min: 1, max: 5 },
    })),
  );
const stars = (tab: Tab) => Object.fromEntries(tab.useMyRatings.getState().answers.map(({ id, value }) => [id, value]));

async function theirProject() {
  const tab = await openTab();
  await tab.drop(ratingsOf(12));
  rate(tab, { up: 1, heat: 2 });
  // The project is this tab's, whatever another has loaded since.
  await (await openTab()).drop(ratingsOf(9));
  const project = await tab.projectFile();
  newBrowser();
  return project;
}

beforeEach(newBrowser);

test.each([
  ['mine', { up: 5, alien: 4 }],
  ['both', { up: 5, alien: 4, heat: 2 }],
  ['theirs', { up: 1, heat: 2 }],
])(
  'a project with other ratings asks whose to use (%s), and can be undone after a reload',
  async (answer, expected) => {
    const project = await theirProject();
    let tab = await openTab();
    await tab.drop(ratingsOf(10));
    rate(tab, { up: 5, alien: 4 });
    await tab.answering(answer, () => tab.openProject(project));
    expect([current(tab).summary.users, stars(tab)]).toEqual([12, expected]);
    tab = await tab.reload();
    await tab.undo((await tab.listUndoSteps())[0].key).then(settle);
    expect([current(tab).summary.users, stars(tab)]).toEqual([10, { up: 5, alien: 4 }]);
    expect(tab.useOwnDatasets.getState()).toHaveLength(1);
  },
);

test('an opened project no longer needs its file', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'latent-'));
  const path = join(folder, 'work.latent-project');
  writeFileSync(path, new Uint8Array(await (await theirProject()).arrayBuffer()));
  const file = await openAsBlob(path);
  // Node cannot send a file's Blob to a worker, so the worker's own function is called.
  const records = await (await import('../../core/files/project-file.ts')).readProject(file);
  rmSync(folder, { recursive: true });
  const datasets = records.filter(({ kind }) => kind === 'dataset').map(({ value }) => readDataset(value.ref.blob));
  expect((await Promise.all(datasets)).map(({ userIds }) => userIds.length).sort()).toEqual([12, 9]);
});

test('a browser that refuses Blobs still keeps a project', async () => {
  const project = await theirProject();
  const { put } = IDBObjectStore.prototype;
  const refusing = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (record) {
    JSON.stringify(record, (_key, part) => {
      if (part instanceof Blob) throw new DOMException('Error preparing Blob/File data', 'UnknownError');
      return part;
    });
    return put.call(this, record);
  });
  onTestFinished(() => refusing.mockRestore());
  let tab = await openTab();
  await tab.openProject(project).then(settle);
  expect(tab.useStorageProblem.getState()).toBeNull();
  tab = await tab.reload();
  expect([(await readDataset(current(tab).ref.blob)).userIds.length, stars(tab)]).toEqual([12, { up: 1, heat: 2 }]);
});

test('the browser is asked to keep the storage once there is work in it', async () => {
  const persist = vi.fn(async () => false);
  vi.stubGlobal('navigator', { storage: { persist } });
  const tab = await openTab();
  expect(persist).not.toHaveBeenCalled();
  await tab.drop(ratingsOf(9));
  expect([persist.mock.calls.length, tab.usePersistent.getState()]).toEqual([1, false]);
});

test('what the first release stored opens whole, with its two files of one name apart', async () => {
  const { databases, shown } = JSON.parse(readFileSync('e2e/fixtures/profile-v1.json', 'utf8'), (_key, value) =>
    value?.$blob ? new Blob([Buffer.from(value.$blob, 'base64')]) : value,
  );
  const { records } = databases[0].stores[0];
  await (await openTab()).changeRecords([], () => records);
  const tab = await openTab('#/tune');
  const best = () => Math.min(...tab.useTune.getState().trials.map(({ validation }) => validation.rmse)).toFixed(4);
  expect(tab.useTune.getState()).toMatchObject({
    status: 'complete',
    trials: { length: 4 },
    tests: { length: 1 },
    looks: 1,
  });
  expect(shown.winner).toContain(`Validation RMSE${best()}`);
  const { models, chosenId } = tab.useModels.getState();
  expect(tab.modelsFor(models, current(tab).ref.id).find(({ ref }) => ref.id === chosenId).label).toMatch(
    /^ALS, rank 4/,
  );

  await tab.switchDataset(tab.useOwnDatasets.getState().find(({ ref }) => ref.id !== current(tab).ref.id));
  await tab.drop({ 'movies.csv': threeCamps()['movies.csv'] }, 'add');
  await tab.visit('#/tune?iterations=4&lambda=0.3&search=grid&try-rank=1,3');
  expect(shown.otherWinner).toContain(`Validation RMSE${best()}`);

  const kinds = (all) => all.flatMap(({ kind }) => (kind === 'undo' ? [] : kind)).sort();
  expect(kinds(await tab.readRecords())).toEqual(kinds(records));
  const names = (await tab.listWork()).map(({ name }) => name);
  for (const name of ['Ratings: ratings.csv', 'Sweeps on ratings.csv']) {
    expect(names.filter((other) => other === name)).toHaveLength(2);
  }
  expect(tab.useNotices.getState().notices.filter(({ tone }) => tone === 'warning')).toEqual([]);
});

test('the built-in films keep the fingerprints that stored sweeps and models know them by', async () => {
  const blob = new Blob([readFileSync('public/sample/movielens.zip')]);
  const { dataset } = await loadData({ source: { kind: 'sample' } }, [{ name: 'movielens.zip', blob }]);
  expect(await writeDataset(dataset)).toMatchObject({ id: '88d530f81f9c8f' });
});
