import { create } from 'zustand';
import { ONLY_A_CATALOGUE, type ReadReport, ratingsFiles } from '../core/data/read/report.ts';
import { InputError, messageOf } from '../core/errors.ts';
import type { DataSpec } from '../core/experiment/data-spec.ts';
import { listOf } from '../core/format.ts';
import type { Job } from '../core/job.ts';
import { WorkerBridge } from '../workers/bridge.ts';
import { browserThread } from '../workers/browser-thread.ts';
import type { LoadApi, Prepared } from '../workers/load-api.ts';
import type { DroppedFile } from './open-files.ts';
import { shelf } from './storage.ts';
import { createTask } from './task.ts';

export interface LoadedDataset extends Prepared {
  name: string;
  spec: DataSpec;
  report: ReadReport;
  /** The data as read, where `spec.prepare` has filtered it. */
  unfiltered: Prepared | null;
}

interface DatasetState {
  current: LoadedDataset | null;
  /** The files that it came from. They are not stored, so after a reload they are gone. */
  files: readonly DroppedFile[] | null;
  /** The last files that could not be read, so that they can be tried with other options. */
  refused: readonly DroppedFile[] | null;
}

const SAMPLE: DataSpec = { source: { kind: 'sample' } };
const BUILT_IN_NAMES = { sample: 'MovieLens sample', tiny: 'Tiny matrix', generated: 'Generated ratings' };
const KEY = 'current';

const stored = shelf<LoadedDataset>('dataset');
const loader = new WorkerBridge<LoadApi>(() =>
  browserThread(new Worker(new URL('../workers/load.worker.ts', import.meta.url), { type: 'module', name: 'load' })),
);

export const useDataset = create<DatasetState>(() => ({ current: null, files: null, refused: null }));
export const useLoading = createTask();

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
    load({ ...specOf(dropped), ...(read && { read }) }, dropped, job).catch((error) => {
      const { current, files } = useDataset.getState();
      if (!current || !files || !messageOf(error).endsWith(ONLY_A_CATALOGUE)) throw error;
      const all = [...files.filter((file) => !dropped.some(({ name }) => name === file.name)), ...dropped];
      return load({ ...current.spec, ...specOf(all) }, all, job);
    }),
  );
  if (useLoading.getState().error) useDataset.setState({ refused: dropped });
  return done;
}

type Outcome = { current: LoadedDataset; files: DatasetState['files'] };

async function run(work: (job: Job) => Promise<Outcome>, keep = true): Promise<boolean> {
  useDataset.setState({ refused: null });
  const outcome = await useLoading.getState().run('Loading the ratings', work);
  // An idle worker would hold on to all the memory that reading took.
  if (!useLoading.getState().progress) loader.stop();
  if (!outcome) return false;
  if (keep) void stored.put(KEY, outcome.current, `Ratings: ${outcome.current.name}`);
  useDataset.setState(outcome);
  return true;
}

async function load(spec: DataSpec, given: readonly DroppedFile[] | undefined, job: Job): Promise<Outcome> {
  const { current, files: kept } = useDataset.getState();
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
  return { current: { ...loaded, name: nameOf(spec, loaded.report), spec }, files: own };
}

async function fetchSample({ signal }: Job): Promise<DroppedFile> {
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

/** The stored dataset, or else the sample. `waiting`: give way to anything that the user has begun to load since. */
async function restore(waiting: boolean): Promise<void> {
  const current = await stored.get(KEY);
  if (waiting && (useLoading.getState().progress || useDataset.getState().current)) return;
  if (current) {
    useLoading.getState().cancel();
    useDataset.setState({ current, files: null });
  } else await run((job) => load(SAMPLE, undefined, job), false);
}

/** Resolves once the first dataset is there, or has failed to load. */
export const datasetReady: Promise<void> = restore(true);

// Each tab works on its own dataset.
stored.subscribe((cause) => cause !== 'other-tab' && restore(false));
