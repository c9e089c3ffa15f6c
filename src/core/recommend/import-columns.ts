import { columnsNamed, plainHeader } from '../data/read/cells/headers.ts';
import type { SmallTable } from '../data/read/small-table.ts';
import type { Row } from '../data/read/tables/table.ts';
import { InputError } from '../errors.ts';
import type { Matcher } from './match.ts';

/** What one row says. Only `line` is certain. */
export interface Entry extends Partial<Record<Role, string>> {
  line: number;
}

export type Source = 'Letterboxd' | 'IMDb' | 'list';

/** An `item` is an id or a title; a `kind` tells a film from a series. */
const ROLES = ['user', 'item', 'title', 'year', 'imdb', 'tmdb', 'kind', 'value'] as const;
/** IMDb gives a `title` in the user's language, and the `original` beside it. */
type Role = (typeof ROLES)[number] | 'original';

/** The layouts that a file without a header may have, the most usual first. */
const LAYOUTS: (Role | null)[][] = [
  ['user', 'item', 'value'],
  ['title', 'year', 'value'],
  ['user', 'title', 'year', 'value'],
  ['item', 'value'],
  ['user', 'item'],
  ['item'],
];
/** A log's rows begin with a date or a time stamp. */
const LOG: (Role | null)[] = [null, 'user', 'item'];
const TIME = /^(1\d{9}(\d{3})?$|\d{4}-\d\d-\d\d)/;
const ROWS_TRIED = 300;
const LONGEST_LINE = 500;

/** "4", "4,5", "4 stars", "8/10" (as the share 0.8 of `outOf`) or "★★★½". NaN for anything else. */
export function parseValue(written: string, outOf: number): number {
  const cell = written
    .replace(/[０-９．]/g, (wide) => wide.normalize('NFKC'))
    .replace(/(?<=\d),? ?(stars?|[★*])$|☆+$/i, '');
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
): { source: Source; entries: Entry[]; valueHeader?: string } {
  const names = table.names ?? [];
  const headers = names.map(plainHeader);
  const roles: (Role | null)[] = names.map(() => null);
  for (const role of ROLES) {
    const [column = role === 'item' ? headers.indexOf('id') : -1] = columnsNamed(names, role);
    if (column >= 0) roles[column] = role;
  }
  const link = headers.findIndex((header) => /^t?const$/.test(header));
  if (link >= 0) roles[link] = 'imdb';
  const original = headers.indexOf('originaltitle');
  if (original >= 0) roles[original] ??= 'original';
  const namesItems = roles.some((role) => role === 'item' || role === 'title' || role === 'imdb' || role === 'tmdb');
  // One known word may be chance, as in the heading "My films of 2024".
  const isHeading = needsValues && roles.filter(Boolean).length < 2;
  if (!namesItems || isHeading)
    return { source: 'list', entries: settleItems(guessEntries(table, matcher, needsValues), matcher) };
  if (needsValues && !roles.includes('value')) {
    throw new InputError('This file has no column of ratings. Head one "rating"; from Letterboxd, use ratings.csv.');
  }
  const source = headers.includes('letterboxduri')
    ? 'Letterboxd'
    : link >= 0 && headers.includes('yourrating')
      ? 'IMDb'
      : 'list';
  const entries = table.rows.map((row) => entryOf(row, roles));
  return { source, entries: settleItems(entries, matcher), valueHeader: headers[roles.indexOf('value')] };
}

function entryOf({ cells, line }: Row, roles: (Role | null)[]): Entry {
  const entry: Entry = { line };
  roles.forEach((role, at) => {
    if (role) entry[role] = cells[at] ?? '';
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

/** A typed list: the title, with whatever commas or spaces it has, then the rating. */
function typedEntry({ cells, line }: Row): Entry {
  const text = cells.filter(Boolean).join(', ').slice(0, LONGEST_LINE);
  const [, title = text, value = ''] = /^(.*?\S)[\s,;:]+([^\s,;:]+(?:,? stars?)?)$/i.exec(text) ?? [];
  return { line, title: title.replace(/[\s,;:–-]+$/, ''), value };
}

type Reader = (row: Row) => Entry;

const readerOf =
  (roles: (Role | null)[]): Reader =>
  (row) =>
    entryOf(row, roles);
const hasWords = (cell: string): boolean => /\p{L}/u.test(cell);

const isUsable = ({ item, title, year, value }: Entry, matcher: Matcher): boolean =>
  (value === undefined || Number.isFinite(parseValue(value, 1))) &&
  (year === undefined || /^(\d{4})?$/.test(year)) &&
  (matcher.byId(item ?? '') ?? matcher.byTitle(item ?? title ?? '')) !== undefined;

function chooseReader(rows: Row[], matcher: Matcher, needsValues: boolean): Reader {
  const shareOf = (test: (row: Row) => boolean): number => rows.filter(test).length / rows.length;
  if (!needsValues && shareOf(({ cells }) => TIME.test(cells[0]) && cells.length > 2) > 1 / 2) return readerOf(LOG);
  // "Alien,1979,5" is not what the user Alien gave to item 1979.
  const dated = readerOf(['title', 'year', 'value']);
  if (shareOf((row) => hasWords(row.cells[0]) && row.cells[1] !== '' && isUsable(dated(row), matcher)) > 1 / 3)
    return dated;

  const readers = LAYOUTS.filter((roles) => !needsValues || roles.includes('value')).map(readerOf);
  if (shareOf(({ cells }) => cells.some(hasWords)) > 1 / 2) readers.push(typedEntry);
  // Repeats count once, or a column of users whose ids happen to be items' too would pass for the items.
  const usable = readers.map((read) => {
    const entries = rows.map(read).filter((entry) => isUsable(entry, matcher));
    return new Set(entries.map(({ user, item, title }) => `${user}\n${item ?? title}`)).size;
  });
  const most = Math.max(...usable);
  const isWide = shareOf(({ cells }) => cells.length > 2) > 0.9;
  if (most === 0 && !isWide) return typedEntry;
  // The usual layout keeps its place when some of its items are unknown.
  const best = readers[usable.indexOf(most)];
  return isWide && best !== typedEntry && usable[0] >= most / 2 ? readers[0] : best;
}

function guessEntries({ rows, above }: SmallTable, matcher: Matcher, needsValues: boolean): Entry[] {
  const read = chooseReader([...above, ...rows.slice(0, ROWS_TRIED)], matcher, needsValues);
  // What was taken for a heading is a row if it names an item, or is a typed line with a rating.
  const isRow = (row: Row): boolean =>
    isUsable({ ...read(row), value: undefined }, matcher) ||
    (read === typedEntry && parseValue(read(row).value ?? '', 1) <= 100);
  const all = [...above.filter(isRow), ...rows];
  const entries = all.map(read);
  // "id, title, rating" looks like "user, item, rating", until each id turns out to be its title's own.
  const namesItself = ({ user = '', item = '' }: Entry): boolean =>
    user !== item && matcher.byId(user) !== undefined && matcher.byId(user) === matcher.byTitle(item);
  const sample = entries.slice(0, ROWS_TRIED);
  return sample.filter(namesItself).length > sample.length / 2
    ? all.map((row) => entryOf(row, ['item', 'title', 'value']))
    : entries;
}
