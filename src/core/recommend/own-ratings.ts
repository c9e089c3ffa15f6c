import { columnsNamed } from '../data/read/cells/headers.ts';
import type { SmallTable } from '../data/read/small-table.ts';

/** In one person's list nearly every row names another item. In a dataset, users and items come again and again. */
const LEAST_DISTINCT = 0.9;
const ENDS_IN_RATING = /([\d★☆½*]|stars?)$/i;

/** Whether a table is one person's list, to be imported, rather than a dataset or a catalogue. */
export function isOnePersonsList({ names, rows }: SmallTable): boolean {
  const distinctIn = (column: number): number => new Set(rows.map(({ cells }) => cells[column])).size;
  const mostly = (count: number): boolean => rows.length > 0 && count >= LEAST_DISTINCT * rows.length;
  const columnOf = (...roles: Parameters<typeof columnsNamed>[1][]): number | undefined =>
    roles.flatMap((role) => columnsNamed(names ?? [], role))[0];

  const user = columnOf('user');
  if (user !== undefined) return distinctIn(user) === 1;
  const item = columnOf('title', 'item', 'imdb');
  if (item !== undefined && names && names.length > 1) {
    return columnOf('value') !== undefined && mostly(distinctIn(item));
  }
  // Typed lines: a title or an id first, a rating last, and at most a year or a comma of the title's between them.
  const typed = rows.filter(({ cells }) => {
    const given = cells.filter(Boolean);
    const isShort = given.length <= (/\p{L}/u.test(cells[0]) ? 3 : 2);
    return isShort && (given.length === 1 || ENDS_IN_RATING.test(given[given.length - 1]));
  });
  return mostly(typed.length) && mostly(distinctIn(0));
}
