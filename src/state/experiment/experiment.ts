import { useMemo } from 'react';
import { create } from 'zustand';
import { messageOf } from '../../core/errors.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { type Experiment, parseExperiment, readExperimentFile } from '../../core/experiment/experiment.ts';
import { type Link, readLink, writeLink } from '../../core/experiment/link.ts';
import { isSameData } from '../../core/experiment/link-data.ts';
import { defaultModel } from '../../core/models/settings.ts';
import { needsTimes } from '../../core/splits/registry.ts';
import { notify } from '../app/notices.ts';
import { hrefOf, navigate, type Route, useRoute } from '../app/route.ts';
import { datasetReady, loadDataset, useDataset } from '../data/dataset.ts';

/** Each of the two pages keeps its own settings, so that a slider on Train never disturbs a sweep. */
export type ExperimentPage = 'train' | 'tune';
export type Settings = Omit<Link, 'data'>;

interface Experiments extends Record<ExperimentPage, Settings> {
  /** The data that a link or a file asked for, until it is loaded or declined. */
  pendingDataSpec: DataSpec | null;
}

const DEFAULT_MODELS = { explicit: { model: defaultModel('explicit') }, implicit: { model: defaultModel('implicit') } };
const { data: SAMPLE, ...DEFAULTS } = parseExperiment({});
const USUAL: Settings = { ...DEFAULTS, model: DEFAULT_MODELS.explicit };
/** Changes to one control that come closer together than this share an entry in the history. */
const GESTURE_MS = 1000;
/** Safari refuses more than about three rewrites of the address a second. */
const REWRITE_MS = 350;

export const useExperiments = create<Experiments>(() => ({ train: USUAL, tune: USUAL, pendingDataSpec: null }));

/** The other file of a `file` split. */
export const useTestFile = create<{ name: string; blob: Blob } | null>(() => null);

const loadedData = (): DataSpec | undefined => useDataset.getState().current?.spec;
const isExperimentPage = (page: string): page is ExperimentPage => page === 'train' || page === 'tune';

function join({ stopEarly: _, ...settings }: Settings, data = SAMPLE): Experiment {
  return { data, ...settings };
}

export function useExperiment(page: ExperimentPage): Experiment {
  const settings = useExperiments((state) => state[page]);
  const pendingDataSpec = useExperiments((state) => state.pendingDataSpec);
  const loaded = useDataset((state) => state.current?.spec);
  return useMemo(() => join(settings, pendingDataSpec ?? loaded), [settings, pendingDataSpec, loaded]);
}

export function experimentOf(page: ExperimentPage): Experiment {
  const state = useExperiments.getState();
  return join(state[page], state.pendingDataSpec ?? loadedData());
}

function queryOf(page: ExperimentPage): string {
  const state = useExperiments.getState();
  return writeLink({ ...state[page], data: state.pendingDataSpec ?? loadedData() });
}

export const linkTo = (page: ExperimentPage): string =>
  new URL(hrefOf(page, { query: queryOf(page) }), location.href).href;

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
  const { page } = useRoute.getState();
  if (isExperimentPage(page)) writeAddress(page, true);
}

export function changeExperiment(page: ExperimentPage, change: Partial<Settings>): void {
  const before = new Set(queryOf(page).split('&'));
  useExperiments.setState((state) => ({ [page]: { ...state[page], ...change } }));
  if (useRoute.getState().page !== page) return;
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

/** Shows an experiment, on Tune if it has a search and otherwise on Train, and fetches its data if it can. */
export function openExperiment(experiment: Experiment): void {
  const page = experiment.search ? 'tune' : 'train';
  adopt(page, experiment);
  writeAddress(page, false);
}

export async function openExperimentFile(file: Blob): Promise<void> {
  openExperiment(readExperimentFile(await file.text()));
}

let loading: { pendingDataSpec: DataSpec; done: Promise<void> } | null = null;

/** Loads the data that was asked for. If its files are those already loaded, they are read again with its options. */
export async function loadPendingData(): Promise<void> {
  const { pendingDataSpec } = useExperiments.getState();
  if (!pendingDataSpec) return;
  // A second load would cancel the first, whose caller would then go on without its data.
  if (loading?.pendingDataSpec !== pendingDataSpec) loading = { pendingDataSpec, done: load(pendingDataSpec) };
  const own = loading;
  await own.done;
  if (loading === own) loading = null;
}

async function load(pendingDataSpec: DataSpec): Promise<void> {
  const loaded = loadedData();
  const spec =
    loaded && hasRatingsOf(loaded, pendingDataSpec) ? { ...pendingDataSpec, source: loaded.source } : pendingDataSpec;
  const done = (loaded && isSameData(spec, loaded)) || (await loadDataset(spec));
  if (done && useExperiments.getState().pendingDataSpec === pendingDataSpec) dismissPendingData();
}

/** Goes on with whatever is loaded. */
export function dismissPendingData(): void {
  useExperiments.setState({ pendingDataSpec: null });
  refreshAddress();
}

function adopt(page: ExperimentPage, { data, ...settings }: Link): void {
  const loaded = loadedData();
  const pendingDataSpec = data && !(loaded && isSameData(data, loaded)) ? data : null;
  useExperiments.setState({
    [page]: page === 'train' ? { ...settings, search: undefined } : settings,
    pendingDataSpec,
  });
  gesture = { fields: '', time: 0 };
  if (pendingDataSpec) void datasetReady.then(loadIfHarmless);
}

/** The user's own files are never replaced without asking: Back alone could otherwise lose them. */
async function loadIfHarmless(): Promise<void> {
  const { pendingDataSpec } = useExperiments.getState();
  const loaded = loadedData();
  if (!pendingDataSpec) return;
  const ownFiles = loaded?.source.kind === 'files' || pendingDataSpec.source.kind === 'files';
  if (!ownFiles || (loaded && hasRatingsOf(loaded, pendingDataSpec))) await loadPendingData();
}

const baseName = (path: string): string => path.slice(path.search(/[^/\\]*$/));

/** An experiment file holds paths, and a browser knows only names. */
function hasRatingsOf({ source: loaded }: DataSpec, { source: pendingDataSpec }: DataSpec): boolean {
  if (loaded.kind !== 'files' || pendingDataSpec.kind !== 'files') return false;
  const names = [...loaded.ratings, loaded.items ?? ''].map(baseName);
  return pendingDataSpec.ratings.every((path) => names.includes(baseName(path)));
}

function followRoute({ page, query }: Route): void {
  if (writing) return;
  clearTimeout(rewrite);
  rewrite = undefined;
  if (!isExperimentPage(page)) return;
  try {
    if (query !== '' && query !== queryOf(page)) adopt(page, readLink(query));
  } catch (error) {
    notify({ tone: 'warning', text: `This link is damaged, so its settings were not used. ${messageOf(error)}` });
  }
  writeAddress(page, true);
}

/** A model that nobody chose follows the data. With `all`, so does one that was chosen for the other kind of data. */
function suitModels(all: boolean): void {
  const feedback = useDataset.getState().current?.summary.feedback;
  if (!feedback) return;
  for (const page of ['train', 'tune'] as const) {
    const settings = useExperiments.getState()[page];
    if (!all && !Object.values(DEFAULT_MODELS).includes(settings.model)) continue;
    const search = all ? undefined : settings.search;
    const evaluation = all ? { ...settings.evaluation, measure: undefined } : settings.evaluation;
    useExperiments.setState({ [page]: { ...settings, model: DEFAULT_MODELS[feedback], search, evaluation } });
  }
}

/** A split that was chosen for other data may need times that this data lacks. */
function suitSplits(hasTimes: boolean): void {
  for (const page of ['train', 'tune'] as const) {
    const settings = useExperiments.getState()[page];
    if (hasTimes || !needsTimes(settings.split)) continue;
    useExperiments.setState({ [page]: { ...settings, split: USUAL.split } });
  }
}

useDataset.subscribe(({ current }, { current: previous }) => {
  if (!current || current === previous) return;
  const { pendingDataSpec } = useExperiments.getState();
  const awaited =
    pendingDataSpec !== null &&
    (isSameData(pendingDataSpec, current.spec) || hasRatingsOf(current.spec, pendingDataSpec));
  const usersChoice = !awaited && previous !== null;
  suitModels(usersChoice && previous.summary.feedback !== current.summary.feedback);
  if (usersChoice) suitSplits(current.summary.hasTimes);
  if (awaited) queueMicrotask(loadPendingData);
  else if (usersChoice) useExperiments.setState({ pendingDataSpec: null });
  refreshAddress();
});
useRoute.subscribe(followRoute);
suitModels(false);
followRoute(useRoute.getState());
