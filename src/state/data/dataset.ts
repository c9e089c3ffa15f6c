import { create } from 'zustand';
import { ONLY_A_CATALOGUE, type ReadReport, ratingsFiles } from '../../core/data/read/report.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { listOf } from '../../core/format.ts';
import type { Job } from '../../core/job.ts';
import { createWorker } from '../../workers/browser/workers.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { makeRoom } from '../tasks/memory.ts';
import { createTask } from '../tasks/task.ts';
import { chooseInTab, chosenDataset, keep, keptDatasets, keyOf, type LoadedDataset } from './stored-datasets.ts';

export type { LoadedDataset };

interface DatasetState {
  current: LoadedDataset | null;
  /** The files that it came from. They are not stored, so after a reload they are gone. */
  files: readonly DroppedFile[] | null;
  /** The last files that could not be read, so that they can be tried with other options. */
  refused: readonly DroppedFile[] | null;
}

const SAMPLE: DataSpec = { source: { kind: 'sample' } };
const BUILT_IN_NAMES = { sample: 'MovieLens sample', tiny: 'Tiny matrix', generated: 'Generated ratings' };

const loader = createWorker('load');

export const useDataset = create<DatasetState>(() => ({ current: null, files: null, refused: null }));
export const useLoading = createTask();

const filesByKey = new Map<string, readonly DroppedFile[]>();

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/**
 * Makes the spec's data the present dataset. Without `files`, a spec of files reads the present ones again.
 * If it fails or is cancelled, it resolves to false and the dataset stays as it was.
 */
export async function loadDataset(spec: DataSpec, files?: readonly DroppedFile[]): Promise<boolean> {
  return run((job) => load(spec, files, job));
}

/** Reads dropped files afresh. A catalogue that comes alone is joined to the files already loaded. */
export async function loadFiles(dropped: readonly DroppedFile[], read?: DataSpec['read']): Promise<boolean> {
  const specOf = (files: readonly DroppedFile[]): DataSpec => ({
    source: { kind: 'files', ratings: files.map(({ name }) => name) },
  });
  const done = await run((job) =>
    load({ ...specOf(dropped), ...(read && { read }) }, dropped, job).catch(async (error) => {
      const { current, files } = useDataset.getState();
      if (!current || !files || !messageOf(error).endsWith(ONLY_A_CATALOGUE)) throw error;
      const all = [...files.filter((file) => !dropped.some(({ name }) => name === file.name)), ...dropped];
      return { ...(await load({ ...current.spec, ...specOf(all) }, all, job)), replaced: current };
    }),
  );
  if (useLoading.getState().error) useDataset.setState({ refused: dropped });
  return done;
}

type Outcome = { current: LoadedDataset; files: DatasetState['files']; replaced?: LoadedDataset };

async function run(work: (job: Job) => Promise<Outcome>, store = true): Promise<boolean> {
  useDataset.setState({ refused: null });
  const outcome = await useLoading.getState().run('Loading the ratings', work);
  // An idle worker would hold on to all the memory that reading took.
  if (!useLoading.getState().progress) loader.stop();
  if (!outcome) return false;
  const { current, files, replaced } = outcome;
  if (store) void keep(current, replaced);
  else chooseInTab(current);
  if (files) filesByKey.set(keyOf(current), files);
  useDataset.setState({ current, files });
  return true;
}

async function load(spec: DataSpec, given: readonly DroppedFile[] | undefined, job: Job): Promise<Outcome> {
  const { current, files: kept } = useDataset.getState();
  if (current) makeRoom(current.summary);
  const { source, read, prepare } = spec;
  const sameSource = !given && current !== null && same(source, current.spec.source);
  if (sameSource && same(read, current.spec.read)) {
    const { ref, summary } = current.unfiltered ?? current;
    const prepared = prepare ? await loader.call('prepare', { ref, options: prepare }, job) : { ref, summary };
    return { current: { ...current, ...prepared, spec, unfiltered: prepare ? { ref, summary } : null }, files: kept };
  }
  const own = source.kind === 'files' ? (given ?? (sameSource ? kept : null)) : null;
  if (source.kind === 'files' && !own) {
    throw new InputError(
      `Drop ${listOf(source.ratings.slice(0, 3))} again to read it another way. The lab keeps the ratings, but not your files.`,
    );
  }
  const files = source.kind === 'sample' ? [await fetchSample(job)] : (own ?? []);
  const loaded = await loader.call('load', { spec, files }, job);
  return {
    current: { ...loaded, name: nameOf(spec, loaded.report), spec },
    files: own,
    ...(sameSource && { replaced: current }),
  };
}

export async function fetchSample({ signal }: Job): Promise<DroppedFile> {
  const response = await fetch(`${import.meta.env.BASE_URL}sample/movielens.zip`, { signal }).catch(() => null);
  if (!response?.ok)
    throw new InputError('The built-in films could not be fetched. Check the connection, and try again.');
  return { name: 'movielens.zip', blob: await response.blob() };
}

function nameOf({ source }: DataSpec, report: ReadReport): string {
  if (source.kind !== 'files') return BUILT_IN_NAMES[source.kind];
  const [first, ...others] = new Set(ratingsFiles(report).map(({ name, form }) => form.archive ?? name));
  return others.length === 0 ? first : `${first} and ${others.length} more`;
}

function show(current: LoadedDataset): void {
  useLoading.getState().cancel();
  chooseInTab(current);
  useDataset.setState({ current, files: filesByKey.get(keyOf(current)) ?? null });
}

/** Goes back to a dataset that was loaded before. */
export function switchDataset(dataset: LoadedDataset): void {
  show(dataset);
  void keep(dataset);
}

const loadSample = (): Promise<boolean> => run((job) => load(SAMPLE, undefined, job), false);

async function start(): Promise<void> {
  const chosen = await chosenDataset(false);
  // The user may have been quicker.
  if (useLoading.getState().progress || useDataset.getState().current) return;
  if (chosen) show(chosen);
  else await loadSample();
}

/** Resolves once the first dataset is there, or has failed to load. */
export const datasetReady: Promise<void> = start();

// Each tab works on its own dataset, until the user opens a project or deletes that dataset.
keptDatasets.subscribe(async (cause) => {
  const { current } = useDataset.getState();
  if (cause === 'restored') {
    const chosen = await chosenDataset(true);
    if (chosen) show(chosen);
  } else if (
    cause === 'deleted' &&
    current?.spec.source.kind === 'files' &&
    !(await keptDatasets.get(keyOf(current)))
  ) {
    await loadSample();
  }
});
