import { runtime } from '../../kernel/runtime.ts';
import { type Invitation, MAX_THREADS } from '../../kernel/team.ts';

export { helpWith } from '../../kernel/team.ts';

/** A thread whose entry passes its messages to `helpWith`. */
export interface Helper {
  /** An invitation first; after that, null wakes it. */
  send(message: Invitation | null): void;
  /** Settles when the thread has joined, or has failed to start. */
  started: Promise<unknown>;
  terminate(): void;
}

let spawnHelper: (() => Helper) | null = null;
let helpers: Helper[] = [];

/** Until this is called, the kernel stays on one thread. */
export function spawnHelpersWith(spawn: () => Helper): void {
  spawnHelper = spawn;
}

/**
 * From now on the kernel spreads this thread's work over `count` threads, this one included. Without shared memory it
 * stays on one. The helpers end with this thread, and one that fails to start only costs speed.
 */
export async function setThreads(count: number): Promise<void> {
  const wanted = Math.max(1, Math.min(count, MAX_THREADS)) - 1;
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
