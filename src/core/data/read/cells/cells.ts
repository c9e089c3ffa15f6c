import { unguardCell } from '../../../files/csv.ts';
import type { DecimalMark } from '../report.ts';

const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/ };
const WITH_WORDS =
  /^([+-]?\d+(?:[.,]\d+)?)(?:\s*\/\s*(?:5|10|100)|\s*(?:stars?|out of \d+(?: stars)?|[★*%])|(?:\s+[-–=:(]\s*|[-–=:]\s+|[=(])\p{L}\D*)$/iu;
const STAR_SIGNS = /^([★⭐*]*)(½?)☆*$/u;
const NOTHING = /^(|null|nan|n\/?a|none|nil|#n\/a|<na>|\\n|[-–—?.])$/i;

export const isBlank = (cells: readonly string[]): boolean => cells.every((cell) => cell.trim() === '');

/** Empty, or one of the ways in which programs and people write "nothing". */
export const isNothing = (cell: string): boolean => NOTHING.test(cell);

/** A trimmed cell as a number, or NaN. Also reads "1,200", "4 stars", "4/5", "5 - loved it" and "★★★½". */
export function parseNumber(cell: string, decimal: DecimalMark): number {
  if (decimal === '.' && PLAIN_NUMBER.test(cell)) return Number(cell);
  const text = cell
    .replace(/^'|^[$€£¥]\s?|\s?[$€£¥]$|\uFE0F/g, '')
    .replace('−', '-')
    .replace(/[０-９．]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^(\d) ?½$/, '$1.5');
  if (GROUPED[decimal].test(text))
    return Number(text.replace(decimal === '.' ? /[^\d.+-]/g : /[^\d,+-]/g, '').replace(',', '.'));
  const pointed = (WITH_WORDS.exec(text)?.[1] ?? text).replace(',', '.');
  if (PLAIN_NUMBER.test(pointed)) return Number(pointed);
  const [, stars, half] = STAR_SIGNS.exec(text) ?? [];
  return stars || half ? stars.length + half.length / 2 : Number.NaN;
}

/** What frames a pasted table: a code fence, a rule such as `|---|---|`, or a database's "(8 rows)". */
export function isDecoration(cells: readonly string[]): boolean {
  if (/^[1-9a-z]/i.test(cells[0] ?? '') && !cells[0].startsWith('o')) return false;
  const text = cells.join('').trim();
  return (
    /^(```\w*|\(\d+ rows?\)|only showing top \d+ rows?)$/.test(text) ||
    (/^[-=+:|\s]+$/.test(text) && /---|===/.test(text))
  );
}

export const isNumber = (cell: string): boolean => !Number.isNaN(parseNumber(cell, '.')) || GROUPED[','].test(cell);

/** `doubtful` is a cell like "1,234", if nothing else tells whether its mark is for decimals or thousands. */
export function findDecimalMark(
  cells: readonly string[],
  separator: string | null,
): { mark: DecimalMark; doubtful?: string } {
  const marked = cells.filter((cell) => /^[+-]?[\d\s']*[.,][\d.,]+$/.test(cell));
  const either = (cell: string): boolean => /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
  const sure = marked.filter((cell) => !either(cell));
  const commas = sure.filter((cell) => /^[^,]*,\d+$|\..*\./.test(cell)).length;
  if (sure.length > 0 || marked.length === 0) return { mark: commas * 2 > sure.length ? ',' : '.' };
  return { mark: separator === ';' ? ',' : '.', doubtful: marked[0] };
}

export const FLOAT_ID = /^(-?\d+)[.,]0+$/;

/** A whole number with its thousands marked, or as NumPy writes it: "1,034", "1.034000000000000000e+03". */
export const SPELLED_ID = /^([1-9]\d{0,2}([,.'\s]\d{3})+|\d\.\d{18}e\+(0\d|1[0-4]))$/;
export const unspelled = (id: string): string =>
  !SPELLED_ID.test(id) ? id : id.includes('e') ? String(Number(id)) : id.replace(/\D/g, '');

/** What is left of an id without its case, its spacing, and the ways in which a whole number can be written. */
export function looseId(id: string): string {
  if (SPELLED_ID.test(id)) return unspelled(id);
  return id
    .replace(FLOAT_ID, '$1')
    .replace(/^0+(?=\d)/, '')
    .normalize('NFKC')
    .replace(/(?<=\p{L})\.$/u, '')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replaceAll('’', "'");
}

/** An id as typed, less padding and what spreadsheets add to keep text from being a formula or a number. */
export function cleanId(cell: string | undefined): string {
  const text = cell?.trim() ?? '';
  if (text.startsWith('="') && text.endsWith('"')) return text.slice(2, -1);
  return unguardCell(text);
}

/** A copy that does not keep alive the block of text that it was cut from. */
export const detached = (text: string): string => ` ${text}`.slice(1);

export const shortened = (text: string, most = 60): string => (text.length > most ? `${text.slice(0, most)}…` : text);

/** A spreadsheet's, Parquet's or JSON's value as a cell. */
export function cellOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (value instanceof Uint8Array) return new TextDecoder().decode(value);
  if (Array.isArray(value)) return value.map((part) => (typeof part === 'object' ? '' : String(part))).join('|');
  return typeof value === 'object' ? '' : String(value);
}
