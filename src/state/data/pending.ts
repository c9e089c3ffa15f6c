import { isInputError, messageOf } from '../../core/errors.ts';
import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { isSameJson } from '../../core/experiment/link-data.ts';
import { notify } from '../app/notices.ts';
import { changeDataset, startDataset, useDataset, useLoading, whenIdle } from './dataset.ts';
import { datasetFor } from './load.ts';
import { hasRatingsOf, namesFilesOf, withFilter } from './read.ts';
import { listDatasets } from './stored-datasets.ts';

/* The data that a link or an experiment file asks for. */

const isPending = (spec: DataSpec): boolean => useDataset.getState().pendingDataSpec === spec;

function isShown(spec: DataSpec): boolean {
  const { current } = useDataset.getState();
  return current !== null && hasRatingsOf(spec, current) && isSameJson(spec.prepare, current.spec.prepare);
}

const isByName = ({ source }: DataSpec): boolean => source.kind === 'files' && !source.fingerprint;

/** Finds that data if it is here. Otherwise it stays pending, and the page asks for it. */
export async function requestData(spec: DataSpec | undefined): Promise<void> {
  const settled = !spec || (isShown(spec) && !isByName(spec));
  useDataset.setState({ pendingDataSpec: settled ? null : spec });
  if (settled) return;
  await startDataset();
  await findPendingData();
}

export async function findPendingData(): Promise<void> {
  const stored = await listDatasets();
  const { current, pendingDataSpec: spec } = useDataset.getState();
  if (!spec) return;
  if (useLoading.getState().progress) return whenIdle(findPendingData);
  if (spec.source.kind !== 'files') {
    // Back alone must not take the user away from their own files.
    if (current?.spec.source.kind !== 'files') await loadPendingData();
  } else if (!isByName(spec)) {
    const found = [...(current ? [current] : []), ...stored].find((dataset) => hasRatingsOf(spec, dataset));
    if (!found) return;
    await changeDataset(async (job) => {
      const dataset = await withFilter(found, spec.prepare, job);
      return isPending(spec) ? { dataset, tabOnly: true } : null;
    });
  } else if (current?.spec.source.kind === 'files' && namesFilesOf(spec, current)) {
    const text = `This experiment knows its ratings only by name. Check that ${current.name} is the file that it was made on.`;
    if (await changeDataset((job) => datasetFor({ ...spec, source: current.spec.source }, job))) notify({ text });
  }
}

/** Loads the built-in data that is asked for. */
export async function loadPendingData(): Promise<void> {
  const { pendingDataSpec: spec } = useDataset.getState();
  if (!spec) return;
  if (isShown(spec)) return useDataset.setState({ pendingDataSpec: null });
  await changeDataset((job) => datasetFor(spec, job).then((outcome) => (isPending(spec) ? outcome : null)));
}

/** Goes on with the loaded ratings, under the experiment's filters and reading options as far as they suit them. */
export async function runOnLoadedData(): Promise<void> {
  const { current, files, pendingDataSpec: spec } = useDataset.getState();
  if (!current || !spec) return;
  const filtered = { ...current.spec, prepare: spec.prepare ?? current.spec.prepare };
  const read = (files && spec.source.kind === 'files' && (filtered.read ?? spec.read)) || filtered.read;
  await changeDataset(async (job) => {
    let problem = '';
    for (const attempt of [{ ...filtered, read }, filtered, current.spec]) {
      try {
        const outcome = await datasetFor(attempt, job);
        if (problem)
          notify({ tone: 'warning', text: `Not all of the experiment’s options suit ${current.name}. ${problem}` });
        return outcome;
      } catch (error) {
        if (!isInputError(error)) throw error;
        problem = messageOf(error);
      }
    }
    return null;
  });
}
