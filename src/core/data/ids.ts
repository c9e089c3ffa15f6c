import { lazy } from '../lazy.ts';
import type { Dataset } from './dataset.ts';
import { cleanId, FLOAT_ID, unspelled } from './read/cells/cells.ts';

/** True for an id that is exactly how an int32 is written: "7" and "-7", but not "007", "+7" or "7.0". */
export const isPlainInt32 = (id: string): boolean => String(Number(id) | 0) === id;

/** Orders text by code point, as Spark does. JavaScript's own order differs for characters beyond U+FFFF. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
  }
  return a.length - b.length;
}

/** The positions of `ids` in sorted order: by number if all are plain int32, otherwise as text. */
export function sortIds(ids: readonly string[]): Int32Array {
  const order = Int32Array.from(ids, (_, index) => index);
  if (!ids.every(isPlainInt32)) return order.sort((a, b) => compareText(ids[a], ids[b]));
  const numbers = Int32Array.from(ids, Number);
  return order.sort((a, b) => numbers[a] - numbers[b]);
}

/** The numbers that Spark knows sorted ids by: themselves if all are plain int32, otherwise 0, 1, 2 … */
export function sparkNumbers(ids: readonly string[]): Int32Array {
  return ids.every(isPlainInt32) ? Int32Array.from(ids, Number) : Int32Array.from(ids, (_, index) => index);
}

export const indexOfIds = (ids: readonly string[]): Map<string, number> => new Map(ids.map((id, index) => [id, index]));

/** An id as the reader takes it from a column of whole numbers: "17850.0" is "17850", and "1,034" is "1034". */
export const plainId = (typed: string): string => unspelled(cleanId(typed).replace(FLOAT_ID, '$1'));

/**
 * Finds an id that was typed, or read from another file, among a dataset's. An exact match comes first. Otherwise
 * padding and the spelling of a whole number do not count, as in training. Case and leading zeros do.
 */
export function idFinder(ids: readonly string[]): (typed: string) => number | undefined {
  const exact = indexOfIds(ids);
  const plain = lazy(() => indexOfIds(ids.map(plainId)));
  return (typed) =>
    exact.get(typed) ?? exact.get(cleanId(typed)) ?? exact.get(plainId(typed)) ?? plain().get(plainId(typed));
}

/** The ids of the rated items, then of the catalogue's other items. */
export const allItemIds = ({ itemIds, catalogue }: Dataset): string[] =>
  itemIds.concat((catalogue ?? []).slice(itemIds.length).map(({ id }) => id));
