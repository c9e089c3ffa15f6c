import { type DatasetRef, writeDataset } from '../../core/data/dataset-file.ts';
import { isAbort, messageOf } from '../../core/errors.ts';
import type { Protocol } from '../../core/experiment/experiment.ts';
import type { CompareEngine, TestRequest } from '../../core/run/compare/engine.ts';
import { failedTrial, type Trial } from '../../core/search/trial.ts';
import type { SessionApi } from '../api/session.ts';
import type { WorkerPool } from './pool.ts';

/** On less data than this, starting helper threads for one batch of groups costs more than they save. */
const SMALL_DATA_BYTES = 8_000_000;

/**
 * Spreads groups over a pool. Where there are fewer workers or groups than `cores`, each fit gets several threads.
 * After `pause`, the groups under way finish, no more are started, and the call rejects as if cancelled.
 */
export function createPoolEngine(
  pool: WorkerPool<SessionApi>,
  data: DatasetRef,
  protocol: Protocol,
  cores: number,
  pause?: AbortSignal,
): CompareEngine {
  const [first, ...others] = pool.workers;
  const threadsFor = (groups: number): number => {
    const sharers = data.blob.size < SMALL_DATA_BYTES ? pool.workers.length : Math.min(groups, pool.workers.length);
    return Math.max(1, Math.floor(cores / sharers));
  };
  return {
    context(models, job) {
      const request = { data, protocol, threads: 1, models };
      // The others get ready meanwhile. Whatever is wrong, the first will say.
      for (const worker of others) worker.call('context', request, { signal: job.signal }).catch(() => {});
      return first.call('context', request, job);
    },

    async run(groups, options, onTrial, { signal }) {
      const threads = threadsFor(groups.length);
      await pool.map(groups, async (worker, group) => {
        if (pause?.aborted) return;
        let reported = 0;
        const onUpdate = (trial: Trial): void => {
          reported++;
          onTrial(trial);
        };
        try {
          await worker.call('trials', { data, protocol, threads, group, options }, { signal, onUpdate });
        } catch (error) {
          if (isAbort(error) || signal?.aborted) throw error;
          for (const params of group.trials.slice(reported)) onTrial(failedTrial(params, messageOf(error)));
        }
      });
      pause?.throwIfAborted();
    },

    async test(params, measure, job, testRows) {
      const testData = testRows && (await writeDataset(testRows));
      return first.call('test', { data, protocol, threads: cores, params, measure, testData }, job);
    },

    async mix(parts, measure, job) {
      pause?.throwIfAborted();
      return first.call('mix', { data, protocol, threads: cores, parts, measure }, job);
    },

    describeTest: async (request, job) =>
      first.call(
        'describeTest',
        { data, protocol, threads: threadsFor(pool.workers.length), ...(await asBlob(request)) },
        job,
      ),

    async testEach(models, request, onTest, { signal }) {
      const shared = { data, protocol, threads: threadsFor(models.length), ...(await asBlob(request)) };
      await pool.map(models, async (worker, params) => {
        if (pause?.aborted) return;
        await worker.call('testModel', { ...shared, params }, { signal, onUpdate: onTest }).catch((error) => {
          if (isAbort(error) || signal?.aborted) throw error;
          onTest({ params, error: messageOf(error) });
        });
      });
      pause?.throwIfAborted();
    },
  };
}

const asBlob = async ({ measure, testData }: TestRequest): Promise<TestRequest> => ({
  measure,
  testData: testData && ('blob' in testData ? testData : await writeDataset(testData)),
});
