type Cell = string | number | null | undefined;

// A spreadsheet runs a cell that starts with one of these as a formula, unless an apostrophe comes first.
// Text that already starts with apostrophes and such a character gets one more, so that reading undoes it exactly.
const FORMULA = /^'*[=+\-@\t\r]/;
const PLAIN_NUMBER = /^-\d+(\.\d+)?$/;

function writeCell(cell: Cell): string {
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  const text = FORMULA.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of CSV that is safe to open in a spreadsheet, with its line end. */
export const csvLine = (cells: readonly Cell[]): string => `${cells.map(writeCell).join(',')}\n`;

export const toCsv = (rows: readonly (readonly Cell[])[]): string => rows.map(csvLine).join('');

/** Undoes the apostrophe that `csvLine` puts before a would-be formula. */
export const unguardCell = (cell: string): string =>
  cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;

/** The shortest decimal that reads back as the same float32: 4.099999904632568 -> 4.1. */
export function shortFloat(value: number): number {
  if (Number.isInteger(value * 2)) return value;
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}
