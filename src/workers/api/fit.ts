import { type DatasetRef, readDataset } from '../../core/data/dataset-file.ts';
import type { ModelSettings } from '../../core/experiment/models.ts';
import { checkpoint, type Job } from '../../core/job.ts';
import type { ModelRef } from '../../core/models/model.ts';
import { modelRef, readModel, writeModel } from '../../core/models/model-file.ts';
import { fit } from '../../core/models/train.ts';
import { createTrainingSet } from '../../core/models/training-set.ts';
import { setThreads } from '../transport/helpers.ts';

interface FitRequest {
  dataset: DatasetRef;
  settings: ModelSettings;
  seed: number;
  threads: number;
}

interface ModelFile {
  ref: ModelRef;
  settings: ModelSettings;
}

export const fitApi = {
  /** Fits on every rating, and gives the model as a file. */
  async fit({ dataset, settings, seed, threads }: FitRequest, job: Job): Promise<ModelFile> {
    const [data] = await Promise.all([readDataset(dataset.blob, { times: false }), setThreads(threads)]);
    const set = createTrainingSet(data);
    const model = await fit(set, settings, seed, job).finally(() => set.destroy());
    await checkpoint(job);
    return {
      ref: await writeModel({ model, data, itemCounts: set.itemCounts }, dataset.blob),
      settings: model.settings,
    };
  },

  /** Reads a model file in full, so that a damaged one is refused before it is kept. */
  async check(file: Blob): Promise<ModelFile> {
    const { model } = await readModel(file);
    return { ref: await modelRef(file), settings: model.settings };
  },
};
