import { create } from 'zustand';
import type { DatasetRef } from '../../core/data/dataset-file.ts';
import type { DatasetStatistics } from '../../core/data/statistics.ts';
import { createWorker } from '../../workers/browser/workers.ts';
import { createTask } from '../tasks/task.ts';

export const useStatistics = create<{ id: string; statistics: DatasetStatistics } | null>(() => null);
export const useDescribing = createTask();

export async function describe(data: DatasetRef): Promise<void> {
  if (useStatistics.getState()?.id === data.id) return useDescribing.getState().cancel();
  const worker = createWorker('statistics');
  const statistics = await useDescribing
    .getState()
    .run('Counting the ratings', (job) => worker.call('describe', data, job));
  worker.stop();
  if (statistics) useStatistics.setState({ id: data.id, statistics }, true);
}
