import { useEffect, useEffectEvent, useState } from 'react';
import { isAbort, messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';

export interface Computed<T> {
  /** The latest result, which is for an earlier key while `busy`. */
  value?: T;
  busy: boolean;
  /** Why there is no result: an error, or that the work was cancelled. */
  problem?: string;
  retry(): void;
}

/** Runs `work` whenever `key` changes, and cancels the run before. The delay lets a slider come to rest. */
export function useComputed<T>(key: unknown, work: (job: Job) => Promise<T>, delay = 0): Computed<T> {
  const [round, setRound] = useState(0);
  const stamp = JSON.stringify([key, round]);
  const [state, setState] = useState<{ stamp?: string; value?: T; problem?: string }>({});
  const start = useEffectEvent(work);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(async () => {
      const result = await start({ signal }).then(
        (value) => ({ value }),
        (error) => ({ problem: isAbort(error) ? 'The work was cancelled.' : messageOf(error) }),
      );
      if (!signal.aborted) setState({ stamp, ...result });
    }, delay);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [stamp, delay]);
  const busy = state.stamp !== stamp;
  return { value: state.value, busy, problem: busy ? undefined : state.problem, retry: () => setRound(round + 1) };
}
