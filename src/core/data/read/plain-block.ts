import { type Batch, Collector } from './collector.ts';
import { LIMITS } from './limits.ts';
import type { Plan } from './report.ts';
import { rowReader } from './rows.ts';
import { unitsPerSecond } from './times.ts';

/*
 * The byte-level path for large files: ASCII with no quotes. A line of plain numbers and ids goes straight into the columns,
 * and any other line through the general row reader. A property test holds the result equal to PapaParse's.
 */

export interface PlainRequest {
  block: Uint8Array;
  file: string;
  separator: string;
  plan: Plan;
}

/** Its rows' lines count from 0. */
export interface PlainResult {
  batch: Batch;
  lines: number;
}

const [LF, CR, QUOTE, MINUS, POINT, ZERO] = [10, 13, 34, 45, 46, 48];
const [OTHER, USER, ITEM, VALUE, TIME] = [0, 1, 2, 3, 4];
/** Up to here a decimal's digits and its power of ten are exact doubles, so their quotient is correctly rounded. */
const MOST_DIGITS = 15;
const byteSet = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
const DIGITS = byteSet(/\d/);
const ID_LETTERS = byteSet(/[\w.@-]/);
const POWERS_OF_TEN = Float64Array.from({ length: MOST_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

export function suitsPlainPath(
  { layout, columns, fillDown, words }: Plan,
  separator: string | null,
): separator is string {
  const simple = columns.user !== null && columns.event === null && columns.title === null && columns.kind === null;
  return layout === 'long' && simple && !fillDown && !words && [',', ';', '\t', '|', '::'].includes(separator ?? '');
}

/** Null if the block turns out not to be plain. */
export function readPlainBlock({ block, file, separator, plan }: PlainRequest): PlainResult | null {
  const into = new Collector(plan.timeFormat !== null, block.length / 12);
  const readCells = rowReader(file, { ...plan, firstLine: 0 }, into);
  let decoded: string | null | undefined;
  const textOf = (): string | null => {
    if (decoded === undefined) decoded = plainText(block);
    return decoded;
  };
  const readNumbers = numberLineReader(block, textOf, separator, plan, into);
  let lines = 0;
  for (let at = 0; at < block.length; lines++) {
    let end = readNumbers(at);
    if (end < 0) {
      for (end = at; end < block.length && block[end] !== LF && block[end] !== CR; end++);
      const text = textOf();
      if (text === null) return null;
      readCells(text.slice(at, end).split(separator), lines);
    }
    at = end + (block[end] === CR && block[end + 1] === LF ? 2 : 1);
  }
  return { batch: into.toBatch(), lines };
}

/** Null unless the block is ASCII with no quotes, so that its text has the same offsets as its bytes. */
function plainText(block: Uint8Array): string | null {
  const text = new TextDecoder().decode(block);
  return text.length === block.length && !['"', '\x1a', '\uFFFD'].some((sign) => text.includes(sign)) ? text : null;
}

/** Makes a function that reads the line at an offset and returns its end, or -1 if it is not all plain numbers. */
function numberLineReader(
  bytes: Uint8Array,
  textOf: () => string | null,
  separator: string,
  plan: Plan,
  into: Collector,
): (start: number) => number {
  const { columns, missing } = plan;
  const perSecond = plan.timeFormat === null ? 1 : unitsPerSecond(plan.timeFormat);
  if (perSecond === undefined || plan.decimal !== '.') return () => -1;
  const roles = Uint8Array.from(plan.names, (_, at) =>
    [null, columns.user, columns.item, columns.value, columns.time].indexOf(at),
  ).map((role) => (role > TIME ? OTHER : role));
  const last = roles.length - 1;
  // In a column of numbers, a word may mean "no id" or "total", which the general reader knows about.
  const idBytes = [USER, ITEM].map((role) =>
    plan.numericIds.includes(role === USER ? 'user' : 'item') || plan.spelledIds ? DIGITS : ID_LETTERS,
  );
  const mark = separator.charCodeAt(0);
  const doubled = separator.length === 2;
  const { min, max } = plan.scale ?? { min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY };
  // A last line with no line end is left to the general reader, so no loop here can run off the end.
  const safeEnd = Math.max(bytes.lastIndexOf(LF), bytes.at(-1) === LF ? 0 : bytes.lastIndexOf(CR));

  return (start) => {
    if (start >= safeEnd) return -1;
    let at = start;
    let user = 0;
    let item = 0;
    let userText = '';
    let itemText = '';
    let value = 1;
    let time = Number.NaN;
    for (let column = 0; ; column++) {
      const role = roles[column];
      let byte = bytes[at];
      if (role === OTHER) {
        for (; byte !== mark && byte !== LF && byte !== CR; byte = bytes[++at]) {
          if (byte === QUOTE || byte > 127 || byte === 35) return -1;
        }
      } else if (role === USER || role === ITEM) {
        const first = at;
        let number = 0;
        for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) number = number * 10 + (byte - ZERO);
        const digits = at - first;
        const allowed = idBytes[role - USER];
        if (allowed[byte] || digits === 0 || digits > 9 || (digits > 1 && bytes[first] === ZERO)) {
          while (allowed[byte]) byte = bytes[++at];
          const id = textOf()?.slice(first, at);
          if (!id || id.length > LIMITS.idLetters || id === plan.names[column]) return -1;
          if (role === USER) userText = id;
          else itemText = id;
        } else if (role === USER) user = number;
        else item = number;
      } else {
        const negative = byte === MINUS && role === VALUE;
        if (negative) byte = bytes[++at];
        const first = at;
        let number = 0;
        for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) number = number * 10 + (byte - ZERO);
        const digits = at - first;
        if (digits === 0 || digits > MOST_DIGITS) return -1;
        if (role === VALUE) {
          if (byte === POINT) {
            const point = at;
            for (byte = bytes[++at]; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at])
              number = number * 10 + (byte - ZERO);
            if (at - first - 1 > MOST_DIGITS) return -1;
            number /= POWERS_OF_TEN[at - point - 1];
          }
          value = negative ? -number : number;
        } else time = number / perSecond;
      }
      if (column === last) break;
      if (byte !== mark || (doubled && bytes[++at] !== mark)) return -1;
      at++;
    }
    if (bytes[at] !== LF && bytes[at] !== CR) return -1;
    if (columns.value !== null && (value < min || value > max || (missing.length > 0 && missing.includes(value))))
      return -1;
    if (userText) user = into.userKeys.keyOf(userText);
    if (itemText) item = into.itemKeys.keyOf(itemText);
    into.add(user, item, value, time);
    return at;
  };
}
