import { create } from 'zustand';
import type { DatasetRef } from '../../core/data/dataset-file.ts';
import type { DatasetStatistics } from '../../core/data/statistics.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import { createTask } from '../tasks/task.ts';

export const useStatistics = create<{ id: string; statistics: DatasetStatistics } | null>(() => null);
export const useDescribing = createTask();

let pending: { id: string; done: Promise<void> } | undefined;

/** Several charts may ask at once, and share one count. */
export async function describe(data: DatasetRef): Promise<void> {
  if (useStatistics.getState()?.id === data.id) return useDescribing.getState().cancel();
  if (pending?.id !== data.id || !useDescribing.getState().progress) pending = { id: data.id, done: count(data) };
  return pending.done;
}

async function count(data: DatasetRef): Promise<void> {
  const statistics = await useDescribing
    .getState()
    .run('Counting the ratings', (job) => withWorker('statistics', (worker) => worker.call('describe', data, job)));
  if (statistics) useStatistics.setState({ id: data.id, statistics }, true);
}
