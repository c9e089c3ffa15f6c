import type { CatalogueItem } from '../../dataset.ts';
import { cleanId, detached, isNothing } from '../cells/cells.ts';

const LONGEST_ATTRIBUTE = 10_000;

export const isAlsoAttribute = (header: string): boolean => /descr|bezeichnung|categor|class/i.test(header);

/** A row's filled cells in those columns, by header. */
export function attributesOf(
  names: readonly string[],
  columns: readonly number[],
  cells: readonly string[],
): CatalogueItem['attributes'] {
  const filled = columns
    .map((at) => [names[at] || `Column ${at + 1}`, detached(cleanId(cells[at]).slice(0, LONGEST_ATTRIBUTE))])
    .filter(([, cell]) => !isNothing(cell));
  return filled.length > 0 ? Object.fromEntries(filled) : undefined;
}
