import type { ModelSettings } from '../core/experiment/models.ts';
import { checkFits, type DataSize, estimateFitBytes } from '../core/memory.ts';

/** A worker that keeps data between calls, and can read it again. */
interface Holder {
  stopIfIdle(): void;
}

/** Below this, keeping the other workers' data costs less than reading it again. */
const LARGE_BYTES = 300e6;

const holders = new Set<Holder>();

export function yieldsRoom<T extends Holder>(holder: T): T {
  holders.add(holder);
  return holder;
}

/** Before a large job, ends the idle workers that hold data, all but the one that is to do it. */
export function makeRoom(size: DataSize, settings: ModelSettings = { model: 'mean' }, worker?: Holder): void {
  if (estimateFitBytes(size, settings) < LARGE_BYTES) return;
  for (const holder of holders) if (holder !== worker) holder.stopIfIdle();
}

/** Refuses a fit that is too large, and makes room for one that is not. */
export function admitFit(size: DataSize, settings: ModelSettings, worker?: Holder): void {
  checkFits(size, settings);
  makeRoom(size, settings, worker);
}
