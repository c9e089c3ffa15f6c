import { WorkerBridge } from '../workers/bridge.ts';
import { browserThread, coreCount } from '../workers/browser-thread.ts';
import type { BenchRequest, trainApi } from '../workers/train-api.ts';
import type { LoadedDataset } from './dataset.ts';
import { experimentOf } from './experiment.ts';

export type TrainWorker = WorkerBridge<typeof trainApi>;

export const createTrainWorker = (): TrainWorker =>
  new WorkerBridge(() =>
    browserThread(
      new Worker(new URL('../workers/train.worker.ts', import.meta.url), { type: 'module', name: 'train' }),
    ),
  );

/** The split that the Train page's settings ask for. */
export function benchRequest({ ref }: LoadedDataset): BenchRequest {
  const { split, evaluation, seed } = experimentOf('train');
  return { data: ref, split, evaluation, seed, threads: coreCount() };
}

/** Equal for requests whose scores can be compared. The measure only chooses among them. */
export const benchKey = ({ data, split, evaluation, seed }: Omit<BenchRequest, 'threads'>): string =>
  JSON.stringify([data.id, split, evaluation.k, evaluation.cold, evaluation.clip, seed]);
