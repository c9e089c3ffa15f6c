import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { isAbort, messageOf } from '../../core/errors.ts';
import type { Job, Progress } from '../../core/job.ts';

export interface TaskStatus {
  /** Null unless it is running. */
  progress: Progress | null;
  error: string | null;
}

/** One kind of background work, of which only the latest run matters. */
export interface TaskRunner {
  /** Cancels any earlier run. Resolves to undefined if this one fails (see `error`) or is cancelled. */
  run<T>(label: string, work: (job: Required<Job>) => Promise<T>): Promise<T | undefined>;
  /** Also clears the error. */
  cancel(): void;
}

export type Task = TaskStatus & TaskRunner;

/** A task that reports into a store with more in it. For the first `quietMs` of a run, no progress is shown. */
export function taskRunner(report: (status: Partial<TaskStatus>) => void, quietMs = 0): TaskRunner {
  let controller = new AbortController();
  return {
    async run(label, work) {
      controller.abort();
      controller = new AbortController();
      const { signal } = controller;
      let latest: Progress = { label };
      let phase: 'quiet' | 'shown' | 'over' = quietMs > 0 ? 'quiet' : 'shown';
      const onProgress = (progress: Progress): void => {
        latest = progress;
        if (phase === 'shown' && !signal.aborted) report({ progress });
      };
      const show = (): void => {
        phase = 'shown';
        onProgress(latest);
      };
      const timer = quietMs > 0 ? setTimeout(show, quietMs) : undefined;
      report({ progress: quietMs > 0 ? null : latest, error: null });
      try {
        const result = await work({ signal, onProgress });
        return signal.aborted ? undefined : result;
      } catch (error) {
        if (!signal.aborted && !isAbort(error)) report({ error: messageOf(error) });
        return undefined;
      } finally {
        clearTimeout(timer);
        phase = 'over';
        if (!signal.aborted) report({ progress: null });
      }
    },
    cancel() {
      controller.abort();
      report({ progress: null, error: null });
    },
  };
}

/** A task in a store of its own. */
export const createTask = (): UseBoundStore<StoreApi<Task>> =>
  create<Task>((set) => ({ progress: null, error: null, ...taskRunner(set) }));
