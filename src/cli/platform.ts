import { availableParallelism, totalmem } from 'node:os';
import { writeDataset } from '../core/data/dataset-file.ts';
import type { Platform } from '../core/library/platform.ts';
import { loadInParallel } from '../workers/api/load.ts';
import type { SessionApi } from '../workers/api/session.ts';
import { setThreads } from '../workers/transport/helpers.ts';
import { WorkerPool } from '../workers/transport/pool.ts';
import { createPoolEngine } from '../workers/transport/pool-engine.ts';
import { loadModel } from './io/files.ts';
import { openPath, warningsOf } from './options/data.ts';
import { allowHelperThreads } from './threads/helper-threads.ts';
import { nodeThread } from './threads/node-thread.ts';

export const NODE_PLATFORM: Platform = {
  open: (path) => openPath(path, path.replace(/[/\\]+$/, '')),
  openModel: loadModel,
  read: (spec, files, count, job) => loadInParallel(spec, files, { spawn: () => nodeThread('block'), count }, job),
  warningsOf,
  cores: availableParallelism,
  // A container may be allowed far less than the machine has.
  memory: () => 0.75 * Math.min(totalmem(), process.constrainedMemory() || Infinity),
  setThreads(count) {
    allowHelperThreads();
    return setThreads(count);
  },
  async withPool(data, protocol, { workers, threads }, use) {
    const pool = new WorkerPool<SessionApi>(() => nodeThread('session'), workers);
    return use(createPoolEngine(pool, await writeDataset(data), protocol, threads)).finally(() => pool.stop());
  },
};
