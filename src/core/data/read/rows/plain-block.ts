import { afterLineEnd, endOfLastLine } from '../bytes/text.ts';
import { unitsPerSecond } from '../cells/times.ts';
import { LIMITS } from '../limits.ts';
import type { Plan } from '../report.ts';
import { type Batch, Collector } from './collector.ts';
import { rowReader } from './rows.ts';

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

// One by one, so that the bundler puts the numbers themselves into the byte loop.
const LF = 10;
const CR = 13;
const QUOTE = 34;
const HASH = 35;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const NINE = 57;
/** A column's role. The fifth is the time. */
const OTHER = 0;
const USER = 1;
const ITEM = 2;
const VALUE = 3;
/** Up to here a decimal's digits and its power of ten are exact doubles, so their quotient is correctly rounded. */
const MAX_DIGITS = 15;
const byteSet = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
const DIGITS = byteSet(/\d/);
const ID_LETTERS = byteSet(/[\w.@-]/);
const POWERS_OF_TEN = Float64Array.from({ length: MAX_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Whether a row's rating follows from its user, item, value and time alone. */
export function isPlainPlan({ layout, columns, fillDown, words, attributes }: Plan): boolean {
  const simple = columns.user !== null && columns.event === null && columns.title === null && columns.kind === null;
  return layout === 'long' && simple && !fillDown && !words && !attributes;
}

export const suitsPlainPath = (plan: Plan, separator: string | null): separator is string =>
  isPlainPlan(plan) && [',', ';', '\t', '|', '::'].includes(separator ?? '');

/** Null if the block turns out not to be plain. */
export function readPlainBlock({ block, file, separator, plan }: PlainRequest): PlainResult | null {
  const into = new Collector(plan.timeFormat !== null, block.length / 12);
  const readCells = rowReader(file, { ...plan, firstLine: 0 }, into);
  let decoded: string | null | undefined;
  const textOf = (): string | null => {
    if (decoded === undefined) decoded = plainText(block);
    return decoded;
  };
  const form = lineFormOf(plan, separator);
  // A last line with no line end is left to the general reader, so the byte loop cannot run off the end.
  const wholeLines = block.subarray(0, endOfLastLine(block, block.length));
  let lines = 0;
  for (let at = 0; at < block.length; lines++) {
    const before = into.count;
    if (form) at = readPlainLines(wholeLines, at, form, textOf, into);
    lines += into.count - before;
    if (at === block.length) break;
    let end = at;
    while (end < block.length && block[end] !== LF && block[end] !== CR) end++;
    const text = textOf();
    if (text === null) return null;
    readCells(text.slice(at, end).split(separator), lines);
    at = afterLineEnd(block, end);
  }
  return { batch: into.toBatch(), lines };
}

/** Null unless the block is ASCII with no quotes, so that its text has the same offsets as its bytes. */
function plainText(block: Uint8Array): string | null {
  const text = new TextDecoder().decode(block);
  return text.length === block.length && !['"', '\x1a', '\uFFFD'].some((sign) => text.includes(sign)) ? text : null;
}

/** What a plan asks of each line, in the form that the byte loop wants it. */
interface LineForm {
  roles: Uint8Array;
  names: string[];
  userBytes: Uint8Array;
  itemBytes: Uint8Array;
  mark: number;
  doubled: boolean;
  perSecond: number;
  min: number;
  max: number;
  missing: number[];
}

/** Null where only the general reader can read the plan's times or decimals. */
function lineFormOf(plan: Plan, separator: string): LineForm | null {
  const { columns, names } = plan;
  const perSecond = plan.timeFormat === null ? 1 : unitsPerSecond(plan.timeFormat);
  if (perSecond === undefined || plan.decimal !== '.') return null;
  const places = [null, columns.user, columns.item, columns.value, columns.time];
  // In a column of numbers, a word may mean "no id" or "total", which the general reader knows about.
  const bytesOf = (role: 'user' | 'item'): Uint8Array =>
    plan.numericIds.includes(role) || plan.spelledIds ? DIGITS : ID_LETTERS;
  const valued = columns.value !== null;
  const { min, max } = (valued && plan.scale) || { min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY };
  return {
    roles: Uint8Array.from(names, (_, at) => Math.max(OTHER, places.indexOf(at))),
    names,
    userBytes: bytesOf('user'),
    itemBytes: bytesOf('item'),
    mark: separator.charCodeAt(0),
    doubled: separator.length === 2,
    perSecond,
    min,
    max,
    missing: valued ? plan.missing : [],
  };
}

/** Adds a row for each line from `start` on, and returns where the first line that is not plain starts. */
function readPlainLines(
  bytes: Uint8Array,
  start: number,
  form: LineForm,
  textOf: () => string | null,
  into: Collector,
): number {
  const { roles, mark, doubled, perSecond, min, max, missing } = form;
  const last = roles.length - 1;
  let line = start;
  while (line < bytes.length) {
    let at = line;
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
          if (byte === QUOTE || byte > 127 || byte === HASH) return line;
        }
      } else if (role === USER || role === ITEM) {
        const first = at;
        let number = 0;
        for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) number = (number * 10 + (byte - ZERO)) | 0;
        const digits = at - first;
        const allowed = role === USER ? form.userBytes : form.itemBytes;
        if (allowed[byte] || digits === 0 || digits > 9 || (digits > 1 && bytes[first] === ZERO)) {
          while (allowed[byte]) byte = bytes[++at];
          const id = textOf()?.slice(first, at);
          if (!id || id.length > LIMITS.idLetters || id === form.names[column]) return line;
          if (role === USER) userText = id;
          else itemText = id;
        } else if (role === USER) user = number;
        else item = number;
      } else {
        const negative = byte === MINUS && role === VALUE;
        if (negative) byte = bytes[++at];
        const first = at;
        let number = 0;
        for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) number = number * 10 + (byte - ZERO);
        const digits = at - first;
        if (digits === 0 || digits > MAX_DIGITS) return line;
        if (role === VALUE) {
          if (byte === POINT) {
            const point = at;
            for (byte = bytes[++at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) {
              number = number * 10 + (byte - ZERO);
            }
            if (at - first - 1 > MAX_DIGITS) return line;
            number /= POWERS_OF_TEN[at - point - 1];
          }
          value = negative ? -number : number;
        } else time = number / perSecond;
      }
      if (column === last) break;
      if (byte !== mark || (doubled && bytes[++at] !== mark)) return line;
      at++;
    }
    if (bytes[at] !== LF && bytes[at] !== CR) return line;
    if (value < min || value > max || (missing.length > 0 && missing.includes(value))) return line;
    if (userText !== '') user = into.userKeys.keyOf(userText);
    if (itemText !== '') item = into.itemKeys.keyOf(itemText);
    into.add(user, item, value, time);
    line = afterLineEnd(bytes, at);
  }
  return line;
}
