import type { DataSpec } from '../../core/experiment/data-spec.ts';
import { withoutBinary } from '../../core/experiment/data-spec.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import { type Preset, presetSettings } from '../../core/search/presets.ts';
import { coreCount } from '../../workers/browser/spawn.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import { notify } from '../app/notices.ts';
import { loadDataset } from '../data/load.ts';
import { protocolOn } from '../data/protocol.ts';
import { changeExperiment, openExperiment, type Settings } from '../experiment/experiment.ts';
import { readTestData } from '../experiment/test-file.ts';
import { setActiveModel } from '../models/fit.ts';
import { createTask } from '../tasks/task.ts';
import { currentSetup, showTests, startSweep } from './sweep.ts';

/** Scoring the test part, or refitting on everything. */
export const useChosenTask = createTask();
export const usePresetTask = createTask();

/** Unseals the test part for one model, and counts the look. */
export async function scoreOnTest(params: ModelSettings, measure: MeasureName): Promise<void> {
  const setup = currentSetup();
  if (!setup) return;
  const { dataset, experiment, records, testFile: file } = setup;
  await useChosenTask.getState().run('Scoring the test set', (job) =>
    withWorker('session', async (worker) => {
      const testData = await readTestData(worker, dataset, experiment.split, file, job);
      const request = { data: dataset.ref, protocol: protocolOn(dataset, experiment), threads: coreCount() };
      const { test, baselines, counts, dates, refitted, warnings } = await worker.call(
        'test',
        { ...request, params, measure, testData },
        job,
      );
      await records.putTest({ params, test, baselines: baselines.test, counts, dates, refitted, warnings });
      await showTests(setup);
    }),
  );
}

export const activateTrial = (params: ModelSettings, seed: number): Promise<unknown> =>
  useChosenTask.getState().run('Fitting on all the ratings', (job) => setActiveModel(params, seed, job));

/** Train has no folds, so where they stood in for a validation part it gets one of a fold's size. */
export function openInTrain({ search, split, ...rest }: Experiment, model: ModelSettings): void {
  if ('parts' in split && split.parts[1] === 0 && search?.folds) {
    const [train, , test] = split.parts;
    const validation = Math.floor(train / search.folds);
    void openExperiment({ ...rest, model, split: { ...split, parts: [train - validation, validation, test] } });
  } else void openExperiment({ ...rest, model, split });
}

export function sweepWith(change: Partial<Settings>): Promise<void> {
  changeExperiment('tune', change);
  return startSweep();
}

/** An exercise needs either the values themselves or all ones, whichever an earlier one has left. */
function dataFor({ binary = false }: Preset, loaded: DataSpec): DataSpec {
  if (binary === (loaded.prepare?.binary !== undefined)) return loaded;
  if (binary) return { ...loaded, prepare: { ...loaded.prepare, binary: {} } };
  notify({
    text: 'This exercise needs the values themselves, so they are no longer set to 1.',
    action: { label: 'Set them to 1 again', run: () => void loadDataset(loaded) },
  });
  return withoutBinary(loaded);
}

export async function runPreset(preset: Preset): Promise<void> {
  const setup = currentSetup();
  if (!setup) return;
  const { ref, summary, spec } = setup.dataset;
  const facts =
    summary.hasTimes && preset.split.kind !== 'random'
      ? await usePresetTask
          .getState()
          .run('Looking at the times', (job) => withWorker('session', (worker) => worker.call('presetFacts', ref, job)))
      : { hasTimes: false, warmByTime: false };
  if (!facts) return;
  const { settings, note } = presetSettings(preset, facts);
  if (note) notify({ tone: 'info', text: note });
  const data = dataFor(preset, spec);
  if (data !== spec && !(await loadDataset(data))) return;
  await openExperiment({ ...settings, data });
  await startSweep();
}
