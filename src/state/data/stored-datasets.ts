import * as z from 'zod/mini';
import { create } from 'zustand';
import { datasetRef } from '../../core/data/dataset-file.ts';
import type { ReadReport } from '../../core/data/read/report.ts';
import { type DataSpec, dataSpecSchema } from '../../core/experiment/data-spec.ts';
import type { WorkGroup } from '../../core/files/stored-record.ts';
import type { Prepared } from '../../workers/api/load.ts';
import { notify } from '../app/notices.ts';
import { recordStore } from '../storage/record-store.ts';

export interface LoadedDataset extends Prepared {
  name: string;
  spec: DataSpec;
  report: ReadReport;
  /** The data as read, where `spec.prepare` has filtered it. */
  unfiltered: Prepared | null;
  /** Of the files that it was read from: a cheap sign that a dropped file may be one of them. */
  fileSizes?: number[];
  /** The keys that it had before it was read another way, or given a catalogue. */
  earlierKeys?: string[];
}

const prepared = z.object({
  ref: z.object({ id: z.string(), blob: z.instanceof(Blob) }),
  summary: z.object({
    ratings: z.number(),
    users: z.number(),
    items: z.number(),
    feedback: z.enum(['explicit', 'implicit']),
    scale: z.object({ min: z.number(), max: z.number() }),
    itemKind: z.string(),
  }),
});
const list = z.array(z.object({}));
const schema = z.extend(prepared, {
  name: z.string(),
  spec: dataSpecSchema,
  report: z.object({ files: list, skippedByCause: list, notes: list }),
  unfiltered: z.nullable(prepared),
  fileSizes: z.optional(z.array(z.number())),
  earlierKeys: z.optional(z.array(z.string())),
});

const DAMAGED = 'A stored dataset is damaged, and is left out. Drop its files again.';

export const datasetRecords = recordStore<LoadedDataset>({
  kind: 'dataset',
  isValid: (value) => schema.safeParse(value).success,
  damaged: DAMAGED,
});

/** The stored datasets that came from the user's files, the latest first. */
export const useOwnDatasets = create<LoadedDataset[]>(() => []);

export const asRead = (dataset: LoadedDataset): Prepared => dataset.unfiltered ?? dataset;

/** Each dataset from files has its own record, and each built-in source has one. A filter does not change the key. */
export const keyOf = (dataset: LoadedDataset): string =>
  dataset.spec.source.kind === 'files' ? asRead(dataset).ref.id : dataset.spec.source.kind;

export const groupOf = (dataset: LoadedDataset): WorkGroup => ({
  id: `dataset/${keyOf(dataset)}`,
  name: `Ratings: ${dataset.name}`,
});

/** Puts the ratings' fingerprint in the spec, from where links and experiment files take it. */
export function withFingerprint(dataset: LoadedDataset): LoadedDataset {
  const { spec } = dataset;
  if (spec.source.kind !== 'files') return dataset;
  return { ...dataset, spec: { ...spec, source: { ...spec.source, fingerprint: asRead(dataset).ref.ratingsId } } };
}

/** Fingerprints are taken from the files' headers, since the first release stored only one of the three. */
async function identify(dataset: LoadedDataset): Promise<LoadedDataset[]> {
  const { ref, unfiltered } = dataset;
  try {
    const whole = unfiltered && { ...unfiltered, ref: await datasetRef(unfiltered.ref.blob) };
    return [withFingerprint({ ...dataset, ref: await datasetRef(ref.blob), unfiltered: whole })];
  } catch {
    notify({ tone: 'warning', text: DAMAGED });
    return [];
  }
}

/** The latest first. It also brings `useOwnDatasets` up to date. */
export async function listDatasets(): Promise<LoadedDataset[]> {
  const records = (await datasetRecords.list()).sort((a, b) => b.savedAt - a.savedAt);
  const datasets = (await Promise.all(records.map(({ value }) => identify(value)))).flat();
  useOwnDatasets.setState(
    datasets.filter(({ spec }) => spec.source.kind === 'files'),
    true,
  );
  return datasets;
}

/** The stored dataset of that key, or else the one that has taken its place. */
export const findDataset = (stored: readonly LoadedDataset[], key: string): LoadedDataset | undefined =>
  stored.find((dataset) => keyOf(dataset) === key) ?? stored.find(({ earlierKeys }) => earlierKeys?.includes(key));
