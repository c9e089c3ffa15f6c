import { inheritMemoryBudget, memoryBudget } from '../../core/memory-budget.ts';
import { haltWhenRaised } from '../../kernel/halt.ts';
import type { Thread } from '../transport/bridge.ts';
import { serve, type WorkerApi } from '../transport/endpoint.ts';

/** The first message to a worker. */
interface SetUp {
  halt: Int32Array | null;
  budget: number;
}

export function browserThread(worker: Worker): Thread {
  const ended = new AbortController();
  // `crossOriginIsolated` is no guide: WebKitGTK sets it and still has no SharedArrayBuffer.
  const halt = typeof SharedArrayBuffer === 'function' ? new Int32Array(new SharedArrayBuffer(4)) : null;
  worker.postMessage({ setUp: { halt, budget: memoryBudget() } satisfies SetUp });
  return {
    endpoint: worker,
    terminate() {
      ended.abort();
      worker.terminate();
      if (halt) Atomics.store(halt, 0, 1);
    },
    onDeath(listener) {
      const { signal } = ended;
      worker.addEventListener('error', (event) => listener(event.message || 'its script did not load'), { signal });
      // A worker that is closed or killed fires no event, but the lock that it holds for life comes free.
      const watch = ({ data }: MessageEvent): void => {
        if (typeof data?.lifeLock !== 'string') return;
        navigator.locks.request(data.lifeLock, { signal }, () => listener('it was ended')).catch(() => {});
      };
      worker.addEventListener('message', watch, { signal });
    },
  };
}

export function serveInBrowser(api: WorkerApi): void {
  addEventListener('message', ({ data }: MessageEvent<{ setUp?: SetUp } | null>) => {
    if (!data?.setUp) return;
    inheritMemoryBudget(data.setUp.budget);
    if (data.setUp.halt) haltWhenRaised(data.setUp.halt);
  });
  serve(api);
  const lifeLock = `latent-lab-worker-${Math.random()}`;
  // Locks are missing on plain http, and refused where storage is forbidden.
  navigator.locks
    ?.request(lifeLock, () => {
      postMessage({ lifeLock });
      return new Promise(() => {});
    })
    .catch(() => {});
}
