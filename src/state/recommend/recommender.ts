import { useEffect, useRef, useState } from 'react';
import { isAbort, messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import type { recommendApi } from '../../workers/api/recommend.ts';
import { createWorker, withWorker } from '../../workers/browser/workers.ts';
import type { RequestOf, ResultOf } from '../../workers/transport/bridge.ts';
import { registerEvictable } from '../tasks/memory.ts';

type Api = typeof recommendApi;
export type Reply<Name extends keyof Api> = ResultOf<Api[Name]>;

/** Holds the model in use, and answers at once. */
export const recommender = registerEvictable(createWorker('recommend'));

/** Long work gets a worker of its own, so that rating never waits for it. */
export function inBackground<Name extends keyof Api>(
  method: Name,
  request: RequestOf<Api[Name]>,
  job: Job,
): Promise<Reply<Name>> {
  return withWorker('recommend', (worker) => worker.call(method, request, job));
}

export interface Asked<T> {
  /** The latest reply. It stays while the next is on its way, so that nothing flickers. */
  reply?: T;
  error?: string;
  retry(): void;
}

/** Equal fields, each by identity. */
const isSame = (a: object | null, b: object | null): boolean =>
  a === b || (a !== null && b !== null && Object.entries(a).every(([name, value]) => Reflect.get(b, name) === value));

/**
 * Asks again whenever a field of the request changes; a null request asks nothing. One call is under way at a time,
 * and requests that were overtaken are never sent. Cancelling instead would cost the worker its model.
 */
export function useRecommender<Name extends keyof Api>(
  method: Name,
  request: RequestOf<Api[Name]> | null,
): Asked<Reply<Name>> {
  const [outcome, setOutcome] = useState<{ reply?: Reply<Name>; error?: string }>({});
  const calls = useRef<{ sent: object | null; busy: boolean }>({ sent: null, busy: false }).current;

  // It runs after every render, the one that shows a reply included.
  useEffect(() => {
    if (!request || calls.busy || isSame(request, calls.sent)) return;
    Object.assign(calls, { sent: request, busy: true });
    const settle = (next: typeof outcome): void => {
      calls.busy = false;
      setOutcome(next);
    };
    recommender.call(method, request).then(
      (reply) => settle({ reply }),
      (error) => settle({ error: isAbort(error) ? 'It was cancelled.' : messageOf(error) }),
    );
  });

  const retry = (): void => {
    calls.sent = null;
    setOutcome({});
  };
  return request ? { ...outcome, retry } : { retry };
}
