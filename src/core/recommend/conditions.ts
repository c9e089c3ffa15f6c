import type { CatalogueItem } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { listOf } from '../format.ts';

const COMPARISONS: Record<string, (cell: number, bound: number) => boolean> = {
  '<': (cell, bound) => cell < bound,
  '<=': (cell, bound) => cell <= bound,
  '>': (cell, bound) => cell > bound,
  '>=': (cell, bound) => cell >= bound,
};

const plain = (text: string): string => text.trim().toLowerCase();

/** "£1,299.50" and "3,5" are numbers; NaN for anything else. */
function numberIn(text: string): number {
  const bare = text.replace(/[\s\p{Sc}]/gu, '');
  return bare === ''
    ? Number.NaN
    : Number(/^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(bare) ? bare.replaceAll(',', '') : bare.replace(',', '.'));
}

/** The columns that a condition can name: the catalogue's own, and those that the reader gave a role. */
export function catalogueColumns(catalogue: readonly CatalogueItem[] | null): string[] {
  const columns = new Set<string>();
  for (const { attributes = {}, genres, year } of catalogue ?? []) {
    for (const name of Object.keys(attributes)) columns.add(name);
    if (genres.length > 0) columns.add('genre');
    if (year !== undefined) columns.add('year');
  }
  return [...columns];
}

function cellsOf({ attributes = {}, genres, year }: CatalogueItem, column: string): string[] {
  if (Object.hasOwn(attributes, column)) return [attributes[column]];
  return column === 'genre' ? genres : column === 'year' && year !== undefined ? [String(year)] : [];
}

/**
 * "stock>0", "category=Toys|Games" or "brand!=Acme". Text is compared without case, and an item that lacks the column
 * meets only a `!=`.
 */
export function parseCondition(
  text: string,
  catalogue: readonly CatalogueItem[] | null,
): (item: CatalogueItem) => boolean {
  const [, name, sign, value] = /^(.+?)\s*(<=|>=|!=|==?|<|>)\s*(.*)$/s.exec(text.trim()) ?? [];
  if (!name) throw new InputError(`"${text.slice(0, 80)}" is no condition. Write it like stock>0 or category=Toys.`);
  const columns = catalogueColumns(catalogue);
  const column = columns.find((known) => known === name) ?? columns.find((known) => plain(known) === plain(name));
  if (column === undefined) {
    const hint = columns.length > 0 ? `It has ${listOf(columns.slice(0, 20))}.` : 'Train with a catalogue that has it.';
    throw new InputError(`The model's catalogue has no column "${name.slice(0, 80)}". ${hint}`);
  }
  const compare = COMPARISONS[sign];
  if (compare) {
    const bound = numberIn(value);
    if (Number.isNaN(bound)) throw new InputError(`In "${text.slice(0, 80)}", ${sign} needs a number after it.`);
    return (item) => cellsOf(item, column).some((cell) => compare(numberIn(cell), bound));
  }
  const wanted = value.split('|');
  const isWanted = (cell: string): boolean =>
    wanted.some((one) => plain(one) === plain(cell) || numberIn(one) === numberIn(cell));
  return (item) => cellsOf(item, column).some(isWanted) === (sign !== '!=');
}
