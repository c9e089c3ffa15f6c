import { useMemo } from 'react';
import { messageOf } from '../../core/errors.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { type Experiment, readExperimentFile } from '../../core/experiment/experiment.ts';
import { readLink, writeLink } from '../../core/experiment/link.ts';
import { resolveSettings } from '../../core/models/settings.ts';
import { notify } from '../app/notices.ts';
import { once } from '../app/once.ts';
import { hrefOf, navigate, type Route, useRoute } from '../app/route.ts';
import { readTabValue, tabUrl, writeTabValue } from '../app/tab.ts';
import { useDataset } from '../data/dataset.ts';
import { findPendingData, requestData } from '../data/pending.ts';
import { datasetRecords } from '../data/stored-datasets.ts';
import { EXPERIMENT_PAGES, type ExperimentPage, readQuery, type Settings, writeQuery } from './query.ts';
import { restoreSettings, setSettings, suitSettings, useExperiments } from './settings.ts';
import { startTestFile } from './test-file.ts';

/* Keeps the settings of Train, Tune and Compare, their data and the address in step. */

export { type ExperimentPage, type Settings, useExperiments };

/** Changes to one control that come closer together than this share an entry in the history. */
const GESTURE_MS = 1000;
/** Safari refuses more than about three rewrites of the address a second. */
const REWRITE_MS = 350;
const PENDING = 'pending-data';

type DataState = ReturnType<typeof useDataset.getState>;
const dataOf = ({ pendingDataSpec, current }: DataState): DataSpec | undefined => pendingDataSpec ?? current?.spec;

/** A page of Tune with a path shows a sweep that ran elsewhere, and no settings. */
const pageOf = ({ page, path }: Route): ExperimentPage | undefined =>
  EXPERIMENT_PAGES.find((known) => known === page && path === '');

function join({ model, split, evaluation, seed, search }: Settings, data: DataSpec | undefined): Experiment {
  return { data: data ?? { source: { kind: 'sample' } }, model, split, evaluation, seed, ...(search && { search }) };
}

/** A paused run's model is that of fewer iterations, which is what the page shows and what is passed on. */
function asShown({ pausedAt, ...settings }: Settings): Settings {
  if (!pausedAt || resolveSettings(settings.model).iterations === undefined) return { ...settings, pausedAt };
  return { ...settings, model: { ...settings.model, iterations: pausedAt }, stopEarly: undefined };
}

/** The experiment that gives what the page shows. */
export function useExperiment(page: ExperimentPage): Experiment {
  const settings = useExperiments((state) => state[page]);
  const data = useDataset(dataOf);
  return useMemo(() => join(asShown(settings), data), [settings, data]);
}

export const experimentOf = (page: ExperimentPage): Experiment =>
  join(useExperiments.getState()[page], dataOf(useDataset.getState()));

const queryFor = (page: ExperimentPage, settings: Settings): string =>
  writeQuery(page, { ...settings, data: dataOf(useDataset.getState()) });

const queryOf = (page: ExperimentPage): string => queryFor(page, useExperiments.getState()[page]);

export const linkTo = (page: ExperimentPage): string =>
  new URL(hrefOf(page, { query: queryFor(page, asShown(useExperiments.getState()[page])) }), tabUrl()).href;

let gesture = { fields: '', time: 0 };
let rewrite: ReturnType<typeof setTimeout> | undefined;
let writing = false;

function writeAddress(page: ExperimentPage, replace: boolean): void {
  clearTimeout(rewrite);
  rewrite = undefined;
  writing = true;
  navigate(page, { query: queryOf(page), replace });
  writing = false;
}

function refreshAddress(): void {
  const page = pageOf(useRoute.getState());
  if (page) writeAddress(page, true);
}

export function changeExperiment(page: ExperimentPage, change: Partial<Settings>): void {
  const before = new Set(queryOf(page).split('&'));
  const settings = { ...useExperiments.getState()[page], pausedAt: undefined, ...change };
  if (page === 'compare' && change.split) settings.usualSplit = change.usualSplit ?? false;
  setSettings(page, settings, { chosen: true, ...(change.model && { modelChosen: true }) });
  if (pageOf(useRoute.getState()) !== page) return;
  const changed = queryOf(page)
    .split('&')
    .filter((field) => !before.has(field));
  const fields = changed.map((field) => field.split('=')[0]).join();
  const time = performance.now();
  if (fields !== '' && fields === gesture.fields && time - gesture.time < GESTURE_MS) {
    rewrite ??= setTimeout(refreshAddress, REWRITE_MS);
  } else {
    writeAddress(page, false);
  }
  gesture = { fields, time };
}

/** Notes where Train stands still, so that a link and a reload come to the same iteration. */
export function setPausedAt(pausedAt: number | undefined): void {
  const { train } = useExperiments.getState();
  if (train.pausedAt === pausedAt) return;
  setSettings('train', { ...train, pausedAt });
  rewrite ??= setTimeout(refreshAddress, REWRITE_MS);
}

/** Shows an experiment, on Tune if it has a search and otherwise on Train. Resolves once its data has been looked for. */
export function openExperiment(experiment: Experiment): Promise<void> {
  startExperiments();
  const page = experiment.search ? 'tune' : 'train';
  const requested = adopt(page, experiment);
  writeAddress(page, false);
  return requested;
}

export async function openExperimentFile(file: Blob): Promise<void> {
  await openExperiment(readExperimentFile(await file.text()));
}

function adopt(page: ExperimentPage, { data, ...settings }: Settings & { data?: DataSpec }): Promise<void> {
  gesture = { fields: '', time: 0 };
  // The data goes first, so that nothing starts on the new settings with the old data.
  writing = true;
  const requested = requestData(data);
  const search = page === 'tune' ? settings.search : undefined;
  setSettings(page, { ...settings, search }, { chosen: true, modelChosen: true, data: null });
  suitSettings();
  writing = false;
  return requested;
}

function followRoute(route: Route): void {
  if (writing) return;
  clearTimeout(rewrite);
  rewrite = undefined;
  const page = pageOf(route);
  if (!page) return;
  try {
    if (route.query === queryOf(page)) setSettings(page, useExperiments.getState()[page], { chosen: true });
    else if (route.query !== '') void adopt(page, readQuery(page, route.query));
  } catch (error) {
    notify({ tone: 'warning', text: `This link is damaged, so its settings were not used. ${messageOf(error)}` });
  }
  writeAddress(page, true);
}

function followData({ current, pendingDataSpec: data }: DataState, before: DataState): void {
  if (current === before.current && data === before.pendingDataSpec) return;
  writeTabValue(PENDING, data ? writeLink({ ...useExperiments.getInitialState().train, data }) : '');
  if (writing) return;
  suitSettings();
  refreshAddress();
}

export const startExperiments = once((): void => {
  restoreSettings();
  void startTestFile();
  const pending = readTabValue(PENDING);
  if (pending) void requestData(readLink(pending).data);
  suitSettings();
  useDataset.subscribe(followData);
  useRoute.subscribe(followRoute);
  // The ratings that a link waits for may come in a project, or by another tab.
  datasetRecords.subscribe(() => void findPendingData());
  followRoute(useRoute.getState());
});
