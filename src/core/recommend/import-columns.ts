import { columnsNamed, plainHeader } from '../data/read/headers.ts';
import type { SmallTable } from '../data/read/small-table.ts';
import type { Row } from '../data/read/table.ts';
import { InputError } from '../errors.ts';
import type { Matcher } from './match.ts';

/** What one row says. Only `line` is certain. */
export interface Entry extends Partial<Record<Role, string>> {
  line: number;
}

export type Source = 'Letterboxd' | 'IMDb' | 'list';

/** An `item` is an id or a title; a `kind` tells a film from a series. */
const ROLES = ['user', 'item', 'title', 'year', 'imdb', 'tmdb', 'kind', 'value'] as const;
type Role = (typeof ROLES)[number];

/** The layouts that a file without a header may have, the most usual first. */
const LAYOUTS: (Role | null)[][] = [
  ['user', 'item', 'value'],
  ['title', 'year', 'value'],
  ['user', 'title', 'year', 'value'],
  ['item', 'value'],
  ['user', 'item'],
  ['item'],
];
const ROWS_TRIED = 300;

/** "4", "4,5", "8/10" (as the share 0.8 of `outOf`) or "★★★½". NaN for anything else. */
export function parseValue(cell: string, outOf: number): number {
  if (/^[★*]*½?$/.test(cell) && cell !== '') return ((cell.length - (cell.endsWith('½') ? 0.5 : 0)) / 5) * outOf;
  const [given, most] = cell.replace(',', '.').split('/');
  if (given.trim() === '') return Number.NaN;
  return most === undefined ? Number(given) : (Number(given) / Number(most)) * outOf;
}

/** Reads a table by its header, or else in whichever layout finds most of the model's items. */
export function entriesOf(
  table: SmallTable,
  matcher: Matcher,
  needsValues: boolean,
): { source: Source; entries: Entry[] } {
  const names = table.names ?? [];
  const headers = names.map(plainHeader);
  const roles: (Role | null)[] = names.map(() => null);
  for (const role of ROLES) {
    const [column = role === 'item' ? headers.indexOf('id') : -1] = columnsNamed(names, role);
    if (column >= 0) roles[column] = role;
  }
  const link = headers.findIndex((header) => /^t?const$/.test(header));
  if (link >= 0) roles[link] = 'imdb';
  const namesItems = roles.some((role) => role === 'item' || role === 'title' || role === 'imdb' || role === 'tmdb');
  if (!namesItems) return { source: 'list', entries: settleItems(guessEntries(table, matcher, needsValues), matcher) };
  if (needsValues && !roles.includes('value')) {
    throw new InputError('This file has no column of ratings. Head one "rating"; from Letterboxd, use ratings.csv.');
  }
  const source = headers.includes('letterboxduri')
    ? 'Letterboxd'
    : link >= 0 && headers.includes('yourrating')
      ? 'IMDb'
      : 'list';
  const entries = table.rows.map((row) => entryOf(row, roles));
  return { source, entries: settleItems(entries, matcher) };
}

function entryOf({ cells, line }: Row, roles: (Role | null)[]): Entry {
  const entry: Entry = { line };
  roles.forEach((role, at) => {
    if (role) entry[role] = cells[at]?.trim() ?? '';
  });
  return entry;
}

/** A column headed "film" may hold titles; "1917" is then no id. And beside titles, "name" is the person's. */
function settleItems(entries: Entry[], matcher: Matcher): Entry[] {
  const sample = entries.slice(0, ROWS_TRIED).map(({ item }) => item ?? '');
  const ids = sample.filter((item) => matcher.byId(item) !== undefined).length;
  if (ids === sample.length) return entries;
  const titles = sample.filter((item) => matcher.byTitle(item) !== undefined).length;
  if (titles <= ids) return entries;
  return entries.map(({ item, ...entry }) => ({ ...entry, user: entry.user ?? entry.title, title: item }));
}

function guessEntries({ names, rows }: SmallTable, matcher: Matcher, needsValues: boolean): Entry[] {
  const all = names && /\d/.test(names[names.length - 1]) ? [{ cells: names, line: 1 }, ...rows] : rows;
  const readers = [
    ...LAYOUTS.filter((roles) => !needsValues || roles.includes('value')).map(
      (roles) => (row: Row) => entryOf(row, roles),
    ),
    // A typed list: the title, with whatever commas it has, then the rating.
    ({ cells, line }: Row): Entry => {
      const [, title = cells.join(', '), value = ''] = /^(.*\S)[\s,;:]+(\S+)$/.exec(cells.join(', ').trim()) ?? [];
      return { line, title: title.replace(/[\s,;:–-]+$/, ''), value };
    },
  ];
  const isUsable = ({ item, title, year, value }: Entry): boolean =>
    (value === undefined || Number.isFinite(parseValue(value, 1))) &&
    (year === undefined || /^(\d{4})?$/.test(year)) &&
    (matcher.byId(item ?? '') ?? matcher.byTitle(item ?? title ?? '')) !== undefined;
  const usable = readers.map((read) => all.slice(0, ROWS_TRIED).map(read).filter(isUsable).length);
  // The usual layouts keep their place when a few of their items are unknown.
  const best = usable.findIndex((count, at) => count >= (at === 0 ? 0.5 : 1) * Math.max(...usable));
  const entries = all.map(readers[best]);
  // "id, title, rating" looks like "user, item, rating", until each id turns out to be its title's own.
  const namesItself = ({ user = '', item = '' }: Entry): boolean =>
    user !== item && matcher.byId(user) !== undefined && matcher.byId(user) === matcher.byTitle(item);
  const sample = entries.slice(0, ROWS_TRIED);
  return sample.filter(namesItself).length > sample.length / 2
    ? all.map((row) => entryOf(row, ['item', 'title', 'value']))
    : entries;
}
