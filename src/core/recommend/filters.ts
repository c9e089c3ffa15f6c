import type { TrainedModel } from '../models/model.ts';
import { parseCondition } from './conditions.ts';

/** What a list may hold. The rules apply before the top is cut, to one person's list and to everyone's alike. */
export interface ListRules {
  genre?: string;
  /** An item without a year fails either bound. */
  fromYear?: number;
  toYear?: number;
  /** 1 unless given. With 0, a model that reads the catalogue also lists items that nobody has had. */
  minCount?: number;
  /** From -1 (only the best known items) through 0 (all) to 1 (none of the well known). Scores are not changed. */
  obscurity?: number;
  /** Items to leave out, by index. */
  exclude?: Iterable<number>;
  /** No item but these, by index. */
  only?: readonly number[];
  /** Conditions on the catalogue's columns, all of which must hold: see `parseCondition`. */
  where?: readonly string[];
  /** Whether a list may hold what its user already has. What they disliked or returned is never offered. */
  seen?: 'hide' | 'allow';
}

/** The share of all ratings held by the items that the two ends of `obscurity` keep and drop. */
const FAMILIAR_SHARE = 0.04;
const OBSCURE_SHARE = 0.75;

const orders = new WeakMap<Int32Array, Int32Array>();

/** Item indices, the most rated first. */
export function byPopularity(counts: Int32Array): Int32Array {
  const order = orders.get(counts) ?? Int32Array.from(counts.keys()).sort((a, b) => counts[b] - counts[a] || a - b);
  orders.set(counts, order);
  return order;
}

/** 1 for each item that may be listed. `obscurity` never leaves fewer than `wanted`. */
export function eligibleItems(
  { data, itemCounts }: TrainedModel,
  { genre, fromYear, toYear, minCount = 1, obscurity = 0, exclude = [], only, where = [] }: ListRules,
  wanted: number,
  itemCount = data.ratings.itemCount,
): Uint8Array {
  const eligible = new Uint8Array(itemCount);
  const conditions = where.map((text) => parseCondition(text, data.catalogue));
  const allowed = only && new Set(only);
  for (let item = 0; item < eligible.length; item++) {
    const entry = data.catalogue?.[item];
    const year = entry?.year ?? Number.NaN;
    const passes =
      (itemCounts[item] ?? 0) >= minCount &&
      (allowed?.has(item) ?? true) &&
      conditions.every((holds) => entry !== undefined && holds(entry)) &&
      (genre === undefined || entry?.genres.includes(genre) === true) &&
      (fromYear === undefined || year >= fromYear) &&
      (toYear === undefined || year <= toYear);
    eligible[item] = Number(passes);
  }
  for (const item of exclude) eligible[item] = 0;
  if (obscurity !== 0) narrowByFame(eligible, itemCounts, obscurity, wanted);
  return eligible;
}

function narrowByFame(eligible: Uint8Array, counts: Int32Array, obscurity: number, wanted: number): void {
  const order = byPopularity(counts).filter((item) => eligible[item] === 1);
  const share = obscurity < 0 ? FAMILIAR_SHARE ** -obscurity : OBSCURE_SHARE * obscurity;
  let left = share * order.reduce((sum, item) => sum + counts[item], 0);
  let head = 0;
  while (head < order.length && left > 0) left -= counts[order[head++]];
  const dropped =
    obscurity < 0
      ? order.subarray(Math.max(head, wanted))
      : order.subarray(0, Math.max(0, Math.min(head, order.length - wanted)));
  for (const item of dropped) eligible[item] = 0;
}
