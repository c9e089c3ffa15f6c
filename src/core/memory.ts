import { InputError } from './errors.ts';
import { type ModelSettings, resolveSettings } from './experiment/models.ts';
import { countOf, formatBytes } from './format.ts';

/** A `DatasetSummary` will do. */
export interface DataSize {
  ratings: number;
  users: number;
  items: number;
}

/** What a browser lets one tab use before it ends it, and all that a WebAssembly memory can address. */
const MOST_BYTES = 4e9;

/** The dataset's columns (16), its split (16), the seen items (4), and the kernel's two groupings (16). */
const BYTES_PER_RATING = 52;
/** An id as text, its place in an index, counts and offsets. */
const BYTES_PER_ID = 100;

/** How many sets of factors a fit holds at once: the kernel's, the model's and the saved file's. */
function factorCopies({ model }: ModelSettings): number {
  return model === 'bayesian' || model === 'blend' || model === 'svd' ? 8 : 3;
}

/** The most memory that one fit, with its scoring, holds at once. It errs on the high side. */
export function estimateFitBytes({ ratings, users, items }: DataSize, given: ModelSettings): number {
  const settings = resolveSettings(given);
  const rank = settings.rank ?? (settings.model === 'blend' ? 32 : 0);
  return ratings * BYTES_PER_RATING + (users + items) * (BYTES_PER_ID + 4 * rank * factorCopies(settings));
}

/** What jobs may use here. Only some browsers tell the device's memory, in GiB; a tab gets about half of it. */
export function memoryBudget(): number {
  const device = (globalThis.navigator as { deviceMemory?: number } | undefined)?.deviceMemory;
  return Math.min(MOST_BYTES, ((device ?? Number.POSITIVE_INFINITY) * 2 ** 30) / 2);
}

/** Refuses a fit that would run out of memory, with the reason and the ways out. */
export function checkFits(size: DataSize, settings: ModelSettings, budget = memoryBudget()): void {
  const needed = estimateFitBytes(size, settings);
  if (needed <= budget) return;
  const share = Math.max(1, Math.floor((90 * budget) / needed));
  const ways = [`Subsample to about ${share}% of the users`, ...lowerRank(size, settings, budget)];
  throw new InputError(
    `Training on ${countOf(size.ratings, 'rating')} needs about ${formatBytes(needed)} of memory, and ` +
      `${formatBytes(budget)} can be had here. ${ways.join(', ')} or run the experiment on Spark.`,
  );
}

function lowerRank(size: DataSize, settings: ModelSettings, budget: number): string[] {
  for (let rank = (resolveSettings(settings).rank ?? 0) - 1; rank >= 1; rank--) {
    if (estimateFitBytes(size, { ...settings, rank }) <= budget) return [`lower the rank to ${rank}`];
  }
  return [];
}

/** How many of `wanted` workers can each hold such a fit at once. Throws if not even one can. */
export function workersThatFit(
  size: DataSize,
  settings: ModelSettings,
  wanted: number,
  budget = memoryBudget(),
): number {
  checkFits(size, settings, budget);
  return Math.min(wanted, Math.floor(budget / Math.max(1, estimateFitBytes(size, settings))));
}
