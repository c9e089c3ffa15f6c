import { WorkerBridge } from '../transport/bridge.ts';
import { WorkerPool } from '../transport/pool.ts';
import type { ApiOf, WorkerKind } from './serve.ts';
import { spawnThread } from './spawn.ts';

export type LabWorker<Kind extends WorkerKind> = WorkerBridge<ApiOf<Kind>>;

/** A worker that starts on its first call, and keeps its caches until it is stopped. */
export const createWorker = <Kind extends WorkerKind>(kind: Kind): LabWorker<Kind> =>
  new WorkerBridge(() => spawnThread(kind));

/** Workers for one piece of work: ending them is the only way to give their kernels' memory back. */
export function withPool<Kind extends WorkerKind, T>(
  kind: Kind,
  size: number,
  use: (pool: WorkerPool<ApiOf<Kind>>) => Promise<T>,
): Promise<T> {
  const pool = new WorkerPool<ApiOf<Kind>>(() => spawnThread(kind), size);
  return use(pool).finally(() => pool.stop());
}

export const withWorker = <Kind extends WorkerKind, T>(
  kind: Kind,
  use: (worker: LabWorker<Kind>) => Promise<T>,
): Promise<T> => withPool(kind, 1, ({ workers }) => use(workers[0]));
