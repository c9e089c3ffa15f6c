import { type ReadReport, ratingsFiles } from '../../core/data/read/report.ts';
import { InputError, isInputError } from '../../core/errors.ts';
import type { DataSpec, PrepareOptions } from '../../core/experiment/data-spec.ts';
import { isSameJson } from '../../core/experiment/link-data.ts';
import type { Job } from '../../core/job.ts';
import { createWorker } from '../../workers/browser/workers.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { asRead, keyOf, type LoadedDataset, withFingerprint } from './stored-datasets.ts';

/* Makes datasets from files and from one another. Nothing here changes what is shown or stored. */

export const loader = createWorker('load');

export const BUILT_IN_NAMES = {
  sample: 'MovieLens sample',
  tiny: 'Tiny matrix',
  shop: 'Simulated shop',
  generated: 'Generated ratings',
};

export async function fetchSample({ signal }: Job): Promise<DroppedFile> {
  const response = await fetch(`${import.meta.env.BASE_URL}sample/movielens.zip`, { signal }).catch(() => null);
  if (!response?.ok)
    throw new InputError('The MovieLens sample could not be fetched. Check the connection, and try again.');
  return { name: 'movielens.zip', blob: await response.blob() };
}

function nameOf({ source }: DataSpec, report: ReadReport): string {
  if (source.kind !== 'files') return BUILT_IN_NAMES[source.kind];
  const [first, ...others] = new Set(ratingsFiles(report).map(({ name, form }) => form.archive ?? name));
  return others.length === 0 ? first : `${first} and ${others.length} more`;
}

/** Without any filter. If the files hold no catalogue, that of `titled` is used. */
export async function readSource(
  { source, read }: DataSpec,
  own: readonly DroppedFile[],
  job: Job,
  titled?: LoadedDataset,
): Promise<LoadedDataset> {
  const spec = { source, ...(read && { read }) };
  const files = source.kind === 'sample' ? [await fetchSample(job)] : own;
  const loaded = await loader.call('load', { spec, files, catalogueFrom: titled && asRead(titled).ref }, job);
  const fileSizes = own.map(({ blob }) => blob.size);
  return withFingerprint({ ...loaded, name: nameOf(spec, loaded.report), spec, unfiltered: null, fileSizes });
}

export async function withFilter(
  dataset: LoadedDataset,
  prepare: PrepareOptions | undefined,
  job: Job,
): Promise<LoadedDataset> {
  const { prepare: present, ...spec } = dataset.spec;
  if (isSameJson(present, prepare)) return dataset;
  const { ref, summary } = asRead(dataset);
  if (!prepare) return { ...dataset, ref, summary, spec, unfiltered: null };
  const filtered = await loader.call('prepare', { ref, options: prepare }, job);
  return { ...dataset, ...filtered, spec: { ...spec, prepare }, unfiltered: { ref, summary } };
}

const baseName = (path: string): string => path.slice(path.search(/[^/\\]*$/));

/** Whether the spec lists every file that the ratings came from. An experiment holds paths, and a browser only names. */
export function namesFilesOf({ source }: DataSpec, { report }: LoadedDataset): boolean {
  if (source.kind !== 'files' || report.files.length === 0) return false;
  const listed = source.ratings.map(baseName);
  return ratingsFiles(report).every(({ name, form }) =>
    (form.archive ?? name).split('/').some((part) => listed.includes(part) || listed.includes(`${part}.gz`)),
  );
}

/** Whether these are the ratings that the spec was made on. One without a fingerprint can only go by names. */
export function hasRatingsOf(spec: DataSpec, dataset: LoadedDataset): boolean {
  const { source } = spec;
  if (source.kind !== 'files')
    return isSameJson(source, dataset.spec.source) && isSameJson(spec.read, dataset.spec.read);
  if (source.fingerprint) return source.fingerprint === asRead(dataset).ref.ratingsId;
  return namesFilesOf(spec, dataset) && isSameJson(spec.read, dataset.spec.read);
}

function mayComeFrom({ spec: { source }, fileSizes }: LoadedDataset, files: readonly DroppedFile[]): boolean {
  if (source.kind !== 'files') return false;
  return files.some(({ name, blob }) => (fileSizes ? fileSizes.includes(blob.size) : source.ratings.includes(name)));
}

export const filesSpec = (files: readonly DroppedFile[], read?: DataSpec['read']): DataSpec => ({
  source: { kind: 'files', ratings: files.map(({ name }) => name) },
  read,
});

/**
 * Reads files with the options of a link that waits for them, or with those that they were read with before, if that
 * gives the very same ratings. Otherwise the reader decides.
 */
export async function readAsBefore(
  files: readonly DroppedFile[],
  awaited: DataSpec | null,
  stored: readonly LoadedDataset[],
  job: Job,
): Promise<LoadedDataset> {
  const readings = new Map<string, Promise<LoadedDataset>>();
  const readWith = (read?: DataSpec['read']): Promise<LoadedDataset> => {
    const key = JSON.stringify(read ?? {});
    const reading = readings.get(key) ?? readSource(filesSpec(files, read), files, job);
    readings.set(key, reading);
    return reading;
  };
  const known = stored.filter((dataset) => mayComeFrom(dataset, files)).map(({ spec }) => spec);
  for (const spec of awaited?.source.kind === 'files' ? [awaited, ...known] : known) {
    try {
      const dataset = await readWith(spec.read);
      if (hasRatingsOf(spec, dataset)) return dataset;
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
  }
  return readWith();
}

function withFilesAdded(dataset: LoadedDataset, names: readonly string[], without: readonly string[] = []): DataSpec {
  const { source, read } = dataset.spec;
  if (source.kind !== 'files') return dataset.spec;
  const ratings = [...new Set([...source.ratings.filter((name) => !without.includes(name)), ...names])];
  return { source: { ...source, ratings }, ...(read && { read }) };
}

/** The names of the catalogue files that came on their own, outside any archive. */
export const catalogueNames = ({ report }: LoadedDataset): string[] =>
  report.files.flatMap((file) => (file.role === 'catalogue' && !file.form.archive ? [file.name] : []));

/** A fresh reading of ratings that came without titles, with those that `twin`, the same ratings, already has. */
export function withTitlesOf(dataset: LoadedDataset, twin: LoadedDataset): LoadedDataset {
  const { ref, summary } = asRead(twin);
  const files = [...dataset.report.files, ...twin.report.files.filter(({ role }) => role === 'catalogue')];
  const spec = withFilesAdded(dataset, catalogueNames(twin));
  return { ...dataset, ref, summary, spec, report: { ...dataset.report, files } };
}

/** Without any filter. The files' entries are laid over the present ones, or with `replace` take their place. */
export async function withCatalogue(
  dataset: LoadedDataset,
  files: readonly DroppedFile[],
  replace: boolean,
  job: Job,
): Promise<{ dataset: LoadedDataset; doubts: string[] }> {
  const { ref: present } = asRead(dataset);
  const request = { ref: present, report: dataset.report, files, replace, encoding: dataset.spec.read?.encoding };
  const { doubts, ...added } = await loader.call('addCatalogue', request, job);
  const names = files.map(({ name }) => name);
  const spec = withFilesAdded(dataset, names, replace ? catalogueNames(dataset) : []);
  return { dataset: { ...dataset, ...added, spec, unfiltered: null }, doubts };
}

/** Numbers a name that another stored dataset already has, so that lists can tell the two apart. */
export function withOwnName(dataset: LoadedDataset, others: readonly LoadedDataset[]): LoadedDataset {
  const taken = new Set(others.filter((other) => keyOf(other) !== keyOf(dataset)).map(({ name }) => name));
  let { name } = dataset;
  for (let copy = 2; taken.has(name); copy++) name = `${dataset.name} (${copy})`;
  return { ...dataset, name };
}
