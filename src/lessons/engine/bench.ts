import type { Dataset } from '../../core/data/dataset.ts';
import { loadData } from '../../core/data/load.ts';
import { prepareDataset } from '../../core/data/prepare.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import type { Job } from '../../core/job.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import { fit } from '../../core/models/train.ts';
import { createTrainingSet, type TrainingSet } from '../../core/models/training-set.ts';
import type { Parts } from '../../core/splits/parts.ts';
import { splitDataset } from '../../core/splits/split.ts';
import { createCache } from './measurements.ts';

export type Split = Parts & { set: TrainingSet };
export type Fitted = Split & { trained: TrainedModel };

/** The data, splits and fits that a lesson's runs share. It serves one call at a time. */
export interface Bench {
  dataset(experiment: Experiment, job: Job): Promise<Dataset>;
  split(experiment: Experiment, job: Job): Promise<Split>;
  fitted(experiment: Experiment, job: Job): Promise<Fitted>;
}

/** `sample` gives the zip of the built-in films. Nothing else is ever loaded. */
export function createBench(sample: (job: Job) => Promise<Blob>): Bench {
  const sources = createCache<Dataset>(4);
  const datasets = createCache<Dataset>(6);
  const splits = createCache<Split>(6, ({ set }) => set.destroy());
  const fits = createCache<TrainedModel>(6);
  const bench: Bench = {
    dataset: ({ data: { source, prepare } }, job) =>
      datasets([source, prepare], async () => {
        const whole = await sources(source, async () => {
          const files = source.kind === 'sample' ? [{ name: 'movielens.zip', blob: await sample(job) }] : [];
          return (await loadData({ source }, files, job)).dataset;
        });
        return prepareDataset(whole, prepare);
      }),
    split: (experiment, job) =>
      splits([experiment.data, experiment.split, experiment.seed], async () => {
        const parts = splitDataset(await bench.dataset(experiment, job), experiment.split, experiment.seed);
        return { ...parts, set: createTrainingSet(parts.train) };
      }),
    async fitted(experiment, job) {
      const { data, model, seed } = experiment;
      const split = await bench.split(experiment, job);
      const { set } = split;
      const trained = await fits([data, experiment.split, model, seed], async () => ({
        model: await fit(set, model, seed, job),
        data: set.data,
        itemCounts: set.itemCounts,
      }));
      return { ...split, trained };
    },
  };
  return bench;
}
