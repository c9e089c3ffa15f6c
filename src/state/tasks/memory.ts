import { checkFits, estimateFitBytes } from '../../core/memory.ts';
import type { ModelSettings } from '../../core/models/settings.ts';
import type { DataSize } from '../../core/models/spec.ts';

/** A worker that keeps data between calls, and can read it again. */
interface Evictable {
  stopIfIdle(): void;
}

/** Below this, keeping the other workers' data costs less than reading it again. */
const LARGE_BYTES = 300e6;

const evictables = new Set<Evictable>();

export function registerEvictable<T extends Evictable>(evictable: T): T {
  evictables.add(evictable);
  return evictable;
}

/** Before a large job, ends the idle workers that hold data, all but the one that is to do it. */
export function makeRoom(size: DataSize, settings: ModelSettings = { model: 'mean' }, worker?: Evictable): void {
  if (estimateFitBytes(size, settings) < LARGE_BYTES) return;
  for (const evictable of evictables) if (evictable !== worker) evictable.stopIfIdle();
}

/** Refuses a fit that is too large, and makes room for one that is not. */
export function admitFit(size: DataSize, settings: ModelSettings, worker?: Evictable): void {
  checkFits(size, settings);
  makeRoom(size, settings, worker);
}
