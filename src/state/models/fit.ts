import { InputError } from '../../core/errors.ts';
import { copyBlob } from '../../core/files/copy-blob.ts';
import type { Job } from '../../core/job.ts';
import { describeSettings } from '../../core/models/describe.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import { coreCount } from '../../workers/browser/spawn.ts';
import { withWorker } from '../../workers/browser/workers.ts';
import { notify } from '../app/notices.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { navigate, useRoute } from '../app/route.ts';
import { useDataset } from '../data/dataset.ts';
import { runFileTask } from '../tasks/file-task.ts';
import { admitFit } from '../tasks/memory.ts';
import { addModel, chooseModel, type LibraryModel } from './library.ts';

/** Fits a model on all of the loaded dataset, and puts it in the library. */
export async function fitOnEverything(
  given: ModelSettings,
  seed: number,
  job: Job = {},
  { automatic = false } = {},
): Promise<LibraryModel> {
  const { current } = useDataset.getState();
  if (!current) throw new InputError('There is no data to train on. Load some on the Data page.');
  admitFit(current.summary, given);
  const request = { dataset: current.ref, settings: given, seed, threads: coreCount() };
  const { ref, settings } = await withWorker('session', (worker) => worker.call('fit', request, job));
  const model = { ref, settings, seed, label: describeSettings(settings), datasetId: current.ref.id, automatic };
  await addModel(model, current.name);
  return model;
}

/** "Use this model": refits it on everything, and makes it the one that For you and Explore use. */
export async function setActiveModel(settings: ModelSettings, seed: number, job: Job = {}): Promise<LibraryModel> {
  const model = await fitOnEverything(settings, seed, job);
  chooseModel(model.ref.id);
  notify({
    tone: 'good',
    text: `For you and Explore now use ${model.label}, fitted on all the ratings.`,
    ...(useRoute.getState().page !== 'for-you' && { action: { label: 'See my list', run: () => navigate('for-you') } }),
  });
  return model;
}

export async function openModelFile({ name, blob }: DroppedFile): Promise<void> {
  const checked = await runFileTask(`Opening ${name}`, (job) =>
    withWorker('session', async (worker) => worker.call('check', await copyBlob(blob, job), job)),
  );
  if (!checked) return;
  const { ref, settings } = checked;
  const model = { ref, settings, seed: null, label: describeSettings(settings), datasetId: null };
  await addModel(model, name);
  chooseModel(ref.id);
  navigate('for-you');
  notify({ tone: 'good', text: `Opened ${name}. For you and Explore now use it.` });
}
