import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Helper, spawnHelpersWith } from '../../workers/transport/helpers.ts';

function spawnInNode(): Helper {
  const isSource = import.meta.url.endsWith('.ts');
  const entry = new URL(`helper.thread.${isSource ? 'ts' : 'js'}`, import.meta.url);
  const worker = isSource
    ? new Worker(`import('tsx/esm/api').then((tsx) => (tsx.register(), import(${JSON.stringify(entry)})))`, {
        eval: true,
      })
    : new Worker(entry);
  return {
    send: (message) => worker.postMessage(message),
    // Once it has started, an idle helper must not keep the process alive.
    started: once(worker, 'message').then(
      () => worker.unref(),
      () => {},
    ),
    terminate: () => void worker.terminate(),
  };
}

/** Lets `setThreads` work on this Node thread. */
export const allowHelperThreads = (): void => spawnHelpersWith(spawnInNode);
