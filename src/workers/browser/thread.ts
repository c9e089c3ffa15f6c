import { haltWhenRaised } from '../../kernel/halt.ts';
import type { Thread } from '../transport/bridge.ts';
import { serve, type WorkerApi } from '../transport/endpoint.ts';

export function browserThread(worker: Worker): Thread {
  const ended = new AbortController();
  const halt = globalThis.crossOriginIsolated ? new Int32Array(new SharedArrayBuffer(4)) : null;
  if (halt) worker.postMessage({ halt });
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
  addEventListener('message', ({ data }) => data?.halt && haltWhenRaised(data.halt));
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
