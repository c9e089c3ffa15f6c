import { create } from 'zustand';
import type { ReductionReport } from '../../core/models/reduction/reduce.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import type { Assessed } from '../../workers/api/session.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import type { LoadedDataset } from '../data/dataset.ts';
import { admitFit } from '../tasks/memory.ts';
import { createTask } from '../tasks/task.ts';
import { sessionKey, sessionRequest } from './request.ts';

export interface ReductionTrial {
  key: string;
  /** With its `reduce`. */
  settings: ModelSettings;
  report: ReductionReport;
  csv: Blob;
  whole: Assessed;
  reduced: Assessed;
}

export const useReduction = create<ReductionTrial | null>(() => null);
export const useReducing = createTask();

/** Fits the model on the whole matrix and on the reduced one. */
export async function tryReduction(dataset: LoadedDataset, model: ModelSettings, reduce: string): Promise<void> {
  const request = sessionRequest(dataset);
  const settings = { ...model, reduce };
  await useReducing.getState().run('Reducing the matrix', (job) =>
    withWorker('session', async (worker) => {
      admitFit(dataset.summary, settings);
      const { report, csv } = await worker.call('reduce', { ...request, reduce }, job);
      const reduced = await worker.call('assess', { ...request, model: settings }, job);
      const whole = await worker.call('assess', { ...request, model: { ...model, reduce: undefined } }, job);
      useReduction.setState({ key: sessionKey(request), settings, report, csv, whole, reduced }, true);
    }),
  );
}
