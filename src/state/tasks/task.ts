import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { isAbort, messageOf } from '../../core/errors.ts';
import type { Job, Progress } from '../../core/job.ts';

export interface Task {
  /** Null unless it is running. */
  progress: Progress | null;
  error: string | null;
  /** Cancels any earlier run. Resolves to undefined if this one fails (see `error`) or is cancelled. */
  run<T>(label: string, work: (job: Required<Job>) => Promise<T>): Promise<T | undefined>;
  /** Also clears the error. */
  cancel(): void;
}

/** A store for one kind of background work, of which only the latest run matters. */
export function createTask(): UseBoundStore<StoreApi<Task>> {
  let controller = new AbortController();
  return create<Task>((set) => ({
    progress: null,
    error: null,
    async run(label, work) {
      controller.abort();
      controller = new AbortController();
      const { signal } = controller;
      set({ progress: { label }, error: null });
      try {
        const result = await work({ signal, onProgress: (progress) => !signal.aborted && set({ progress }) });
        return signal.aborted ? undefined : result;
      } catch (error) {
        if (!signal.aborted && !isAbort(error)) set({ error: messageOf(error) });
        return undefined;
      } finally {
        if (!signal.aborted) set({ progress: null });
      }
    },
    cancel() {
      controller.abort();
      set({ progress: null, error: null });
    },
  }));
}
