import { createCache } from '../../core/cache.ts';
import type { Dataset } from '../../core/data/dataset.ts';
import { loadData } from '../../core/data/load.ts';
import { prepareDataset } from '../../core/data/prepare.ts';
import type { Experiment } from '../../core/experiment/experiment.ts';
import type { Job } from '../../core/job.ts';
import type { TrainedModel } from '../../core/models/model.ts';
import type { TrainingSet } from '../../core/models/training-set.ts';
import { Session } from '../../core/run/session.ts';
import type { Parts } from '../../core/splits/splitter.ts';

export type Fitted = Parts & { session: Session; set: TrainingSet; trained: TrainedModel };

/** The marks of released lessons rest on these numbers of users: for a curve, and for a sweep's training scores. */
export const SAMPLED_USERS = { curve: 200, sweep: 500 };

/** The data, splits and fits that a lesson's runs share. It serves one call at a time. */
export interface Bench {
  dataset(experiment: Experiment, job: Job): Promise<Dataset>;
  session(experiment: Experiment, job: Job): Promise<Session>;
  fitted(experiment: Experiment, job: Job): Promise<Fitted>;
}

/** `sample` gives the zip of the built-in films. Nothing else is ever loaded. */
export function createBench(sample: (job: Job) => Promise<Blob>): Bench {
  const sources = createCache<Dataset>(4);
  const datasets = createCache<Dataset>(6);
  const sessions = createCache<Session>(6, (session) => session.dispose());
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
    session: (experiment, job) => {
      const { data, split, seed, evaluation } = experiment;
      return sessions([data, split, seed, evaluation], async () =>
        Session.open(await bench.dataset(experiment, job), {
          split,
          seed,
          evaluation,
          sampledUsers: SAMPLED_USERS.curve,
        }),
      );
    },
    async fitted(experiment, job) {
      const { data, split, model, seed } = experiment;
      const session = await bench.session(experiment, job);
      const trained = await fits([data, split, model, seed], () => session.fit(model, job));
      return { ...session.parts, session, set: session.set, trained };
    },
  };
  return bench;
}
