import { InputError } from '../errors.ts';
import type { Job } from '../job.ts';
import { platform } from './platform.ts';

/** What every long call takes. */
export interface CallOptions {
  signal?: AbortSignal;
  /** `fraction` runs from 0 to 1, where the end is known. */
  onProgress?(progress: { label: string; fraction?: number }): void;
  /** In Node, every core unless given. The results do not depend on it. */
  threads?: number;
}

export function splitCall<Options extends CallOptions>({
  signal,
  onProgress,
  threads = platform.cores(),
  ...rest
}: Options): [Job & { threads: number }, Omit<Options, keyof CallOptions>] {
  if (!Number.isInteger(threads) || threads < 1)
    throw new InputError(`"threads" must be a whole number from 1, not ${threads}.`);
  signal?.throwIfAborted();
  // Work that cannot be cancelled never yields, which would freeze its caller.
  return [{ signal: signal ?? new AbortController().signal, onProgress, threads }, rest];
}

export function refuseOthers(others: object): void {
  const [name] = Object.entries(others).find(([, value]) => value !== undefined) ?? [];
  if (name !== undefined) throw new InputError(`There is no option named "${name}" here.`);
}
