import { type DatasetRef, writeDataset } from '../../core/data/dataset-file.ts';
import { isAbort, messageOf } from '../../core/errors.ts';
import type { Protocol } from '../../core/experiment/experiment.ts';
import type { SweepEngine } from '../../core/search/engine.ts';
import { failedTrial, type Trial } from '../../core/search/trial.ts';
import type { SessionApi } from '../api/session.ts';
import type { WorkerPool } from './pool.ts';

/** On less data than this, starting helper threads for one batch of groups costs more than they save. */
const SMALL_DATA_BYTES = 8_000_000;

/**
 * Spreads groups over a pool. Where there are fewer workers or groups than `cores`, each fit gets several threads.
 * After `pause`, the groups under way finish, no more are started, and `run` rejects as if cancelled.
 */
export function createPoolEngine(
  pool: WorkerPool<SessionApi>,
  data: DatasetRef,
  protocol: Protocol,
  cores: number,
  pause?: AbortSignal,
): SweepEngine {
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
  };
}
