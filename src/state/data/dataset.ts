import { create } from 'zustand';
import { type DataSpec, dataSpecSchema } from '../../core/experiment/data-spec.ts';
import { isSameJson } from '../../core/experiment/link-data.ts';
import type { Job } from '../../core/job.ts';
import { notify } from '../app/notices.ts';
import { once } from '../app/once.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { readTabValue, writeTabValue } from '../app/tab.ts';
import { onChange } from '../storage/changes.ts';
import { CHOSEN_DATASET, choices, SETTINGS_GROUP } from '../storage/settings.ts';
import { makeRoom } from '../tasks/memory.ts';
import { createTask } from '../tasks/task.ts';
import { loader, readSource, withFilter } from './read.ts';
import { datasetRecords, findDataset, groupOf, keyOf, type LoadedDataset, listDatasets } from './stored-datasets.ts';

/* The dataset that this tab works on. Its filter is the tab's own; what was read is shared by all tabs. */

export type { LoadedDataset };

interface DatasetState {
  current: LoadedDataset | null;
  /** The files that it came from. They are not stored, so after a reload they are gone. */
  files: readonly DroppedFile[] | null;
  /** The last files that could not be read, with the options that were tried. */
  refused: { files: readonly DroppedFile[]; read?: DataSpec['read'] } | null;
  /** The data that a link or an experiment file asks for, until it is loaded or declined. */
  pendingDataSpec: DataSpec | null;
}

export interface Outcome {
  dataset: LoadedDataset;
  files?: readonly DroppedFile[];
  /** The stored dataset whose place it takes, and what "Your work" calls that step. */
  replaces?: { dataset: LoadedDataset; label: string; quiet?: boolean };
  /** Shows it without storing it, or making it what a new tab opens on. */
  tabOnly?: boolean;
  /** It is not the answer to `pendingDataSpec`, which goes on waiting. */
  keepsPending?: boolean;
}

const SAMPLE: DataSpec = { source: { kind: 'sample' } };

export const useDataset = create<DatasetState>(() => ({
  current: null,
  files: null,
  refused: null,
  pendingDataSpec: null,
}));
export const useLoading = createTask();

const filesByKey = new Map<string, readonly DroppedFile[]>();
let storing: Promise<unknown> = Promise.resolve();

/**
 * Runs work that makes a dataset, then shows and stores it. If the work fails, is cancelled or gives null, this resolves
 * to false and the dataset stays as it was.
 */
export async function changeDataset(work: (job: Job) => Promise<Outcome | null>): Promise<boolean> {
  const { current, pendingDataSpec: asked } = useDataset.getState();
  if (current) makeRoom(current.summary);
  useDataset.setState({ refused: null });
  const outcome = await useLoading.getState().run('Loading the ratings', work);
  // An idle worker would hold on to all the memory that reading took.
  if (!useLoading.getState().progress) loader.stop();
  if (!outcome) return false;
  const { files, replaces, tabOnly, keepsPending } = outcome;
  const dataset = replaces ? succeeding(replaces.dataset, outcome.dataset) : outcome.dataset;
  if (!tabOnly) storing = storeDataset(dataset, replaces);
  if (files) filesByKey.set(keyOf(dataset), files);
  writeTabValue(CHOSEN_DATASET, keyOf(dataset));
  writeTabValue('data-spec', JSON.stringify(dataset.spec));
  useDataset.setState({
    current: dataset,
    files: filesByKey.get(keyOf(dataset)) ?? null,
    ...(!keepsPending && asked === useDataset.getState().pendingDataSpec && { pendingDataSpec: null }),
  });
  await storing;
  return true;
}

function succeeding(earlier: LoadedDataset, dataset: LoadedDataset): LoadedDataset {
  const earlierKeys = [...new Set([keyOf(earlier), ...(earlier.earlierKeys ?? [])])];
  return { ...dataset, earlierKeys: earlierKeys.filter((key) => key !== keyOf(dataset)) };
}

/** Stores it, with its filter, as the one that a new tab opens on. */
export async function storeDataset(dataset: LoadedDataset, replaces?: Outcome['replaces']): Promise<void> {
  const key = keyOf(dataset);
  const put = { key, value: dataset, group: groupOf(dataset) };
  const chosen = choices.put(CHOSEN_DATASET, key, SETTINGS_GROUP);
  if (replaces && keyOf(replaces.dataset) !== key) {
    await datasetRecords.edit([{ key: keyOf(replaces.dataset) }, put], {
      label: replaces.label,
      quiet: replaces.quiet,
    });
  } else await datasetRecords.edit([put]);
  await Promise.all([chosen, listDatasets()]);
}

/** Goes back to a dataset that was loaded before. */
export const switchDataset = (dataset: LoadedDataset): Promise<boolean> => changeDataset(async () => ({ dataset }));

/** Shows a stored dataset, or else makes the built-in one that `spec` names, under the filter of `spec`. */
const reopen = (stored: LoadedDataset | undefined, spec: DataSpec): Promise<boolean> =>
  changeDataset(async (job) => {
    const { source } = spec;
    const usable = source.kind === 'files' || isSameJson([source, spec.read], [stored?.spec.source, stored?.spec.read]);
    const dataset = stored && usable ? stored : await readSource(spec, [], job);
    return { dataset: await withFilter(dataset, spec.prepare, job), tabOnly: true, keepsPending: true };
  });

/** The dataset that was chosen last in any tab. */
async function openLastChosen(): Promise<void> {
  const [stored, key] = await Promise.all([listDatasets(), choices.get(CHOSEN_DATASET)]);
  const chosen = findDataset(stored, key ?? '');
  await reopen(chosen, chosen?.spec ?? SAMPLE);
}

function tabSpec(): DataSpec | undefined {
  try {
    return dataSpecSchema.parse(JSON.parse(readTabValue('data-spec') ?? ''));
  } catch {
    return undefined;
  }
}

async function openFirst(): Promise<void> {
  const [stored, last] = await Promise.all([listDatasets(), choices.get(CHOSEN_DATASET)]);
  // The user may have been quicker.
  if (useLoading.getState().progress || useDataset.getState().current) return;
  const chosen = findDataset(stored, readTabValue(CHOSEN_DATASET) ?? last ?? '');
  const spec = tabSpec() ?? chosen?.spec ?? SAMPLE;
  await reopen(chosen, spec.source.kind === 'files' && !chosen ? SAMPLE : spec);
}

/** The present dataset may have been deleted, read another way or given a catalogue, or such a step undone. */
async function followStore(): Promise<void> {
  await storing;
  const { current } = useDataset.getState();
  const stored = await listDatasets();
  if (current?.spec.source.kind !== 'files' || current !== useDataset.getState().current) return;
  const found = [keyOf(current), ...(current.earlierKeys ?? [])].flatMap((key) => findDataset(stored, key) ?? [])[0];
  if (found && keyOf(found) === keyOf(current)) return;
  if (useLoading.getState().progress) return whenIdle(followStore);
  if (!found) notify({ text: `${current.name} is no longer stored, so the MovieLens sample takes its place.` });
  await reopen(found, found ? current.spec : SAMPLE);
}

/** Starting a load cancels the one under way, which may be the user's own. */
export function whenIdle(then: () => void): void {
  const stop = useLoading.subscribe(({ progress }) => {
    if (progress) return;
    stop();
    setTimeout(then);
  });
}

/** Resolves once the first dataset is there, or has failed to load. */
export const startDataset = once((): Promise<void> => {
  onChange(null, (cause, changed) => {
    if (cause === 'this-tab') return;
    // A project, or the undoing of one, says which dataset to show.
    if (cause === 'restored' && changed.some(({ key }) => key === CHOSEN_DATASET)) void openLastChosen();
    else if (changed.some(({ kind }) => kind === 'dataset')) void followStore();
  });
  return openFirst();
});
