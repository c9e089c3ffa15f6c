import type { ReadOptions } from '../../../experiment/read-options.ts';
import type { Note } from '../report.ts';
import { commonest } from '../tables/separator.ts';
import type { Frame } from './frame.ts';
import { NO_COLUMNS, type Shape, statedRoles } from './shape.ts';

/* Lines of any length, each a user and then their items, or just the items of one basket. */

export function looksLikeLists({ rows, header, blocks, separator }: Frame, options: ReadOptions): boolean {
  if (header || blocks || options.columns || rows.length < 5) return false;
  const lists = rows.map(({ cells }) => cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1));
  const lengths = lists.map((cells) => cells.length);
  if (new Set(lengths).size < 3 || commonest(lengths).count > rows.length * 0.6) return false;
  const items = lists.flatMap((cells) => cells.slice(1));
  const whole = items.every((cell) => /^\d+$/.test(cell));
  // A matrix has gaps, and the same rating twice in a row. Prose has few words that come again.
  const unrepeated = lists.filter((cells) => new Set(cells.slice(1)).size === cells.length - 1).length;
  if (items.includes('') || unrepeated < rows.length * 0.9) return false;
  return whole
    ? items.some((cell) => Number(cell) > 10)
    : separator !== ' ' && new Set(lists.flat()).size < lists.flat().length * 0.6;
}

export function planLists(frame: Frame, options: ReadOptions, notes: Note[]): Shape {
  const stated = statedRoles(frame, options).user;
  const user = stated !== undefined ? stated : frame.columns[0].distinct === 1 ? 0 : null;
  if (stated === undefined) {
    notes.push({
      level: 'warning',
      text:
        user === null
          ? 'The lines differ in length, so each was read as one basket of items. The baskets are the users, numbered from 1.'
          : 'The lines differ in length, so each was read as a user and then that user’s items.',
      fix: {
        label: user === null ? 'The first cell is the user' : 'The first cell is an item too',
        options: { layout: 'lists', columns: { user: user === null ? 1 : null } },
      },
    });
  }
  return { layout: 'lists', columns: { ...NO_COLUMNS, user } };
}
