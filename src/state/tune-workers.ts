import type { Thread, WorkerBridge } from '../workers/bridge.ts';
import { browserThread } from '../workers/browser-thread.ts';
import { WorkerPool } from '../workers/pool.ts';
import type { TuneApi } from '../workers/tune-api.ts';

const spawn = (): Thread =>
  browserThread(new Worker(new URL('../workers/tune.worker.ts', import.meta.url), { type: 'module', name: 'tune' }));

/** Workers for one piece of work: ending them is the only way to give their kernels' memory back. */
export function withPool<T>(size: number, use: (pool: WorkerPool<TuneApi>) => Promise<T>): Promise<T> {
  const pool = new WorkerPool<TuneApi>(spawn, size);
  return use(pool).finally(() => pool.stop());
}

export const withWorker = <T>(use: (worker: WorkerBridge<TuneApi>) => Promise<T>): Promise<T> =>
  withPool(1, ({ workers }) => use(workers[0]));
