import { InputError, isAbort, isInputError, messageOf } from '../../errors.ts';
import type { ReadOptions } from '../../experiment/read-options.ts';
import { formatCount } from '../../format.ts';
import { checkpoint, type Job } from '../../job.ts';
import { isBlank, isDecoration } from './cells.ts';
import type { RowVisitor } from './delimited.ts';
import { LIMITS } from './limits.ts';
import type { TableForm } from './report.ts';
import { baseName, firstBytes, type Source, startsWith } from './source.ts';
import { knownEncoding, markedEncoding } from './text.ts';
import { openTextTable, type Shortcut } from './text-table.ts';

export interface Row {
  cells: string[];
  line: number;
}

/** Rows of text cells, whatever the file's format. */
export interface Table {
  name: string;
  form: TableForm;
  /** Set where the format itself names the columns. Otherwise any header is among the rows. */
  names?: string[];
  /** About how many rows there are. */
  size: number;
  /** The first rows that are not blank, trimmed. */
  head(): Promise<Row[]>;
  scan(visit: RowVisitor, job: Job, shortcut?: Shortcut): Promise<void>;
}

export const HEAD_ROWS = 2000;
/** A code fence or comments. */
export const BEFORE_JSON = /^\s*((```|\/\/).*\s+)+/;
const ROWS_PER_CHECKPOINT = 10_000;

const OTHER_KINDS: [magic: string, what: string][] = [
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['GIF8', 'a picture'],
  ['RIFF', 'a picture or a recording'],
  ['%PDF', 'a PDF document'],
  ['\xd0\xcf\x11\xe0', 'an old Excel workbook (.xls), or one with a password'],
  ['\x93NUMPY', 'a NumPy array'],
  ['ARROW1', 'an Arrow or Feather file'],
  ['\x80\x04\x95', 'a Python pickle'],
  ['SQLite format', 'a database'],
  ['BZh9', 'packed with bzip2'],
  ['\xfd7zXZ', 'packed with xz'],
  ['7z\xbc\xaf', 'packed with 7-Zip'],
  ['Rar!', 'packed with RAR'],
  ['\x28\xb5\x2f\xfd', 'packed with Zstandard'],
  ['\xff\xfe\x00\x00', 'text in UTF-32'],
  ['LATENTLB', 'one of the lab’s own saved files'],
];

export const notATable = (name: string, what: string): InputError =>
  new InputError(
    `${name} is ${what}. Ratings are read from CSV or other text, .xlsx, Parquet and JSON, also in a .zip or .gz.`,
  );

export function formOf({ archive, gzip }: Source, format: TableForm['format']): TableForm {
  return { format, archive, gzip, encoding: null, separator: null, lineEnd: null, quoted: false, sheet: null };
}

/** The tables in a file, told by its contents and not by its name. Only a workbook has several. */
export async function openTables(source: Source, options: ReadOptions): Promise<Table[]> {
  const head = (await firstBytes(source, 4096)).subarray(0, 4096);
  if (head.length === 0) throw new InputError(`${source.name} is empty. Save or download it again.`);
  if (startsWith(head, 'PK\x03\x04')) return (await import('./xlsx-table.ts')).openWorkbook(source);
  if (startsWith(head, 'PAR1')) return [await (await import('./parquet-table.ts')).openParquet(source)];
  const other = OTHER_KINDS.find(([magic]) => startsWith(head, magic));
  if (other) throw notATable(source.name, other[1]);
  if (startsWith(head.subarray(257), 'ustar')) throw notATable(source.name, 'a tar archive, so unpack it first');

  const encoding = options.encoding ? knownEncoding(options.encoding) : markedEncoding(head);
  const text = new TextDecoder(encoding ?? 'utf-8').decode(head);
  const controls = [...text].filter((letter) => letter < '\t' || (letter > '\r' && letter < '\x1a')).length;
  if (controls > text.length / 50 && !options.separator) throw notATable(source.name, 'not text');
  if (/^\s*<(!doctype|html|\?xml|svg)/i.test(text)) throw notATable(source.name, 'a web page or XML');
  if (/^\s*\[?(\{\s*u?'|(\([^()\n]*,[^()\n]*\),?\s*){2})/.test(text))
    throw notATable(source.name, 'Python’s printed values');
  if (/^\s*(\{\s*["}]|\[\s*[[{\]]|\[.*\]\s*\n\s*\[)/.test(text.replace(BEFORE_JSON, ''))) {
    return [await (await import('./json-table.ts')).openJson(source, encoding)];
  }
  return [await openTextTable(source, encoding, options.separator)];
}

/** Collects a table's head. */
export function headCollector(name: string): { rows: Row[]; visit: RowVisitor } {
  const rows: Row[] = [];
  const visit: RowVisitor = (cells, line) => {
    if (rows.length >= HEAD_ROWS || isBlank(cells) || isDecoration(cells)) return;
    if (cells.length > LIMITS.columns) {
      throw new InputError(
        `${name} has more than ${formatCount(LIMITS.columns)} columns. Save it with one rating on each line.`,
      );
    }
    rows.push({ cells: cells.map((cell) => cell.trim()), line });
  };
  return { rows, visit };
}

export const readingLabel = (name: string): string => `Reading ${baseName(name)}`;

/** A table whose rows are already in memory. */
export function tableOfRows(name: string, form: TableForm, rows: string[][], names?: string[]): Table {
  return {
    name,
    form,
    names,
    size: rows.length,
    async head() {
      const head = headCollector(name);
      for (let at = 0; at < rows.length && head.rows.length < HEAD_ROWS; at++) head.visit(rows[at], at + 1);
      return head.rows;
    },
    async scan(visit, job) {
      for (let at = 0; at < rows.length; at++) {
        if (at % ROWS_PER_CHECKPOINT === 0)
          await checkpoint(job, { label: readingLabel(name), fraction: at / rows.length });
        visit(rows[at], at + 1);
      }
    },
  };
}

/** Runs a library's parser, and turns whatever it throws into a message about the file. */
export async function parsing<T>(name: string, format: string, parse: () => Promise<T>): Promise<T> {
  try {
    return await parse();
  } catch (error) {
    if (isInputError(error) || isAbort(error)) throw error;
    throw new InputError(
      `${name} could not be read as ${format} (${messageOf(error).slice(0, 120)}). Save it again, or as CSV.`,
    );
  }
}
