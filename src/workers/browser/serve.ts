import { helpWith } from '../../kernel/team.ts';
import { spawnHelpersWith } from '../transport/helpers.ts';
import { coreCount, spawnHelper, spawnThread } from './spawn.ts';
import { serveInBrowser } from './thread.ts';

// Before version 15.5, Safari has no workers inside a worker.
const canNest = typeof Worker === 'function';

const APIS = {
  session: async () => (await import('../api/session.ts')).sessionApi,
  recommend: async () => (await import('../api/recommend.ts')).recommendApi,
  lesson: async () => (await import('../api/lesson.ts')).lessonApi,
  challenge: async () => (await import('../api/challenge.ts')).challengeApi,
  load: async () =>
    (await import('../api/load.ts')).createLoadApi({
      spawn: () => spawnThread('block'),
      count: canNest ? coreCount() : 1,
    }),
  block: async () => (await import('../api/block.ts')).blockApi,
  statistics: async () => (await import('../api/statistics.ts')).statisticsApi,
  project: async () => (await import('../api/project.ts')).projectApi,
  spark: async () => (await import('../api/spark.ts')).sparkApi,
};

export type WorkerKind = keyof typeof APIS;
export type ApiOf<Kind extends WorkerKind> = Awaited<ReturnType<(typeof APIS)[Kind]>>;

/** Loads and serves what a worker of this name is for. */
export async function serveKind(name: string): Promise<void> {
  if (name === 'helper') {
    const receive = helpWith(() => postMessage('joined'));
    return addEventListener('message', ({ data }) => receive(data));
  }
  if (canNest) spawnHelpersWith(spawnHelper);
  serveInBrowser(await APIS[name as WorkerKind]());
}
