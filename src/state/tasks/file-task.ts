import type { Job } from '../../core/job.ts';
import { notifyError } from '../app/notices.ts';
import { createTask } from './task.ts';

/** Opening or saving one of the lab's own files. It belongs to no page, so its progress shows among the notices. */
export const useFileTask = createTask();

/** Resolves to undefined if it is cancelled, or if it fails, which a notice then says. */
export const runFileTask = <T>(label: string, work: (job: Job) => Promise<T>): Promise<T | undefined> =>
  useFileTask.getState().run(label, (job) => work(job).catch((error) => void notifyError(error)));
