// The lab's own code in a worker, with a clock round it.
import { writeDataset } from '../../src/core/data/dataset-file.ts';
import type { Model, TopLists } from '../../src/core/models/model.ts';
import type { ModelSettings } from '../../src/core/models/settings.ts';
import { fit } from '../../src/core/models/train.ts';
import { createTrainingSet } from '../../src/core/models/training-set.ts';
import { allSimilar } from '../../src/core/recommend/similar.ts';
import { loadInParallel } from '../../src/workers/api/load.ts';
import { spawnThread } from '../../src/workers/browser/spawn.ts';
import type { Thread } from '../../src/workers/transport/bridge.ts';
import { setThreads } from '../../src/workers/transport/helpers.ts';
import { createTask, type Fit, type ListOutcome, type Outcome, SEED, settingsOf, type Task, THREADS } from '../task.ts';
import { iterateWithReference, multiplicationsOf, readWithPapa } from './yardsticks.ts';

let task: Task;

async function clock<T>(work: () => T | Promise<T>): Promise<[seconds: number, result: T]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

/** As for the peer. */
async function bestOfTen(work: () => unknown): Promise<number> {
  let best = Number.POSITIVE_INFINITY;
  for (let run = 0; run < 10; run++) best = Math.min(best, (await clock(work))[0]);
  return best;
}

/** From the training rows to a model, so grouping the rows by user and by item is timed too. */
async function timeFit(settings: ModelSettings, threads: number): Promise<[seconds: number, model: Model]> {
  await setThreads(threads);
  const set = createTrainingSet(task.train);
  return clock(() => fit(set, settings, SEED)).finally(() => set.destroy());
}

function topTen(model: Model): TopLists {
  const users = task.set.userCounts.map((_, user) => user);
  return model.topN(users, 10, task.set.seen);
}

const spawn = (): Thread => spawnThread('block');

export const benchApi = {
  /** Times all that the Data page waits for: reading, sorting, checking and packing. Then sets the task. */
  async load(file: File): Promise<{ seconds: number; rows: number; trainingRows: number }> {
    const [seconds, dataset] = await clock(async () => {
      const spec = { source: { kind: 'files' as const, ratings: [file.name] } };
      const { dataset } = await loadInParallel(spec, [{ name: file.name, blob: file }], { spawn, count: THREADS }, {});
      await writeDataset(dataset);
      return dataset;
    });
    task = createTask(dataset);
    return { seconds, rows: dataset.ratings.values.length, trainingRows: task.train.ratings.values.length };
  },

  async papa(file: File): Promise<{ seconds: number; rows: number }> {
    const [seconds, rows] = await clock(() => readWithPapa(file));
    return { seconds, rows };
  },

  async fit({ threads = THREADS, ...given }: Fit & { threads?: number }): Promise<Outcome> {
    const [seconds, model] = await timeFit(settingsOf(given), threads);
    return { seconds, accuracy: task.score(model) };
  },

  async reference(given: Fit): Promise<Outcome> {
    const [seconds, model] = await clock(() => iterateWithReference(task.set, given));
    return { seconds, accuracy: task.score(model) };
  },

  multiplications: (rank: number): number => multiplicationsOf(task.set, rank),

  async lists(given: Fit): Promise<number> {
    await setThreads(THREADS);
    const model = await fit(task.set, settingsOf(given), SEED);
    return bestOfTen(() => topTen(model));
  },

  /** As the library gives them, with their ids and titles. */
  async similar(given: Fit): Promise<number> {
    await setThreads(THREADS);
    const { data, itemCounts } = task.set;
    const model = await fit(task.set, settingsOf(given), SEED);
    return bestOfTen(async () => {
      const blocks = [];
      for await (const lists of allSimilar({ model, data, itemCounts }, { top: 10 })) blocks.push(lists);
      return blocks;
    });
  },

  /** Any model's fit, and then every user's list, unless `listed` is false. */
  async model({ settings, listed = true }: { settings: ModelSettings; listed?: boolean }): Promise<ListOutcome> {
    const [seconds, model] = await timeFit(settings, THREADS);
    if (!listed) return { seconds, listSeconds: Number.NaN, accuracy: Number.NaN };
    const [listSeconds, { items }] = await clock(() => topTen(model));
    return { seconds, listSeconds, accuracy: task.scoreLists(items) };
  },

  /** Runs a module whose `spin` returns how many floating-point operations it did. */
  async peak(binary: number[]): Promise<number> {
    const { instance } = await WebAssembly.instantiate(Uint8Array.from(binary));
    const spin = instance.exports.spin as (rounds: number, factor: number) => number;
    let best = 0;
    for (let run = 0; run < 20; run++) {
      const [seconds, operations] = await clock(() => spin(2e7, 1));
      best = Math.max(best, operations / seconds);
    }
    return best;
  },
};
