import type { Job } from '../../../job.ts';
import type { CatalogueItem } from '../../dataset.ts';
import { cleanId, detached, FLOAT_ID, isBlank, isDecoration, isNothing, looseId } from '../cells/cells.ts';
import { columnsNamed, type HeaderRole, plainHeader, roleOf } from '../cells/headers.ts';
import type { Column, Frame } from '../layouts/frame.ts';
import { namesPeople } from '../roles/hints.ts';
import type { Table } from '../tables/table.ts';
import { attributesOf, isAlsoAttribute } from './attributes.ts';
import { hasYear, parseGenres, parseImdb, parseTitle, parseYear } from './titles.ts';

export interface CatalogueTable {
  table: Table;
  plan: CataloguePlan;
}

export interface CataloguePlan {
  firstLine: number;
  names: string[];
  /** The columns that might hold the ids that the ratings use, the likeliest first. */
  ids: number[];
  title?: number;
  year?: number;
  genres?: number;
  imdb?: number;
  tmdb?: number;
  /** Columns of 0 and 1, one for each genre. */
  flags: { column: number; genre: string }[];
}

/** MovieLens 100K has a flag for each of these, after "unknown", and no header. */
const FLAGGED_GENRES =
  "Action|Adventure|Animation|Children's|Comedy|Crime|Documentary|Drama|Fantasy|Film-Noir|Horror|Musical|Mystery|Romance|Sci-Fi|Thriller|War|Western".split(
    '|',
  );

const isFlag = ({ numeric, numbers }: Column): boolean =>
  numeric && numbers.every((number) => number === 0 || number === 1);
const holdsYears = ({ numeric, min, max }: Column): boolean => numeric && min >= 1800 && max <= 2100;
const holdsWords = ({ numeric, dated, cells }: Column): boolean =>
  !numeric && !dated && cells.length > 0 && !cells[0].startsWith('http');

/** Null unless the table describes items. `stated`: the user has said that it does. */
export function planCatalogue(frame: Frame, stated: boolean): CataloguePlan | null {
  const { names, columns, firstLine } = frame;
  const named = (role: HeaderRole): number | undefined => columnsNamed(names, role)[0];
  if (frame.blocks || frame.rows.length === 0 || names.length < 2) return null;
  const flagged = columns.slice(2).filter(isFlag);
  const found = {
    title: named('title'),
    year: named('year'),
    genres: named('genres'),
    imdb: named('imdb'),
    tmdb: named('tmdb'),
  };
  const byName = [...columnsNamed(names, 'item'), ...columnsNamed(names, 'id')];
  if (frame.header && byName.length > 1) found.title ??= byName.slice(1).find((at) => holdsWords(columns[at]));

  if (frame.header && (found.title ?? found.genres ?? found.imdb ?? found.tmdb) !== undefined) {
    // "members" and "readers" are how many an item has.
    const namesUsers = columnsNamed(names, 'user').some((at) => !columns[at].numeric || !/s$/i.test(names[at]));
    const isLog = namesUsers || columns.some((column) => namesPeople(column.name) && column.distinct < 0.9);
    // A row's number is as unique as an item's id, but in a log the titles come again.
    const repeats =
      byName.every((at) => roleOf(names[at]) === 'id') &&
      found.title !== undefined &&
      columns[found.title].distinct < 0.6;
    if (!stated && (isLog || repeats)) return null;
    const others = columns
      .filter(({ name, index }) => (/id$/i.test(name) || index === 0) && roleOf(name) !== 'user')
      .map(({ index }) => index);
    const ids = [
      ...new Set([
        ...byName.filter((at) => at !== found.title),
        ...others,
        ...(found.title === undefined ? [] : [found.title]),
      ]),
    ];
    // Rows that are told apart only by their time are a history, or a form's answers.
    if (!stated && (columns[ids[0]].distinct < 0.8 || (byName.length === 0 && columns[0].dated))) return null;
    // A column of names with nothing said about them is more likely the side of a matrix.
    const bare = (found.year ?? found.genres ?? found.imdb ?? found.tmdb) === undefined;
    if (
      !stated &&
      bare &&
      ids.every((at) => at === found.title) &&
      (flagged.length < 4 || plainHeader(names[ids[0]]) === 'name')
    )
      return null;
    const flags =
      found.genres === undefined && flagged.length >= 4
        ? flagged.map(({ index, name }) => ({ column: index, genre: name }))
        : [];
    return { firstLine, names, ids, ...found, flags };
  }

  const title = columns.slice(1, 3).find(holdsWords);
  const even = frame.rows.filter(({ cells }) => cells.length >= names.length).length > frame.rows.length * 0.8;
  if (!title || (!stated && !even)) return null;
  const rest = columns.slice(1).filter((column) => column !== title);
  const year = rest.find(holdsYears);
  const spaced = title.cells.filter((cell) => hasYear(cell) || cell.includes(' ')).length > title.cells.length * 0.3;
  const valued = rest.some((column) => column.numeric && column !== year && !isFlag(column));
  if (
    !stated &&
    !(
      columns[0].distinct > 0.95 &&
      title.distinct > 0.8 &&
      spaced &&
      !valued &&
      !columns[0].cells.some((cell) => cell.includes(' '))
    )
  )
    return null;
  const genres = rest.find(
    (column) =>
      column.index > title.index &&
      holdsWords(column) &&
      (column.cells.some((cell) => cell.includes('|')) || names.length <= 4),
  );
  const flags =
    flagged.length === FLAGGED_GENRES.length + 1
      ? FLAGGED_GENRES.map((genre, at) => ({ column: flagged[at + 1].index, genre }))
      : [];
  return { firstLine, names, ids: [0], title: title.index, year: year?.index, genres: genres?.index, flags };
}

/** A table with one row for each id in that column, and no titles: brands, departments, prices. */
export function planUntitled(
  { header, names, columns, firstLine }: Frame,
  id: number | undefined,
): CataloguePlan | null {
  if (!header || id === undefined || names.length < 2 || columns[id].distinct < 0.98) return null;
  const named = (role: HeaderRole): number | undefined => columnsNamed(names, role).find((at) => at !== id);
  return { firstLine, names, ids: [id], title: named('title'), genres: named('genres'), flags: [] };
}

/** A file's entries, by id as the ratings spell it. An entry with no title has its id for one. */
export async function readCatalogue(
  table: Table,
  plan: CataloguePlan,
  rated: { ids: ReadonlySet<string>; header: string },
  job: Job,
): Promise<Map<string, CatalogueItem>> {
  const rows: string[][] = [];
  await table.scan((cells, line) => {
    if (line < plan.firstLine || isBlank(cells) || isDecoration(cells) || cells.length < 2 || /^#\s/.test(cells[0]))
      return;
    if (cells.every((cell, at) => cell.trim() === plan.names[at])) return;
    rows.push(rejoinTitle(cells, plan, table.form.separator).map((cell) => detached(cleanId(cell))));
  }, job);

  const idsIn = new Map(
    plan.ids.map((column) => [
      column,
      asRated(
        rows.map((cells) => cells[column] ?? ''),
        rated.ids,
      ),
    ]),
  );
  const matches = [...idsIn.values()].map((ids) => ids.filter((id) => rated.ids.has(id)).length);
  const sameName = plan.ids.find(
    (column, at) =>
      matches[at] > 0 && rated.header !== '' && plainHeader(plan.names[column]) === plainHeader(rated.header),
  );
  const idColumn = sameName ?? plan.ids[matches.indexOf(Math.max(...matches))];
  const others = attributeColumns(plan, idColumn);

  const entries = new Map<string, CatalogueItem>();
  for (const [row, cells] of rows.entries()) {
    const id = idsIn.get(idColumn)?.[row];
    if (!id) continue;
    const at = (column: number | undefined): string => (column === undefined ? '' : (cells[column] ?? ''));
    const entry: CatalogueItem = entries.get(id) ?? { id, title: id, genres: [] };
    if (at(plan.title) !== '') Object.assign(entry, parseTitle(at(plan.title)));
    const year = parseYear(at(plan.year));
    const genres = [
      ...parseGenres(at(plan.genres)),
      ...plan.flags.filter(({ column }) => Number(at(column)) === 1).map(({ genre }) => genre),
    ];
    const imdb = parseImdb(at(plan.imdb));
    if (year) entry.year ??= year;
    if (genres.length > 0) entry.genres = genres;
    if (imdb) entry.imdb = imdb;
    if (!isNothing(at(plan.tmdb))) entry.tmdb = at(plan.tmdb).replace(FLOAT_ID, '$1');
    const attributes = attributesOf(plan.names, others, cells);
    if (attributes) entry.attributes = attributes;
    entries.set(id, entry);
  }
  return entries;
}

/** A description that serves as the title, or a category as the genre, is kept under its own header too. */
function attributeColumns({ names, title, year, genres, imdb, tmdb, flags }: CataloguePlan, id: number): number[] {
  const used = new Set([id, year, imdb, tmdb, ...flags.map(({ column }) => column)]);
  // MovieLens 100K's flag for "unknown".
  if (flags.length > 0 && names[flags[0].column] === '') used.add(flags[0].column - 1);
  for (const column of [title, genres]) if (column !== undefined && !isAlsoAttribute(names[column])) used.add(column);
  const headed = names.some((name) => name !== '');
  return names.flatMap((name, at) => (used.has(at) || (headed && name === '') ? [] : [at]));
}

/** Spells a catalogue's ids as the ratings do, where a spreadsheet has changed one side: "7.0", "007", "1,034". */
function asRated(ids: string[], rated: ReadonlySet<string>): string[] {
  const listed = new Set(ids);
  const unlisted = new Map([...rated].filter((id) => !listed.has(id)).map((id) => [looseId(id), id]));
  return ids.map((id) => (rated.has(id) ? id : (unlisted.get(looseId(id)) ?? id.replace(FLOAT_ID, '$1'))));
}

/** A row with too many cells has a title with an unquoted separator in it. */
function rejoinTitle(row: string[], { names, title }: CataloguePlan, separator: string | null): string[] {
  const end = Math.max(names.length, row.findLastIndex((cell) => cell.trim() !== '') + 1);
  if (end === names.length || title === undefined || separator === null) return row;
  const after = title + 1 + end - names.length;
  return [...row.slice(0, title), row.slice(title, after).join(separator), ...row.slice(after, end)];
}
