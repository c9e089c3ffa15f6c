import { type Endpoint, expose } from 'comlink';
import type { Job, Progress } from '../../core/job.ts';

/** What a worker's method is given: the job, and a way to stream results back before it returns. */
export interface WorkerJob<Update = never> extends Job {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
  emit(update: Update): void;
}

/** A worker's methods. Each takes one request and the job. */
export type WorkerApi = Record<string, (request: never, job: WorkerJob<unknown>) => unknown>;

export type WorkerEvent = { progress: Progress } | { update: unknown };

/** What crosses the thread boundary; `WorkerBridge` gives it its types back. */
export interface Wire {
  listen(listener: (call: number, event: WorkerEvent) => void): void;
  call(call: number, method: string, request: unknown): Promise<unknown>;
  cancel(call: number): void;
}

const PROGRESS_GAP_MS = 120;

/** The whole of a worker's entry file. Calls run one at a time, in order. */
export function serve(api: WorkerApi, endpoint?: Endpoint): void {
  const running = new Map<number, AbortController>();
  let send: (call: number, event: WorkerEvent) => unknown = () => {};
  let queue: Promise<unknown> = Promise.resolve();

  const run = async (call: number, method: string, request: unknown, signal: AbortSignal): Promise<unknown> => {
    let lastProgress = Number.NEGATIVE_INFINITY;
    let lastUpdate: unknown;
    try {
      signal.throwIfAborted();
      return await api[method](request as never, {
        signal,
        onProgress(progress) {
          if (performance.now() - lastProgress < PROGRESS_GAP_MS) return;
          lastProgress = performance.now();
          send(call, { progress });
        },
        emit(update) {
          lastUpdate = send(call, { update });
        },
      });
    } finally {
      // Updates travel on their own channel, so the result could otherwise overtake them.
      await lastUpdate;
      running.delete(call);
    }
  };

  const wire: Wire = {
    listen(listener) {
      send = listener;
    },
    call(call, method, request) {
      const controller = new AbortController();
      running.set(call, controller);
      const result = queue.then(() => run(call, method, request, controller.signal));
      queue = result.catch(() => {});
      return result;
    },
    cancel(call) {
      running.get(call)?.abort();
    },
  };
  expose(wire, endpoint);
}
