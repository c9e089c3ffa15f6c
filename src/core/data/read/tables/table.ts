import { InputError } from '../../../errors.ts';
import { formatCount } from '../../../format.ts';
import { checkpoint, type Job } from '../../../job.ts';
import { baseName, type Source } from '../bytes/source.ts';
import { isBlank, isDecoration } from '../cells/cells.ts';
import { LIMITS } from '../limits.ts';
import type { TableForm } from '../report.ts';
import type { BatchVisitor } from './columns.ts';
import type { RowVisitor } from './delimited.ts';

export interface Row {
  cells: string[];
  line: number;
}

/** A faster way through blocks of plain lines, which may work on several at once. */
export interface Shortcut {
  /** It is not given the lines before this one. */
  firstLine: number;
  blocksAtOnce: number;
  /** Resolves to null for a block that is not plain. `commit` is called in the file's order, and counts the lines. */
  read(block: Uint8Array): Promise<{ commit(firstLine: number): number } | null>;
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
  /** Where the format stores columns: the same rows, with no text made for them. */
  scanBatches?(visit: BatchVisitor, job: Job): Promise<void>;
}

export const HEAD_ROWS = 2000;
/** A code fence or comments. */
export const BEFORE_JSON = /^\s*((```|\/\/).*\s+)+/;
const ROWS_PER_CHECKPOINT = 10_000;

export function formOf({ archive, gzip }: Source, format: TableForm['format']): TableForm {
  return { format, archive, gzip, encoding: null, separator: null, lineEnd: null, quoted: false, sheet: null };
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
