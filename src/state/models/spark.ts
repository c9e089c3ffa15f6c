import type { DatasetRef } from '../../core/data/dataset-file.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import { countOf, formatScore } from '../../core/format.ts';
import { measureLabel } from '../../core/metrics/measure.ts';
import { describeParams } from '../../core/models/describe.ts';
import { MODELS } from '../../core/models/settings.ts';
import type { SparkData } from '../../spark/job.ts';
import type { OpenedSpark } from '../../workers/api/spark.ts';
import { createWorker } from '../../workers/browser/workers.ts';
import { notify } from '../app/notices.ts';
import type { DroppedFile } from '../app/open-files.ts';
import { navigate } from '../app/route.ts';
import { useDataset } from '../data/dataset.ts';
import { runFileTask } from '../tasks/file-task.ts';
import { createTask } from '../tasks/task.ts';
import { showImportedSweep } from '../tune/imported.ts';
import { addModel, chooseModel } from './library.ts';

const worker = createWorker('spark');

export const useBundling = createTask();

/** Undefined if it fails or is cancelled: see `useBundling`. */
export const sparkBundle = (experiment: Experiment, data: SparkData, dataset: DatasetRef): Promise<Blob | undefined> =>
  useBundling
    .getState()
    .run('Packing the programs', (job) => worker.call('bundle', { experiment, data, dataset }, job));

/** Hands what Spark wrote to For you and Explore, and its trials to Tune. */
export async function openSpark(files: readonly DroppedFile[]): Promise<void> {
  const request = { files: [...files], loaded: useDataset.getState().current?.ref };
  const opened = await runFileTask('Opening what Spark wrote', (job) => worker.call('open', request, job));
  if (!opened) return;
  const { ref, settings, experiment, sweep } = opened;
  const label = `${MODELS[settings.model].label} from Spark, ${describeParams(settings, experiment ? ['rank', 'lambda', 'alpha', 'iterations'] : ['rank'])}`;
  await addModel({ ref, label, settings, datasetId: null, seed: experiment?.seed ?? null });
  chooseModel(ref.id);
  if (experiment && sweep) {
    const { measure, trials, test, baselines } = sweep;
    await showImportedSweep({ name: 'Spark', experiment, measure, trials, test, baselines });
  }
  notify({
    tone: 'good',
    text: [`Opened ${label}.`, ...scoreLine(opened), ...opened.notes].join(' '),
    action: { label: 'Use it in For you', run: () => navigate('for-you') },
  });
}

function scoreLine({ experiment, run, sweep }: OpenedSpark): string[] {
  const result = run ?? sweep;
  const score = result?.test[result.measure];
  if (!experiment || !result || typeof score !== 'number') return [];
  const who = sweep ? `The best of ${countOf(sweep.trials.length, 'trial')}` : 'It';
  return [`${who} had a test ${measureLabel(result.measure, experiment.evaluation.k)} of ${formatScore(score)}.`];
}
