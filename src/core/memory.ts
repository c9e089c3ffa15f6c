import { InputError } from './errors.ts';
import { countOf, formatBytes } from './format.ts';
import { memoryBudget } from './memory-budget.ts';
import { MODELS, type ModelSettings, resolveSettings } from './models/settings.ts';
import type { DataSize } from './models/spec.ts';

/** The columns as read (16), room to sort them (4), and the packed dataset (12). */
const BYTES_PER_LOADED_RATING = 32;
/** The dataset's columns (12), its split (14), and the kernel's two groupings of the training part (14). */
const BYTES_PER_RATING = 40;
/** On smaller data, buffers and garbage that is not yet collected weigh more than that. */
const SMALL = { bytesPerRating: 120, bytesPerId: 240, maxBytes: 240e6 };
/** An id as text, its place in an index, counts and offsets. */
const BYTES_PER_ID = 100;

/** The most memory that one fit, with its scoring, holds at once. */
export function estimateFitBytes(size: DataSize, given: ModelSettings): number {
  const own = MODELS[given.model].bytes(size, resolveSettings(given));
  const ids = size.users + size.items;
  const small = Math.min(size.ratings * SMALL.bytesPerRating + ids * SMALL.bytesPerId, SMALL.maxBytes);
  return Math.max(size.ratings * BYTES_PER_RATING, small) + ids * BYTES_PER_ID + own;
}

/** Refuses to read or generate so many ratings if they would not fit. */
export function checkLoads(ratings: number, budget = memoryBudget()): void {
  const needed = ratings * BYTES_PER_LOADED_RATING;
  if (needed <= budget) return;
  const roughly = (count: number): string => countOf(Number(count.toPrecision(2)), 'rating');
  throw new InputError(
    `Loading about ${roughly(ratings)} needs ${formatBytes(needed)} of memory, and ${formatBytes(budget)} can be had ` +
      `here. Load a part of the data, up to about ${roughly((0.9 * budget) / BYTES_PER_LOADED_RATING)}, or run the experiment on Spark.`,
  );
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
