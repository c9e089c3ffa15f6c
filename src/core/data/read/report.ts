import type { ReadOptions } from '../../experiment/read-options.ts';

export const ROLES = ['user', 'item', 'value', 'time', 'event', 'title'] as const;
export type Role = (typeof ROLES)[number];

export type Layout = NonNullable<ReadOptions['layout']>;
export type DecimalMark = NonNullable<ReadOptions['decimal']>;

/**
 * `iso` is year first, and `named-month` is like "6 Sep 2005" or "Sep 6, 2005". Any date may carry a time of day and a
 * zone; without a zone it is UTC. `spreadsheet` counts days from 30 December 1899.
 */
export type TimeFormat =
  | 'seconds'
  | 'milliseconds'
  | 'microseconds'
  | 'nanoseconds'
  | 'spreadsheet'
  | 'yyyymmdd'
  | 'iso'
  | 'day-first'
  | 'month-first'
  | 'named-month';

/** `partition` is a column that folders such as "rating=4.5" hold. `timestamp` is in milli- or microseconds. */
export type ParquetType =
  'text' | 'integer' | 'float' | 'decimal' | 'boolean' | 'date' | 'timestamp' | 'nanoseconds' | 'partition' | 'other';

/** How a file's bytes become rows of cells. */
export interface TableForm {
  format: 'text' | 'xlsx' | 'parquet' | 'json' | 'jsonl';
  /** The archive that the file is in, if any. */
  archive: string | null;
  gzip: boolean;
  /** A WHATWG name, such as "utf-8", "utf-16le" or "windows-1252". */
  encoding: string | null;
  /** One space stands for any run of spaces and tabs, and two for a run of two or more. */
  separator: string | null;
  lineEnd: '\n' | '\r\n' | '\r' | null;
  /** Whether the first rows hold a double quote. */
  quoted: boolean;
  sheet: string | null;
  /** Set for a sheet that the workbook hides. */
  hidden?: true;
  /** Of each column of a Parquet file. */
  types?: ParquetType[];
  /** Set where text read as Windows-1252 has runs of accents, as another script's code page gives. */
  garbled?: true;
}

/**
 * How rows of cells become ratings. Columns count from 0. Every cell is trimmed; blank rows, comments and repeats of
 * the header are passed over; an id loses the apostrophe that guards a formula (`unguardCell`).
 */
export interface Plan {
  layout: Layout;
  /** Lines above the header, or above the first row. */
  skipLines: number;
  header: boolean;
  /** Rows that start before this line hold no data. */
  firstLine: number;
  /** One for each column; empty text where there is no header. */
  names: string[];
  /**
   * In a wide matrix or a list, `user` (or `item`) holds each row's id; without it, rows are numbered from 1.
   * With no `value` and no `event`, each row counts 1. With a `year`, and `item` equal to `title`, an id is "Title (Year)".
   */
  columns: Record<Role | 'year' | 'genres' | 'kind', number | null>;
  /** Other columns of a log that describe its items. An item has what its first row gives. */
  attributes?: number[];
  /** The one user of a file with no user column. */
  person: string | null;
  /** In a wide matrix, the columns that hold ratings, and whose they are. */
  matrix: { column: number; id: string }[];
  /** Whether the rows of a wide matrix are labelled like "260: Star Wars", of which the number is the id. */
  numberedRows: boolean;
  decimal: DecimalMark;
  /** Where values are written as words, what each counts, in lower case. */
  words?: { word: string; value: number }[];
  /** An id that is written once for each group of rows, as under merged cells. */
  fillDown?: 'user' | 'item';
  timeFormat: TimeFormat | null;
  /** Values that mean "not rated". */
  missing: number[];
  /** Values outside it are skipped. */
  scale: ReadOptions['scale'] | null;
  /** An event is matched in lower case. One that is not listed counts 1. */
  weights: NonNullable<ReadOptions['weights']>;
  /** Id columns that hold numbers, in which NULL, NaN or NA means no id. */
  numericIds: ('user' | 'item')[];
  /** Id columns written like "17850.0", which is read as "17850". */
  floatIds: ('user' | 'item')[];
  /** Id columns written like "1,034", which is read as "1034". */
  spelledIds?: ('user' | 'item')[];
}

export interface RatingsFileReport {
  role: 'ratings';
  name: string;
  form: TableForm;
  plan: Plan;
  /** The first rows under the header, cut to the first columns. */
  preview: string[][];
}

export type FileReport =
  | RatingsFileReport
  | { role: 'catalogue'; name: string; form: TableForm; entries: number }
  | { role: 'ignored'; name: string; reason: string };

export interface SkippedRow {
  file: string;
  line: number;
  /** The column and the value at fault, where there is one. */
  detail: string;
  text: string;
}

export interface SkippedGroup {
  cause: string;
  count: number;
  /** The first of them, up to `LIMITS.skippedRowsKept`. */
  rows: SkippedRow[];
}

/** One way to give the columns their roles, with enough to judge it by. */
export interface Candidate {
  /** What choosing it does, and the options to lay over the present ones. */
  label: string;
  options: ReadOptions;
  /** The headers of the user, the item and the value; null where there is no such column. */
  headers: (string | null)[];
  /** A few rows of the same three. */
  sample: string[][];
  ratings: number;
  users: number;
  items: number;
  /** How many rows those counts are of, or null if of all. */
  firstRows: number | null;
}

export interface Note {
  /** A guess is most likely right. A warning is about what cannot be known from the file, or looks wrong in it. */
  level: 'guess' | 'warning';
  text: string;
  /** The other reading, as options to lay over the present ones. */
  fix?: { label: string; options: ReadOptions };
  /** Where no reading of the columns is clearly ahead: the one taken, and then its rivals. */
  candidates?: Candidate[];
}

/** What was read, and how. Plain JSON. Data that came from no file has no `files`. */
export interface ReadReport {
  files: FileReport[];
  /** Rows, or cells of a wide matrix, that could not be used. */
  skipped: number;
  skippedByCause: SkippedGroup[];
  /** Rows merged into another of the same user and item. */
  duplicates: number;
  /** Pairs of implicit data left out because their sum is not above 0. */
  cancelled: number;
  notes: Note[];
}

export const ratingsFiles = (report: ReadReport): RatingsFileReport[] =>
  report.files.filter((file) => file.role === 'ratings');

/** The readings to choose among, or none where one is clearly ahead. */
export const candidatesOf = ({ notes }: ReadReport): Candidate[] =>
  notes.find(({ level, candidates }) => level === 'warning' && candidates)?.candidates ?? [];

export const isWide = (layout: Layout): boolean => layout === 'users-in-rows' || layout === 'items-in-rows';

export function withOptions(present: ReadOptions | undefined, changes: ReadOptions): ReadOptions {
  const columns = changes.columns && { columns: { ...present?.columns, ...changes.columns } };
  return { ...present, ...changes, ...columns };
}

/** Ends the message for a catalogue that came without ratings, so that the page can join it to the loaded ones. */
export const ONLY_A_CATALOGUE = 'Give it together with its ratings.';
/** Whether other options might get past a refusal. Nothing helps a picture, or a file that is empty or damaged. */
export const mayBeMisread = (message: string): boolean =>
  /^No (ratings|row|count|column)|is a catalogue|has no column|cannot be both|is no sheet|is not text|known encoding/.test(
    message,
  );
export const SWAP = 'Swap users and items';
