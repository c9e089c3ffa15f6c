import { type Endpoint, proxy, type Remote, wrap } from 'comlink';
import type { Job } from '../../core/job.ts';
import type { Wire, WorkerApi, WorkerEvent, WorkerJob } from './endpoint.ts';

/** A running thread, in a browser or in Node. */
export interface Thread {
  endpoint: Endpoint;
  terminate(): void;
  onDeath(listener: (cause: string) => void): void;
}

export interface CallOptions<Update> extends Job {
  onUpdate?: (update: Update) => void;
}

export type RequestOf<Method> = Method extends (request: infer Request, job: never) => unknown ? Request : never;
export type UpdateOf<Method> = Method extends (request: never, job: WorkerJob<infer Update>) => unknown
  ? Update
  : never;
export type ResultOf<Method> = Method extends (request: never, job: never) => infer Result ? Awaited<Result> : never;

interface Call {
  method: string;
  request: unknown;
  options: CallOptions<never>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** How long a cancelled call has to stop by itself, which keeps the worker's caches, before its thread is ended. */
const CANCEL_GRACE_MS = 100;

/**
 * Typed calls to one worker, which starts on the first call. No promise ever hangs: a cancelled call rejects at once,
 * and if the worker dies its running call rejects and the waiting ones go to a new worker.
 * A worker may be replaced at any time, so a request must carry all that its method needs.
 */
export class WorkerBridge<Api extends WorkerApi> {
  #spawn: () => Thread;
  #worker: { thread: Thread; remote: Remote<Wire> } | null = null;
  #calls = new Map<number, Call>();
  #nextCall = 0;

  constructor(spawn: () => Thread) {
    this.#spawn = spawn;
  }

  call<Name extends keyof Api & string>(
    method: Name,
    request: RequestOf<Api[Name]>,
    options: CallOptions<UpdateOf<Api[Name]>> = {},
  ): Promise<ResultOf<Api[Name]>> {
    const id = this.#nextCall++;
    const cancel = (): void => this.#cancel(id);
    return new Promise<unknown>((resolve, reject) => {
      options.signal?.throwIfAborted();
      options.signal?.addEventListener('abort', cancel);
      const call = { method, request, options, resolve, reject };
      this.#send(id, call);
      this.#calls.set(id, call);
    }).finally(() => options.signal?.removeEventListener('abort', cancel)) as Promise<ResultOf<Api[Name]>>;
  }

  /** Starts the worker ahead of its first call. */
  start(): void {
    this.#worker ??= this.#start();
  }

  /** Ends the worker and frees its memory. Calls under way reject as cancelled; a later call starts a new worker. */
  stop(): void {
    for (const call of this.#calls.values()) call.reject(new DOMException('The work was cancelled.', 'AbortError'));
    this.#calls.clear();
    this.#worker?.thread.terminate();
    this.#worker = null;
  }

  stopIfIdle(): void {
    if (this.#calls.size === 0) this.stop();
  }

  #send(id: number, call: Call): void {
    this.#worker ??= this.#start();
    const worker = this.#worker;
    worker.remote
      .call(id, call.method, call.request)
      .then(call.resolve, call.reject)
      .finally(() => this.#worker === worker && this.#calls.delete(id));
  }

  #start(): { thread: Thread; remote: Remote<Wire> } {
    const thread = this.#spawn();
    const remote = wrap<Wire>(thread.endpoint);
    void remote.listen(proxy((id: number, event: WorkerEvent) => this.#deliver(id, event)));
    thread.onDeath((cause) => {
      if (this.#worker?.thread !== thread) return;
      this.#replace(new Error(`A worker stopped unexpectedly (${cause}). It has been replaced, so you can try again.`));
    });
    return { thread, remote };
  }

  #deliver(id: number, event: WorkerEvent): void {
    const options = this.#calls.get(id)?.options;
    if (!options || options.signal?.aborted) return;
    if ('progress' in event) options.onProgress?.(event.progress);
    else options.onUpdate?.(event.update as never);
  }

  #cancel(id: number): void {
    const call = this.#calls.get(id);
    if (!call) return;
    call.reject(call.options.signal?.reason);
    void this.#worker?.remote.cancel(id);
    setTimeout(() => {
      const [running] = this.#calls.keys();
      if (running === id) this.#replace(null);
    }, CANCEL_GRACE_MS);
  }

  /** Drops the running call, which is the oldest, and hands those that were waiting to a new worker. */
  #replace(error: Error | null): void {
    this.#worker?.thread.terminate();
    this.#worker = null;
    const [running, ...waiting] = this.#calls;
    this.#calls = new Map(waiting.filter(([, call]) => !call.options.signal?.aborted));
    if (error) running?.[1].reject(error);
    for (const [id, call] of this.#calls) this.#send(id, call);
  }
}
