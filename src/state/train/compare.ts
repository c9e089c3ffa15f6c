import { create } from 'zustand';
import { isAbort, messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { ReductionReport } from '../../core/models/reduction/reduce.ts';
import { MODEL_NAMES, MODELS, type ModelSettings, resolveSettings } from '../../core/models/settings.ts';
import type { Assessed } from '../../workers/api/session.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import type { LoadedDataset } from '../data/dataset.ts';
import { admitFit } from '../tasks/memory.ts';
import { createTask } from '../tasks/task.ts';
import { benchKey, benchRequest } from './request.ts';

export interface ComparedModel {
  name: string;
  settings: ModelSettings;
  /** Null where it failed. */
  assessed: Assessed | null;
  error?: string;
}

/** Entries that were scored on one split, which `key` names. */
export const useComparison = create<{ key: string; entries: ComparedModel[] }>(() => ({ key: '', entries: [] }));
export const useComparing = createTask();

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

/** Every model that suits the data, at its defaults and baselines first, after the user's own settings if they differ. */
function candidates({ summary }: LoadedDataset, own: ModelSettings): Pick<ComparedModel, 'name' | 'settings'>[] {
  const suited = MODEL_NAMES.filter(
    (model) => MODELS[model].suits.includes(summary.feedback) && (MODELS[model].appliesTo?.(summary) ?? true),
  )
    .sort((a, b) => Number(MODELS[b].baseline ?? false) - Number(MODELS[a].baseline ?? false))
    .map((model) => ({ name: MODELS[model].label, settings: resolveSettings({ model }) }));
  const isOwn = ({ settings }: { settings: ModelSettings }): boolean =>
    JSON.stringify(settings) === JSON.stringify(resolveSettings(own));
  return suited.some(isOwn) ? suited : [{ name: 'Your settings', settings: own }, ...suited];
}

export async function compareModels(dataset: LoadedDataset, own: ModelSettings): Promise<void> {
  const request = benchRequest(dataset);
  const models = candidates(dataset, own);
  useComparison.setState({ key: benchKey(request), entries: [] });
  await useComparing.getState().run('Comparing models', ({ signal, onProgress }) =>
    withWorker('session', async (worker) => {
      for (const [at, { name, settings }] of models.entries()) {
        const report: Job['onProgress'] = ({ fraction = 0 }) =>
          onProgress({ label: `${name} (${at + 1} of ${models.length})`, fraction: (at + fraction) / models.length });
        const entry: ComparedModel = { name, settings, assessed: null };
        try {
          report({ label: name });
          admitFit(dataset.summary, settings);
          entry.assessed = await worker.call('assess', { ...request, model: settings }, { signal, onProgress: report });
        } catch (error) {
          if (isAbort(error)) throw error;
          entry.error = messageOf(error);
        }
        useComparison.setState(({ entries }) => ({ entries: [...entries, entry] }));
      }
    }),
  );
}

/** Fits the model on the whole matrix and on the reduced one. */
export async function tryReduction(dataset: LoadedDataset, model: ModelSettings, reduce: string): Promise<void> {
  const request = benchRequest(dataset);
  const settings = { ...model, reduce };
  await useReducing.getState().run('Reducing the matrix', (job) =>
    withWorker('session', async (worker) => {
      admitFit(dataset.summary, settings);
      const { report, csv } = await worker.call('reduce', { ...request, reduce }, job);
      const reduced = await worker.call('assess', { ...request, model: settings }, job);
      const whole = await worker.call('assess', { ...request, model: { ...model, reduce: undefined } }, job);
      useReduction.setState({ key: benchKey(request), settings, report, csv, whole, reduced }, true);
    }),
  );
}
