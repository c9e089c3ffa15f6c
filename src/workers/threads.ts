import { runtime } from '../kernel/runtime.ts';
import { type Invitation, MOST_THREADS } from '../kernel/team.ts';

export { helpWith } from '../kernel/team.ts';

/** A thread whose entry passes its messages to `helpWith`. */
export interface Helper {
  /** An invitation first; after that, null wakes it. */
  send(message: Invitation | null): void;
  /** Settles when the thread has joined, or has failed to start. */
  started: Promise<unknown>;
  terminate(): void;
}

function spawnInBrowser(): Helper {
  const worker = new Worker(new URL('./helper.worker.ts', import.meta.url), { type: 'module' });
  return {
    send: (message) => worker.postMessage(message),
    started: new Promise((resolve) => {
      worker.onmessage = resolve;
      worker.onerror = (event) => resolve(event.preventDefault());
    }),
    terminate: () => worker.terminate(),
  };
}

let spawnHelper = typeof Worker === 'function' ? spawnInBrowser : null;
let helpers: Helper[] = [];

/** For the command line, whose threads are Node's. */
export function spawnHelpersWith(spawn: () => Helper): void {
  spawnHelper = spawn;
}

/**
 * From now on the kernel spreads this thread's work over `count` threads, this one included. Without shared memory it
 * stays on one. The helpers end with this thread, and one that fails to start only costs speed.
 */
export async function setThreads(count: number): Promise<void> {
  const wanted = Math.max(1, Math.min(count, MOST_THREADS)) - 1;
  runtime().worksAlone = wanted === 0;
  if (spawnHelper && wanted > 0 && wanted !== helpers.length) {
    const spawn = spawnHelper;
    for (const helper of helpers) helper.terminate();
    const invitations = runtime().invite(wanted, (index) => helpers[index].send(null));
    helpers = invitations.map((invitation) => {
      const helper = spawn();
      helper.send(invitation);
      return helper;
    });
  }
  // A browser starts a nested worker only while its parent is idle.
  await Promise.all(helpers.map(({ started }) => started));
}
