import { createCache } from '../../core/cache.ts';
import type { Dataset } from '../../core/data/dataset.ts';
import { readDataset } from '../../core/data/dataset-file.ts';
import { loadData } from '../../core/data/load.ts';
import { prepareDataset } from '../../core/data/prepare.ts';
import { type Shop, simulateShop } from '../../core/data/shop/simulate.ts';
import { summarise } from '../../core/data/summary.ts';
import { InputError } from '../../core/errors.ts';
import type { DataSource } from '../../core/experiment/data-spec.ts';
import type { Experiment, Protocol } from '../../core/experiment/experiment.ts';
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
  protocol(experiment: Experiment): Protocol;
  shop(seed?: number): Promise<Shop>;
  dataset(experiment: Experiment, job: Job): Promise<Dataset>;
  session(experiment: Experiment, job: Job): Promise<Session>;
  fitted(experiment: Experiment, job: Job): Promise<Fitted>;
}

/** Gives a lesson's own dataset by its id, or for "sample" the zip of the built-in films. Nothing else is ever loaded. */
export type LoadFile = (id: string) => Promise<Blob>;

async function loadSource(source: DataSource, load: LoadFile, job: Job): Promise<Dataset> {
  if (source.kind !== 'files') {
    const files = source.kind === 'sample' ? [{ name: 'movielens.zip', blob: await load('sample') }] : [];
    return (await loadData({ source }, files, job)).dataset;
  }
  const [id] = source.ratings;
  const dataset = await readDataset(await load(id));
  const { ratings, users, items } = summarise(dataset);
  if (!id.endsWith(`-${ratings}-${users}-${items}`)) {
    throw new InputError('The lesson’s dataset is not of the size that its id states. Add it to the lesson again.');
  }
  return dataset;
}

/** A bench for each version of the lesson format. They share their data and fits. */
export function createBenches(load: LoadFile): (version?: number) => Bench {
  const sources = createCache<Dataset>(4);
  const shops = createCache<Shop>(1);
  const datasets = createCache<Dataset>(6);
  const sessions = createCache<Session>(6, (session) => session.dispose());
  const fits = createCache<TrainedModel>(6);
  return (version) => {
    const bench: Bench = {
      protocol: ({ split, seed, evaluation }) => ({
        split,
        seed,
        evaluation,
        sampledUsers: SAMPLED_USERS.curve,
        listsValidation: version === 1,
      }),
      shop: (seed) => shops(seed, async () => simulateShop(seed)),
      dataset: ({ data: { source, prepare } }, job) =>
        datasets([source, prepare], async () => {
          if (source.kind === 'shop') return prepareDataset((await bench.shop(source.seed)).dataset, prepare);
          return prepareDataset(await sources(source, () => loadSource(source, load, job)), prepare);
        }),
      session(experiment, job) {
        const protocol = bench.protocol(experiment);
        return sessions([experiment.data, protocol], async () =>
          Session.open(await bench.dataset(experiment, job), protocol),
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
  };
}
