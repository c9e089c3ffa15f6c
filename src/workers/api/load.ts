import { transfer } from 'comlink';
import type { Dataset } from '../../core/data/dataset.ts';
import { type DatasetRef, readDataset, writeDataset } from '../../core/data/dataset-file.ts';
import { type InputFile, type Loaded, loadData } from '../../core/data/load.ts';
import { prepareDataset } from '../../core/data/prepare.ts';
import { addCatalogue } from '../../core/data/read/add-catalogue.ts';
import { joinCatalogues } from '../../core/data/read/catalogues/join.ts';
import { type FileReport, type ReadReport, ratingsFiles } from '../../core/data/read/report.ts';
import type { PlainRequest, PlainResult } from '../../core/data/read/rows/plain-block.ts';
import { isSubmission } from '../../core/data/read/submission.ts';
import { type DatasetSummary, summarise } from '../../core/data/summary.ts';
import type { DataSpec, PrepareOptions } from '../../core/experiment/data-spec.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import type { Thread } from '../transport/bridge.ts';
import { WorkerPool } from '../transport/pool.ts';
import type { blockApi } from './block.ts';

/** One thread takes in what the others read, and keeps up with about this many. */
const MAX_READERS = 6;

export interface ReaderThreads {
  spawn(): Thread;
  count: number;
}

/** `loadData`, with the blocks of a large plain file read on other threads. None starts for a small file. */
export async function loadInParallel(
  spec: DataSpec,
  files: readonly InputFile[],
  threads: ReaderThreads,
  job: Job,
): Promise<Loaded> {
  const count = Math.min(MAX_READERS, threads.count);
  if (count < 2) return loadData(spec, files, job);
  const pool = new WorkerPool<typeof blockApi>(threads.spawn, count);
  let next = 0;
  const read = (request: PlainRequest): Promise<PlainResult | null> => {
    // A block is often a view of a larger buffer, all of which would be sent.
    const block = request.block.slice();
    return pool.workers[next++ % count].call('read', transfer({ ...request, block }, [block.buffer]));
  };
  try {
    return await loadData(spec, files, { ...job, readers: { count, read } });
  } finally {
    pool.stop();
  }
}

export interface Prepared {
  ref: DatasetRef;
  summary: DatasetSummary;
}

interface CatalogueRequest {
  ref: DatasetRef;
  report: ReadReport;
  files: readonly InputFile[];
  /** Leaves out all that the dataset's own catalogue says. */
  replace: boolean;
  encoding?: string;
}

type Read = Prepared & { report: ReadReport };

export type LoadApi = {
  /** If the files hold no catalogue, the items are described from that of `catalogueFrom`. */
  load(request: { spec: DataSpec; files: readonly InputFile[]; catalogueFrom?: DatasetRef }, job: Job): Promise<Read>;
  prepare(request: { ref: DatasetRef; options: PrepareOptions }, job: Job): Promise<Prepared>;
  addCatalogue(request: CatalogueRequest, job: Job): Promise<Read & { doubts: string[] }>;
  isSubmission(file: InputFile): Promise<boolean>;
};

async function pack(dataset: Dataset, job: Job): Promise<Prepared> {
  await checkpoint(job, { label: 'Storing the ratings' });
  return { ref: await writeDataset(dataset), summary: summarise(dataset) };
}

async function withCatalogueOf(dataset: Dataset, other: DatasetRef | undefined, job: Job): Promise<Dataset> {
  if (dataset.catalogue || !other?.catalogueId) return dataset;
  const known = await readDataset(other.blob, { times: false });
  const { catalogue } = await joinCatalogues(dataset.itemIds, '', known.catalogue ?? [], [], job);
  return catalogue ? { ...dataset, catalogue, itemKind: known.itemKind } : dataset;
}

export const createLoadApi = (threads: ReaderThreads): LoadApi => ({
  async load({ spec, files, catalogueFrom }, job) {
    const { dataset, report } = await loadInParallel(spec, files, threads, job);
    return { ...(await pack(await withCatalogueOf(dataset, catalogueFrom, job), job)), report };
  },
  prepare: async ({ ref, options }, job) => pack(prepareDataset(await readDataset(ref.blob), options), job),
  async addCatalogue({ ref, report, files, replace, encoding }, job) {
    const present = await readDataset(ref.blob);
    const [{ plan }] = ratingsFiles(report);
    const options = { ...job, encoding, itemHeader: plan.names[plan.columns.item ?? -1] };
    const added = await addCatalogue(replace ? { ...present, catalogue: null } : present, files, options);
    const isOutdated = ({ role, name }: FileReport): boolean =>
      role === 'catalogue' && (replace || added.files.some((file) => file.name === name));
    const listed = [...report.files.filter((file) => !isOutdated(file)), ...added.files];
    const notes = report.notes.filter(({ text }) => !text.startsWith('The catalogue lacks'));
    return { ...(await pack(added.dataset, job)), report: { ...report, files: listed, notes }, doubts: added.doubts };
  },

  isSubmission,
});
