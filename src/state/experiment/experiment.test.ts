import { beforeEach, expect, test, vi } from 'vitest';
import { PRESETS } from '../../core/search/presets.ts';
import { newBrowser, openTab, settle, type Tab } from '../../testing/fake-browser.ts';
import { threeCamps } from '../../testing/three-camps.ts';

const { 'ratings.csv': RATINGS, 'movies.csv': MOVIES } = threeCamps({ users: 12 });
const OTHER = threeCamps({ users: 11 })['ratings.csv'];
const PLAYS = OTHER.replace('rating', 'plays').replace(/,[\d.]+\r/g, ',700\r');
const SWEEP = '#/tune?model=als&iterations=2&search=grid&try-rank=2';

const data = (tab: Tab) => tab.useDataset.getState();
const trials = (tab: Tab) => tab.useTune.getState().trials;

/** A link to a sweep on the ratings, read as counts and filtered, made in another browser. */
async function sharedLink() {
  const tab = await openTab(SWEEP);
  await tab.drop({ 'ratings.csv': RATINGS, 'movies.csv': MOVIES });
  await tab.loadDataset({ ...data(tab).current.spec, read: { feedback: 'implicit' }, prepare: { minItemRatings: 2 } });
  tab.changeExperiment('tune', {
    model: { model: 'implicit', alpha: 3 },
    search: { strategy: 'grid', space: { rank: [3, 5] } },
  });
  const shared = { link: tab.linkTo('tune'), ratingsId: data(tab).current.ref.ratingsId };
  newBrowser();
  return shared;
}

beforeEach(newBrowser);

test('a link knows its ratings under another name and without their titles, and keeps its settings', async () => {
  const { link, ratingsId } = await sharedLink();
  const tab = await openTab(link);
  await tab.drop({ 'download (1).csv': RATINGS });
  expect(data(tab)).toMatchObject({ pendingDataSpec: null, current: { ref: { ratingsId } } });
  expect(tab.address()).toMatch(/model=implicit.*alpha=3.*try-rank=3,5.*min-item-ratings=2/);

  await tab.drop({ 'other.csv': OTHER });
  await tab.visit(link);
  expect(data(tab)).toMatchObject({ pendingDataSpec: null, current: { ref: { ratingsId } } });
});

test('other ratings of the same name do not run until the user says so, and then under the link’s settings', async () => {
  const { link } = await sharedLink();
  let tab = await openTab();
  await tab.drop({ 'ratings.csv': OTHER, 'movies.csv': MOVIES });
  await tab.visit(link);
  await tab.visit('#/data');
  tab = await tab.reload();
  await tab.drop({ 'ratings.csv': OTHER });
  await tab.visit('#/tune');
  expect(tab.currentSetup()).toBeNull();
  await tab.runOnLoadedData();
  expect(tab.currentSetup().dataset.summary).toMatchObject({ users: 11, feedback: 'implicit' });
  expect(tab.address()).toMatch(/model=implicit.*alpha=3.*try-rank=3,5.*min-item-ratings=2/);
});

test('a link without a fingerprint goes by the name of the ratings, and says so', async () => {
  const link = '#/tune?rank=3&file=ratings.csv&file=movies.csv&binary=4';
  const tab = await openTab(link);
  await tab.drop({ 'ratings.csv': RATINGS });
  expect(data(tab)).toMatchObject({ pendingDataSpec: null, current: { summary: { ratings: 120 } } });
  await tab.visit(link);
  expect(tab.useNotices.getState().notices.at(-1).text).toMatch(/only by name/);
});

test('files that are dropped while a link’s built-in data is on its way win', async () => {
  const tab = await openTab('#/tune');
  await Promise.all([tab.visit('#/tune?rank=3&data=tiny'), tab.drop({ 'ratings.csv': RATINGS })]);
  expect(tab.address()).toMatch(/rank=3.*file=ratings.csv/);
});

test('a score belongs to the test file’s contents, and both outlive a reload', async () => {
  let tab = await openTab(`${SWEEP}&folds=2&test=test.csv`);
  const choose = (value: number) =>
    tab.chooseTestFile(new File([`userId,movieId,rating\n1,2,${value}\n2,1,3\n`], 'test.csv')).then(settle);
  await tab.startSweep();
  await choose(5);
  await tab.scoreOnTest(trials(tab)[0].params, 'rmse');
  tab = await tab.reload();
  expect(tab.useTune.getState()).toMatchObject({ tests: { length: 1 }, looks: 1 });
  await choose(1);
  expect(tab.useTune.getState()).toMatchObject({ tests: [], looks: 0, status: 'complete' });
});

test('Train’s settings outlive a reload on another page, and a visit to data of the other kind', async () => {
  let tab = await openTab('#/train?rank=3&iterations=2');
  await tab.visit('#/data');
  tab = await tab.reload();
  await tab.drop({ 'plays.csv': PLAYS });
  await tab.visit('#/train');
  expect(tab.address()).toContain('model=implicit');
  await tab.drop({ 'ratings.csv': RATINGS });
  expect(tab.address()).toContain('model=als&rank=3');
});

test('an exercise never runs on the ones that another has left, and none changes Train', async () => {
  const small = (title: string) => ({
    ...PRESETS.find((preset) => preset.title === title),
    search: { strategy: 'grid', space: { rank: [2] } },
  });
  let tab = await openTab('#/train?rank=3&iterations=2');
  await tab.visit('#/tune');
  await tab.runPreset(small('Purchases'));
  expect(data(tab).current.summary.scale).toEqual({ min: 1, max: 1 });
  tab = await tab.reload();
  await tab.runPreset(small('Pick a rank'));
  expect([data(tab).current.summary.scale.max, trials(tab).length]).toEqual([4.5, 1]);
  expect(tab.experimentOf('train').model).toMatchObject({ model: 'als', rank: 3 });
});

test('a paused run is what its link and a reload show', async () => {
  const tab = await openTab('#/train?rank=2&iterations=10');
  const shown = (each: Tab) => each.useTrain.getState().result.inspection;
  tab.reset();
  for (let press = 0; press < 3; press++) tab.step();
  await vi.waitFor(() => expect(tab.address()).toMatch(/iterations=10&.*&step=3$/));
  expect(tab.linkTo('train')).toContain('iterations=3&');
  for (const other of [await openTab(tab.linkTo('train')), await tab.reload()]) {
    expect(shown(other)).toMatchObject({ iteration: 3, scores: shown(tab).scores });
  }
});

test('a link to Tune shows neither the receiver’s last sweep nor an imported one', async () => {
  const starter = (await openTab('#/tune')).linkTo('tune');
  const tab = await openTab(SWEEP);
  await tab.startSweep();
  const sweep = { experiment: tab.experimentOf('tune'), measure: 'rmse', trials: trials(tab) } as const;
  for (const name of ['one', 'two']) await tab.showImportedSweep({ ...sweep, name });
  expect((await tab.reload()).useRoute.getState().path).toMatch(/^imported-/);

  const receiver = await openTab(starter);
  expect([receiver.linkTo('tune'), receiver.useRoute.getState().path, trials(receiver)]).toEqual([starter, '', []]);
  expect(receiver.importedSweeps.use.getState().values.size).toBe(2);
  expect(trials(await openTab('#/tune'))).toHaveLength(1);
});
