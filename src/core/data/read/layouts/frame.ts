import { InputError } from '../../../errors.ts';
import type { ReadOptions } from '../../../experiment/read-options.ts';
import { listOf } from '../../../format.ts';
import { cleanId, isNothing, isNumber, parseNumber, shortened } from '../cells/cells.ts';
import { plainHeader, roleOf } from '../cells/headers.ts';
import { isDate } from '../cells/times.ts';
import { findWords } from '../cells/words.ts';
import { noRatings } from '../refusals.ts';
import { BLOCK_START, commonest, isComment } from '../tables/separator.ts';
import type { Row, Table } from '../tables/table.ts';

/** What the first rows show of a column. Shares are of its filled cells. */
export interface Column {
  index: number;
  name: string;
  cells: string[];
  numbers: number[];
  numeric: boolean;
  dated: boolean;
  /** Whether it holds words that stand for values, such as "yes" or "Loved it". */
  worded: boolean;
  distinct: number;
  min: number;
  max: number;
}

/** A table's head, parted into what stands above the header, the header and the data. */
export interface Frame {
  name: string;
  separator: string | null;
  skipLines: number;
  header: boolean;
  firstLine: number;
  names: string[];
  rows: Row[];
  columns: Column[];
  blocks: boolean;
  /** The first line of a Matrix Market file. */
  banner?: string;
}

const HEADER_WITHIN = 40;
const MAX_CELLS_PROFILED = 100_000;

const filledIn = ({ cells }: Row): number => cells.filter((cell) => cell !== '').length;
const rolesIn = ({ cells }: Row): number => new Set(cells.slice(0, 100).map(roleOf).filter(Boolean)).size;
const holdsData = (cell: string): boolean => isNumber(cell) || isDate(cell);
const isHeaderOfRoles = (row: Row | undefined): boolean => !!row && rolesIn(row) >= 2 && !row.cells.some(isNumber);
const opensBlock = (row: Row): boolean => filledIn(row) === 1 && BLOCK_START.test(row.cells[0]);

export async function frameOf(table: Table, options: ReadOptions): Promise<Frame> {
  const head = (await table.head()).filter(({ line }) => line > (options.skipLines ?? 0));
  if (head.length === 0) throw new InputError(`${table.name} has no rows in it. Save or download it again.`);
  const { name, names: stated } = table;
  const { separator } = table.form;
  if (stated) {
    const columns = profile(stated, head);
    return {
      name,
      separator,
      skipLines: 0,
      header: true,
      firstLine: 1,
      names: stated,
      rows: head,
      columns,
      blocks: false,
    };
  }
  const banner = isMatrixMarket(head[0]) ? head[0].cells.join(' ') : null;
  if (banner && /array/i.test(banner))
    throw noRatings(name, 'it is a dense Matrix Market array, so save it in the coordinate form', null);
  const opening = head.find(({ cells }) => !isComment(cells[0]));
  const blocks = options.layout
    ? options.layout === 'blocks'
    : !!opening && opensBlock(opening) && /\d/.test(opening.cells[0]);
  const start = options.skipLines !== undefined ? 0 : blocks ? head.indexOf(opening ?? head[0]) : findStart(head);
  const [first, ...rest] = head.slice(start);
  const below = rest.filter((row) => !/^#(\s|$)/.test(row.cells[0]) && !(blocks && opensBlock(row)));
  const taller = !blocks && options.header !== false ? tallHeader(first, below) : null;
  const header = !blocks && (options.header ?? (taller !== null || isHeader(...withoutMargin(first, below))));
  const heading = first.cells.join();
  const rows =
    header || blocks
      ? below.slice(taller?.rows).filter(({ cells }) => !header || cells.join() !== heading)
      : [first, ...below];
  const width = commonest(rows.map(({ cells }) => cells.length)).value ?? 0;
  const names = header ? (taller?.names ?? namesOf(first, rows)) : new Array<string>(width).fill('');
  const firstLine = taller ? below[taller.rows - 1].line + 1 : first.line + Number(header);
  return {
    name,
    separator,
    skipLines: first.line - 1,
    header,
    firstLine,
    names,
    rows,
    columns: profile(names, rows),
    blocks,
    ...(banner && { banner }),
  };
}

/** Passes over titles, comments and notes such as "Exported,2024-01-01". */
function findStart(head: Row[]): number {
  // Matrix Market states the matrix's size on the line after its comments.
  if (isMatrixMarket(head[0]))
    return Math.min(head.findIndex(({ cells }) => !isComment(cells[0])) + 1, head.length - 1);
  const width = commonest(head.filter((row) => filledIn(row) > 1).map(({ cells }) => cells.length)).value ?? 1;
  const filled = commonest(head.map(filledIn).filter((count) => count > 1)).value ?? 1;
  const top = head.slice(0, HEADER_WITHIN);
  const named = top.findIndex(
    (row, at) =>
      isHeaderOfRoles(row) &&
      !isHeaderOfRoles(head[at + 1]) &&
      (row.cells.length === width + Number(row.cells[0] === '#') || row.cells.length === width || !isProse(row)),
  );
  const isData = (row: Row): boolean =>
    row.cells.length === width && filledIn(row) >= Math.min(3, width) && row.cells.some(isNumber);
  if (named >= 0 && !top.slice(0, named).some((row) => isData(row) && !isComment(row.cells[0]))) return named;

  const isAbove = (row: Row, at: number): boolean => {
    const [first] = row.cells;
    if (roleOf(first) === 'user' && head[at + 1]?.cells[0] === '') return false;
    if (isComment(first) && (row.cells.length !== width || /^(#\s|(%|\/\/)(\s|$))/.test(first))) return true;
    if (width > 1 && filledIn(row) === 1) return !holdsData(first);
    if (holdsData(first)) return false;
    // One word over every column of a matrix.
    if (first === '' && filledIn(row) > 2 && new Set(row.cells).size === 2 && roleOf(row.cells[1])) return true;
    return (filledIn(row) === 2 && filled > 2 && row.cells[1] !== '') || (row.cells.length !== width && isProse(row));
  };
  return Math.max(
    0,
    top.findIndex((row, at) => !isAbove(row, at)),
  );
}

const isMatrixMarket = ({ cells }: Row): boolean => /^%+MatrixMarket/i.test(cells[0]);

const isProse = (row: Row): boolean =>
  isComment(row.cells[0]) || /:$/.test(row.cells[0]) || (rolesIn(row) < 2 && filledIn(row) < 3);

/** Leaves out empty columns to the left of the table. */
function withoutMargin(first: Row, below: Row[]): [Row, Row[]] {
  const margin = Math.min(...[first, ...below].map(({ cells }) => cells.findIndex((cell) => cell !== '')));
  const cut = (row: Row): Row => ({ ...row, cells: row.cells.slice(margin) });
  return margin > 0 ? [cut(first), below.map(cut)] : [first, below];
}

/** A header that goes on for `rows` more rows. */
function tallHeader({ cells }: Row, [second, third]: Row[]): { names: string[]; rows: number } | null {
  // Qualtrics writes codes, then questions like "Rate these - Alien", then a row for its own use.
  if (third?.cells[0].startsWith('{"ImportId"'))
    return { names: second.cells.map((cell) => cell.replace(/^(.+?) - (.+)$/s, '$1 [$2]')), rows: 2 };
  const survey = second && third && surveyHeader(cells, second.cells, third.cells);
  if (survey) return { names: survey, rows: 1 };
  // A pivot table from pandas names its columns in the corner, and its rows beneath that.
  const [across, down] = [cells[0], second?.cells[0] ?? ''].map(roleOf);
  const pivot = across && down && across !== down && filledIn(second) === 1;
  return pivot ? { names: [second.cells[0], ...cells.slice(1)].map(cleanId), rows: 1 } : null;
}

/** Survey tools write a question over its first column, or a code over each, and what is rated on the line below. */
function surveyHeader(top: string[], under: string[], answers: string[]): string[] | null {
  const isAnswer = (cell: string): boolean => (holdsData(cell) && !/^\d{3,4}$/.test(cell)) || !!findWords([cell]);
  const labels = under.filter((cell) => cell !== '');
  if (labels.length < 3 || under.some(isAnswer) || top.some(holdsData) || !answers.slice(1).some(isAnswer)) return null;
  if (top.filter((cell) => /^q\d+(_\d+)+$/i.test(cell)).length >= 2)
    return under.map((cell) =>
      cell.replace(/^(.+?) ?- ?(.+)$/s, (whole, question, item) =>
        question.length > 3 ? `${question} [${item}]` : whole,
      ),
    );
  if (under[0] !== '' || under.filter((cell, at) => cell !== '' && !top[at]).length < 2) return null;
  let question = '';
  return under.map((label, at) => {
    question = top[at] || question;
    const alone = !!top[at] && (at + 1 === under.length || !!top[at + 1]);
    return label === '' || alone ? (top[at] ?? '') : `${question} [${label}]`;
  });
}

function isHeader(first: Row, below: Row[]): boolean {
  if (isHeaderOfRoles(first)) return true;
  const { cells } = first;
  const columns = profile(cells, below.slice(0, 200));
  const data = columns.filter(({ name, numeric, dated, worded }) => name !== '' && (numeric || dated || worded));
  const worded = data.filter(
    ({ name, worded }) => !holdsData(name) && !isNothing(name) && !(worded && findWords([name])),
  );
  if (
    worded.length * 2 > data.length &&
    (data.length > 1 || columns[0].numeric || !/\d/.test(cells.join()) || rolesIn(first) > 0)
  )
    return true;
  if (data.length === 0) return rolesIn(first) > 0;

  if (columns.some(({ name, dated }) => dated && isDate(name))) return false;

  // A wide matrix may be headed by ids that are numbers.
  const labels = cells.slice(1).filter((cell) => cell !== '');
  if (labels.length < 2 || new Set(labels).size < labels.length) return false;
  if (roleOf(cells[0]) || /[\\/]/.test(cells[0].replace(/\d\//g, ''))) return true;
  if (cells[0] === '' && labels.length >= cells.length - 2 && columns[0].cells.length === Math.min(200, below.length))
    return true;
  const most = Math.max(...columns.slice(1, 1000).map(({ max }) => max));
  const beyond = labels.filter((label) => !(parseNumber(label, '.') <= most)).length;
  return labels.length > 4 && beyond > labels.length / 3;
}

function namesOf(header: Row, rows: Row[]): string[] {
  const names = header.cells.map(cleanId);
  if (names[0] === '#' && rows.every(({ cells }) => cells.length < names.length)) return names.slice(1);
  // R leaves out the header of its row names.
  const unnamedFirst =
    rows.length > 1 &&
    rows.every(({ cells }) => cells.length === names.length + 1) &&
    rows.some(({ cells }) => cells.at(-1) !== '') &&
    new Set(rows.map(({ cells }) => cells[0])).size === rows.length;
  return unnamedFirst ? ['', ...names] : names;
}

export const rowsProfiled = (width: number): number => Math.max(20, MAX_CELLS_PROFILED / Math.max(1, width));

function profile(names: readonly string[], head: readonly Row[]): Column[] {
  const rows = head.slice(0, rowsProfiled(names.length));
  return names.map((name, index) => {
    const cells = rows.map((row) => row.cells[index] ?? '').filter((cell) => !isNothing(cell));
    const numbers = cells.map((cell) => parseNumber(cell, '.')).filter((number) => !Number.isNaN(number));
    const numeric = numbers.length > cells.length * 0.6;
    const some = cells.slice(0, 50);
    return {
      ...{ index, name, cells, numbers, numeric },
      dated: !numeric && some.filter(isDate).length > some.length * 0.6,
      worded: !numeric && findWords(some) !== null,
      distinct: new Set(cells).size / Math.max(1, cells.length),
      min: Math.min(...numbers),
      max: Math.max(...numbers),
    };
  });
}

/** Dates, or numbers that as seconds or milliseconds fall between 1985 and 2040. */
export function holdsTimes({ dated, numeric, numbers }: Column): boolean {
  const likely = (number: number): boolean =>
    [1, 1e3, 1e6, 1e9].some((unit) => number > 4.7e8 * unit && number < 2.2e9 * unit);
  return dated || (numeric && numbers.filter(likely).length > numbers.length * 0.9);
}

/** Prices and measurements, which are not ids. */
export const holdsFractions = ({ numeric, numbers, cells }: Column): boolean =>
  numeric &&
  numbers.some((number) => !Number.isInteger(number)) &&
  !cells.every((cell) => /^\d+(\.\d{3})*$/.test(cell));

/** How a column is named in a sentence. */
export const columnLabel = (names: readonly string[], index: number): string =>
  names[index] ? `"${shortened(names[index], 40)}"` : `column ${index + 1}`;

/** A column given by its header, or by its number from 1. */
export function findColumn({ name, names, header }: Frame, wanted: string | number): number {
  const text = String(wanted);
  const plain = plainHeader(text);
  const byName =
    typeof wanted === 'number'
      ? []
      : [names.indexOf(text), names.findIndex((other) => plain && plainHeader(other) === plain)];
  const index = [...byName, /^\d+$/.test(text) ? Number(text) - 1 : -1].find((at) => at >= 0 && at < names.length);
  if (index !== undefined) return index;
  const present = header
    ? `Its columns are ${listOf(names.slice(0, 20).map((_, at) => columnLabel(names, at)))}`
    : `It has no header, so give a number from 1 to ${names.length}`;
  throw new InputError(`${name} has no column "${text}". ${present}.`);
}
