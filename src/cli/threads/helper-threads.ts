import { once } from 'node:events';
import { type Helper, spawnHelpersWith } from '../../workers/transport/helpers.ts';
import { startThread } from './node-thread.ts';

function spawnInNode(): Helper {
  const worker = startThread('helper');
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
