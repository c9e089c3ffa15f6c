import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDataset } from '../core/data/dataset-file.ts';
import { loadData } from '../core/data/load.ts';
import { parseExperiment } from '../core/experiment/experiment.ts';
import { readModel } from '../core/models/model-file.ts';
import { runExperiment } from '../core/run/run.ts';
import { newBrowser, openTab, SAMPLE_RATINGS, settle, type Tab } from '../testing/fake-browser.ts';
import { threeCamps } from '../testing/three-camps.ts';

/*
 * Random sequences of what users do, against a plain model of what must then be stored: a map of facts.
 *   data/USERS/TITLES, sweep/USERS/FILTERED, model/USERS/FILTERED -> 1; rating/ITEM -> stars
 * Each set of ratings is known by its number of users, and its figures come straight from the core.
 */

type Facts = Map<string, number>;
interface View {
  users: number;
  titles: string;
  filtered: boolean;
}

const SAMPLE: View = { users: SAMPLE_RATINGS / 30, titles: 'none', filtered: false };
const THEIRS: View = { users: 12, titles: 'Film', filtered: false };
const FILTER = { binary: { min: 2 } };
const SWEEP = '#/tune?model=als&iterations=2&measure=rmse&search=grid&try-rank=2';
const scale = { min: 1, max: 5 };

const ratingsCsv = (users: number) => threeCamps({ users })['ratings.csv'];
const catalogueCsv = (word: string) => threeCamps({ title: (item) => `${word}${item} (1999)` })['movies.csv'];
const answer = (item: number, value: number) =>
  ({
    key: `film${item}:1999/${item}`,
    id: `${item}`,
    title: `Film${item}`,
    genres: [],
    kind: 'rated',
    value,
    scale,
  }) as const;
const dataFact = ({ users, titles }: View) => `data/${users}/${titles}`;
const resultFact = (kind: string, { users, filtered }: View) => `${kind}/${users}/${filtered}`;

async function expectedRmse({ users, filtered }: View) {
  const data = { source: { kind: 'files', ratings: ['r.csv'] }, ...(filtered && { prepare: FILTER }) };
  const experiment = parseExperiment({
    data,
    model: { model: 'als', rank: 2, iterations: 2 },
    evaluation: { measure: 'rmse' },
  });
  const { dataset } = await loadData(experiment.data, [{ name: 'r.csv', blob: new Blob([ratingsCsv(users)]) }]);
  return (await runExperiment(dataset, experiment, {})).result.validation.rmse;
}

const viewOf = ({ userIds, catalogue, feedback }): View => ({
  users: userIds.length,
  titles: catalogue?.[0].title.replace(/\d+$/, '') ?? 'none',
  filtered: feedback === 'implicit',
});
const shownIn = async (tab: Tab) => viewOf(await readDataset(tab.useDataset.getState().current.ref.blob));

async function factOf({ kind, key, value }, sweeps: Map<string, string>): Promise<[string, number][]> {
  if (kind === 'rating') return [[`rating/${value.id}`, value.value]];
  if (kind === 'model') return [[resultFact('model', viewOf((await readModel(value.ref.blob)).data)), 1]];
  if (kind === 'trial' && key.includes('|trial ')) return [[sweeps.get(key.split('|')[0]), 1]];
  if (kind === 'dataset' && key !== 'sample') return [[dataFact(viewOf(await readDataset(value.ref.blob))), 1]];
  return [];
}

async function someoneElsesWork() {
  newBrowser();
  const tab = await openTab(SWEEP);
  await tab.drop({ 'ratings.csv': ratingsCsv(THEIRS.users), 'movies.csv': catalogueCsv(THEIRS.titles) });
  await tab.startSweep();
  tab.giveAnswers([answer(1, 1), answer(9, 2)]);
  const { ref } = await tab.fitOnEverything({ model: 'als', rank: 2, iterations: 1 }, 0);
  await tab.deleteWork((await tab.listWork()).filter(({ kind }) => kind === 'model'));
  const { ratingsId } = tab.useDataset.getState().current.ref;
  return { project: await tab.projectFile(), model: ref, ratingsId };
}

const ACTIONS = [
  ...['load', 'load', 'catalogue', 'catalogue', 'filter', 'sweep', 'sweep', 'model', 'rate', 'import'],
  ...['undo', 'undo', 'project', 'delete', 'tab', 'reload'],
];

async function play(steps: [action: string, pick: number][], theirs, done: Set<string>) {
  newBrowser();
  const tabs = [await openTab(SWEEP)];
  const views = [SAMPLE];
  const sweeps = new Map([[theirs.ratingsId, resultFact('sweep', THEIRS)]]);
  const undoable: { before: Facts; after: Facts }[] = [];
  let facts: Facts = new Map();

  for (const [action, pick] of steps) {
    const at = (pick >> 4) % tabs.length;
    const tab = tabs[at];
    const view = views[at];
    const { current } = tab.useDataset.getState();
    const before = new Map(facts);
    const own = view.users !== SAMPLE.users;

    if (action === 'load') {
      const users = 10 + (pick % 3);
      await tab.drop({ [pick & 4 ? 'ratings.csv' : 'other.csv']: ratingsCsv(users) });
      const known = [...facts.keys()].some((fact) => fact.startsWith(`data/${users}/`));
      // Ratings that are already stored come back with the titles and the filter that they had.
      views[at] = known ? { ...(await shownIn(tab)), users } : { users, titles: 'none', filtered: false };
      if (view.users === users) expect(views[at].filtered).toBe(view.filtered);
      if (!known) facts.set(dataFact(views[at]), 1);
    } else if (action === 'catalogue' && own) {
      const titles = pick & 1 ? 'Film' : 'Book';
      const reply = pick & 6 ? 'replace' : 'leave';
      await tab.drop({ 'movies.csv': catalogueCsv(titles) }, reply);
      if (view.titles === 'none' || reply === 'replace') {
        facts.delete(dataFact(view));
        views.forEach((other, index) => {
          if (dataFact(other) === dataFact(view)) views[index] = { ...other, titles };
        });
        facts.set(dataFact(views[at]), 1);
      }
    } else if (action === 'filter') {
      await tab.loadDataset({ ...current.spec, prepare: view.filtered ? undefined : FILTER });
      views[at] = { ...view, filtered: !view.filtered };
    } else if (action === 'sweep') {
      await tab.startSweep();
      sweeps.set(current.ref.ratingsId, resultFact('sweep', view));
      facts.set(resultFact('sweep', view), 1);
    } else if (action === 'model') {
      await tab.setActiveModel({ model: 'bias' }, 0);
      facts.set(resultFact('model', view), 1);
    } else if (action === 'rate') {
      tab.giveAnswers([answer(1 + (pick % 3), 1 + (pick % 5))]);
      facts.set(`rating/${1 + (pick % 3)}`, 1 + (pick % 5));
    } else if (action === 'import') {
      const blob = new Blob([`title,rating\nFilm2 (1999),5\nFilm4 (1999),${1 + (pick % 4)}\n`]);
      await tab.importMyRatings(theirs.model, { name: 'mine.csv', blob });
      facts.set('rating/2', 5).set('rating/4', 1 + (pick % 4));
    } else if (action === 'undo' && undoable.length > 0) {
      const step = undoable.pop();
      await tab.undo((await tab.listUndoSteps())[0].key);
      for (const fact of new Set([...step.before.keys(), ...step.after.keys()])) {
        if (step.before.get(fact) === step.after.get(fact) || facts.get(fact) !== step.after.get(fact)) continue;
        if (step.before.has(fact)) facts.set(fact, step.before.get(fact));
        else facts.delete(fact);
      }
    } else if (action === 'project') {
      const reply = ['mine', 'both', 'theirs'][pick % 3];
      const mine = [...facts.keys()].filter((fact) => fact.startsWith('rating/'));
      const asked = await tab.answering(reply, () => tab.openProject(theirs.project));
      expect(asked).toBe(mine.length > 0 && (facts.get('rating/1') !== 1 || facts.get('rating/9') !== 2));
      if (asked && reply === 'theirs') for (const fact of mine) facts.delete(fact);
      if (!asked || reply !== 'mine') facts = new Map([['rating/1', 1], ['rating/9', 2], ...facts]);
      facts.set(dataFact(THEIRS), 1).set(resultFact('sweep', THEIRS), 1);
      views[at] = THEIRS;
    } else if (action === 'delete') {
      const rows = (await tab.listWork()).filter(({ kind }) => kind !== 'undo' && kind !== 'setting');
      const row = rows.sort((a, b) => (a.id < b.id ? -1 : 1))[pick % rows.length];
      if (!row) continue;
      // One row is one dataset, one model, the sweeps on one set of ratings, or my ratings.
      const gone = (await Promise.all(row.records.map((record) => factOf(record, sweeps)))).flat();
      if (row.kind !== 'rating') expect(gone.length).toBeLessThanOrEqual(1);
      await tab.deleteWork([row]);
      for (const [fact] of gone) facts.delete(fact);
    } else if (action === 'tab' && tabs.length < 2) {
      tabs.push(await openTab(SWEEP));
      views.push(await shownIn(tabs[1]));
    } else if (action === 'reload') {
      tabs[at] = await tab.reload();
    } else continue;
    done.add(action);
    await settle();

    const records = await tab.readRecords();
    const stored = new Map((await Promise.all(records.map((record) => factOf(record, sweeps)))).flat());
    expect(stored, `stored after ${action}`).toEqual(facts);
    const hasWayBack = records.filter(({ kind }) => kind === 'undo').length > undoable.length;
    if (hasWayBack) undoable.push({ before, after: new Map(facts) });
    if (action !== 'delete' && action !== 'undo' && [...before].some(([fact, value]) => facts.get(fact) !== value)) {
      expect(hasWayBack, `a way back from ${action}`).toBe(true);
    }

    for (const [index, each] of tabs.entries()) {
      const shown = await shownIn(each);
      const isGone = views[index].users !== SAMPLE.users && !facts.has(dataFact(views[index]));
      if (isGone || (action === 'undo' && index === at)) views[index] = shown;
      expect(shown, `tab ${index} after ${action}`).toEqual(views[index]);
      if (shown.users !== SAMPLE.users) expect([...facts.keys()]).toContain(dataFact(shown));

      const scores = each.useTune.getState().trials.map(({ validation }) => validation.rmse);
      expect(scores).toEqual(facts.has(resultFact('sweep', shown)) ? [await expectedRmse(shown)] : []);
      const answers = each.useMyRatings.getState().answers.map(({ id, value }) => [`rating/${id}`, value]);
      expect(new Map(answers)).toEqual(new Map([...facts].filter(([fact]) => fact.startsWith('rating/'))));
      for (const model of each.modelsFor(each.useModels.getState().models, each.useDataset.getState().current.ref.id)) {
        expect(viewOf((await readModel(model.ref.blob)).data)).toEqual(shown);
      }
    }
  }
}

test('whatever is done in two tabs, nothing is lost unasked, and no result is shown for other data', async () => {
  const theirs = await someoneElsesWork();
  const done = new Set<string>();
  const step = fc.tuple(fc.constantFrom(...ACTIONS), fc.nat(31));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 30 }), (steps) => play(steps, theirs, done)),
    { seed: Number(process.env.LATENT_SEED ?? 1), numRuns: 6, endOnFailure: true, unbiased: true },
  );
  expect(done).toEqual(new Set(ACTIONS));
});
