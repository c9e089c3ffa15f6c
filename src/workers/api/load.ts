import { transfer } from 'comlink';
import type { Dataset } from '../../core/data/dataset.ts';
import { type DatasetRef, readDataset, writeDataset } from '../../core/data/dataset-file.ts';
import { type InputFile, type Loaded, loadData } from '../../core/data/load.ts';
import { prepareDataset } from '../../core/data/prepare.ts';
import type { ReadReport } from '../../core/data/read/report.ts';
import type { PlainRequest, PlainResult } from '../../core/data/read/rows/plain-block.ts';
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

export type LoadApi = {
  load(
    request: { spec: DataSpec; files: readonly InputFile[] },
    job: Job,
  ): Promise<Prepared & { report: ReadReport; unfiltered: Prepared | null }>;
  prepare(request: { ref: DatasetRef; options: PrepareOptions }, job: Job): Promise<Prepared>;
};

async function pack(dataset: Dataset, job: Job): Promise<Prepared> {
  await checkpoint(job, { label: 'Storing the ratings' });
  return { ref: await writeDataset(dataset), summary: summarise(dataset) };
}

export const createLoadApi = (threads: ReaderThreads): LoadApi => ({
  async load({ spec, files }, job) {
    const { dataset, report } = await loadInParallel({ ...spec, prepare: undefined }, files, threads, job);
    const whole = await pack(dataset, job);
    if (!spec.prepare) return { ...whole, report, unfiltered: null };
    return { ...(await pack(prepareDataset(dataset, spec.prepare), job)), report, unfiltered: whole };
  },
  prepare: async ({ ref, options }, job) => pack(prepareDataset(await readDataset(ref.blob), options), job),
});
