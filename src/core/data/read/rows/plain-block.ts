import { lazy } from '../../../lazy.ts';
import { afterLineEnd, endOfLastLine } from '../bytes/text.ts';
import { hasOrder, showsOrder, timeParser, unitsPerSecond } from '../cells/times.ts';
import { LIMITS } from '../limits.ts';
import type { Plan } from '../report.ts';
import { cutLine, RowParser } from '../tables/delimited.ts';
import { type Batch, Collector } from './collector.ts';
import { rowReader } from './rows.ts';

/*
 * The byte-level path. A line of ASCII whose numbers, dates and ids are plain and unquoted goes straight into the
 * columns, and any other line through the general row reader. A property test holds the two ways equal.
 */

export interface PlainRequest {
  block: Uint8Array;
  file: string;
  separator: string;
  plan: Plan;
  /** False where bytes beyond ASCII are in another encoding. */
  isUtf8: boolean;
  /** The causes of skipping of which enough examples are kept already. */
  fullCauses?: string[];
  /** The items that earlier blocks have described, which saves describing them again. */
  described?: ReadonlyMap<string, unknown>;
}

/** Its rows' lines count from 0. */
export interface PlainResult {
  batch: Batch;
  lines: number;
}

// One by one, so that the bundler puts the numbers themselves into the byte loop.
const LF = 10;
const CR = 13;
const CTRL_Z = 26;
const QUOTE = 34;
const HASH = 35;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const NINE = 57;
/** A column's role. The fifth is a time as a number. */
const OTHER = 0;
const USER = 1;
const ITEM = 2;
const VALUE = 3;
const DATE = 5;
/** One call to the decoder takes about as long as so many bytes do. */
const BYTES_PER_DECODING = 400;
const NO_USER = 'No user';
/** Lines with quotes or other letters are slow one by one, so a block may have a few, and then one in eight. */
const ODD_LINES = { first: 50, share: 1 / 8 };
/** Up to here a decimal's digits and its power of ten are exact doubles, so their quotient is correctly rounded. */
const MAX_DIGITS = 15;
const byteSet = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });
const DIGITS = byteSet(/\d/);
const ID_LETTERS = byteSet(/[\w.@-]/);
const POWERS_OF_TEN = Float64Array.from({ length: MAX_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Whether a row's rating follows from its user, item, value and time alone. */
export function isPlainPlan({ layout, columns, fillDown, words, attributes }: Plan): boolean {
  const simple = columns.user !== null && columns.event === null && columns.title === null && columns.kind === null;
  return layout === 'long' && simple && !fillDown && !words && !attributes;
}

/** Here the columns that describe items are no hindrance: an item's first row goes through the general reader. */
export function suitsPlainPath(plan: Plan, separator: string | null): separator is string {
  const bare = { ...plan, columns: { ...plan.columns, title: null }, attributes: undefined };
  const { title, item } = plan.columns;
  return isPlainPlan(bare) && title !== item && [',', ';', '\t', '|', '::'].includes(separator ?? '');
}

/** Null if the block turns out not to be plain. */
export function readPlainBlock(request: PlainRequest): PlainResult | null {
  const { block, file, separator, plan } = request;
  const into = new Collector(plan.timeFormat !== null, block.length / 12);
  for (const cause of request.fullCauses ?? []) into.skipped.fullCauses.add(cause);
  const readCells = rowReader(file, { ...plan, firstLine: 0 }, into);
  const textOf = textReader(block);
  const form = lineFormOf(request, into);
  let [lines, oddLines] = [0, 0];
  const parser = new RowParser(separator, (cells) => readCells(cells, lines));
  // A last line with no line end is left to the general reader, so the byte loop cannot run off the end.
  const wholeLines = block.subarray(0, endOfLastLine(block, block.length));
  for (let at = 0; at < block.length; lines++) {
    if (form) {
      const before = into.count + form.userless;
      at = readPlainLines(wholeLines, at, form, textOf, into);
      lines += into.count + form.userless - before;
    }
    if (at === block.length) break;
    const end = endOfLine(block, at);
    if (isOdd(block, at, end)) {
      const line = UTF8.decode(block.subarray(at, end));
      const isReadable = line.length === end - at || request.isUtf8;
      if (!isReadable || /[\cZ\uFFFD]/.test(line) || ++oddLines > ODD_LINES.first + ODD_LINES.share * lines)
        return null;
      parser.push(line);
      if (parser.inQuotes) return null;
    } else readCells(cutLine(textOf(at, end), separator), lines);
    at = afterLineEnd(block, end);
  }
  into.skipped.count(NO_USER, form?.userless ?? 0);
  return { batch: into.toBatch(), lines };
}

type TextReader = (start: number, end: number) => string;

/** For stretches of ASCII. Most blocks need few, so the whole is decoded only once many have been asked for. */
function textReader(block: Uint8Array): TextReader {
  const whole = lazy(() => asciiOf(block));
  let left = block.length / BYTES_PER_DECODING;
  return (start, end) => (left-- > 0 ? UTF8.decode(block.subarray(start, end)) : whole().slice(start, end));
}

function isRepeated(bytes: Uint8Array, earlier: number, start: number, length: number): boolean {
  for (let at = length - 1; at >= 0; at--) if (bytes[earlier + at] !== bytes[start + at]) return false;
  return true;
}

/** Text with the same offsets as the bytes. Only what was ASCII is right. */
function asciiOf(block: Uint8Array): string {
  const words = new Int32Array(Math.ceil(block.length / 4));
  new Uint8Array(words.buffer).set(block);
  for (let at = 0; at < words.length; at++) words[at] &= 0x7f7f7f7f;
  return UTF8.decode(words);
}

function isOdd(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] === QUOTE || bytes[at] === CTRL_Z || bytes[at] > 127) return true;
  return false;
}

function endOfLine(bytes: Uint8Array, start: number): number {
  let end = start;
  while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
  return end;
}

/** Where a cell that opens with a quote ends, or -1 unless it is ASCII and closes on its line. */
function afterQuoted(bytes: Uint8Array, start: number): number {
  for (let at = start + 1; bytes[at] !== LF && bytes[at] !== CR && bytes[at] < 128; at++) {
    if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) return at;
  }
  return -1;
}

/** What a plan asks of each line, in the form that the byte loop wants it. */
interface LineForm {
  roles: Uint8Array;
  names: string[];
  userBytes: Uint8Array;
  itemBytes: Uint8Array;
  mark: number;
  doubled: boolean;
  /** For each role, whether its ids are written like 17850.0. */
  floatIds: boolean[];
  perSecond: number;
  parseTime(cell: string): number;
  countsOrder: boolean;
  /** Null where rows do not describe their items. */
  isDescribed: ((key: number, id: string) => boolean) | null;
  min: number;
  max: number;
  missing: number[];
  /** Much of a shop's log is by guests. Once no more examples are wanted, such lines are only counted, in `userless`. */
  countsUserless: boolean;
  userless: number;
}

/** Null where only the general reader can read the plan's decimals. */
function lineFormOf({ plan, separator, described }: PlainRequest, into: Collector): LineForm | null {
  const { columns, names, timeFormat } = plan;
  if (plan.decimal !== '.') return null;
  const perSecond = timeFormat === null ? 1 : unitsPerSecond(timeFormat);
  const places = [null, columns.user, columns.item, columns.value, ...(perSecond ? [] : [null]), columns.time];
  const describedKeys = new Set<number>();
  function isDescribed(key: number, text: string): boolean {
    if (describedKeys.has(key)) return true;
    const id = text || String(key);
    if (described?.has(id) || into.described.has(id)) describedKeys.add(key);
    return describedKeys.has(key);
  }
  // In a column of numbers, a word may mean "no id" or "total", which the general reader knows about.
  const bytesOf = (role: 'user' | 'item'): Uint8Array =>
    plan.numericIds.includes(role) || plan.floatIds.includes(role) || plan.spelledIds ? DIGITS : ID_LETTERS;
  const valued = columns.value !== null;
  const { min, max } = (valued && plan.scale) || { min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY };
  return {
    roles: Uint8Array.from(names, (_, at) => Math.max(OTHER, places.indexOf(at))),
    names,
    userBytes: bytesOf('user'),
    itemBytes: bytesOf('item'),
    mark: separator.charCodeAt(0),
    doubled: separator.length === 2,
    floatIds: [false, plan.floatIds.includes('user'), plan.floatIds.includes('item')],
    perSecond: perSecond ?? 1,
    parseTime: timeParser(timeFormat ?? 'iso'),
    countsOrder: hasOrder(timeFormat),
    isDescribed: columns.title !== null || plan.attributes ? isDescribed : null,
    min,
    max,
    missing: valued ? plan.missing : [],
    countsUserless: into.skipped.fullCauses.has(NO_USER),
    userless: 0,
  };
}

/** Adds a row for each line from `start` on, and returns where the first line that is not plain starts. */
function readPlainLines(bytes: Uint8Array, start: number, form: LineForm, textOf: TextReader, into: Collector): number {
  const { roles, mark, doubled, perSecond, min, max, missing, countsOrder, isDescribed } = form;
  const last = roles.length - 1;
  let date = '';
  let dateAt = 0;
  let dateLength = -1;
  let dateTime = Number.NaN;
  let line = start;
  while (line < bytes.length) {
    let at = line;
    let user = 0;
    let item = 0;
    let userText = '';
    let itemText = '';
    let hasUser = true;
    let value = 1;
    let time = Number.NaN;
    for (let column = 0; ; column++) {
      const role = roles[column];
      let byte = bytes[at];
      if (role === OTHER && byte === QUOTE && column > 0) {
        at = afterQuoted(bytes, at);
        if (at < 0) return line;
        byte = bytes[at];
      } else if (role === OTHER || role === DATE) {
        const first = at;
        for (; byte !== mark && byte !== LF && byte !== CR; byte = bytes[++at]) {
          if (byte === QUOTE || byte > 127 || byte === HASH) return line;
        }
        if (role === DATE) {
          if (at - first !== dateLength || !isRepeated(bytes, dateAt, first, dateLength)) {
            date = textOf(first, at).trim();
            dateTime = form.parseTime(date);
            dateAt = first;
            dateLength = at - first;
          }
          time = dateTime;
          if (Number.isNaN(time)) return line;
        }
      } else if (role === USER && form.countsUserless && (byte === mark || byte === LF || byte === CR)) hasUser = false;
      else if (role === USER || role === ITEM) {
        const first = at;
        let number = 0;
        for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) number = (number * 10 + (byte - ZERO)) | 0;
        const digits = at - first;
        const allowed = role === USER ? form.userBytes : form.itemBytes;
        if (allowed[byte] || digits === 0 || digits > 9 || (digits > 1 && bytes[first] === ZERO)) {
          while (allowed[byte]) byte = bytes[++at];
          const id = textOf(first, at);
          if (!id || id.length > LIMITS.idLetters || id === form.names[column]) return line;
          if (role === USER) userText = id;
          else itemText = id;
        } else {
          if (role === USER) user = number;
          else item = number;
          if (byte === POINT && bytes[at + 1] === ZERO && form.floatIds[role]) {
            do byte = bytes[++at];
            while (byte === ZERO);
          }
        }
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
    if (!hasUser) {
      form.userless++;
      line = afterLineEnd(bytes, at);
      continue;
    }
    if (userText !== '') user = into.userKeys.keyOf(userText);
    if (itemText !== '') item = into.itemKeys.keyOf(itemText);
    if (isDescribed && !isDescribed(item, itemText)) return line;
    if (countsOrder && showsOrder(date)) into.datesInOrder++;
    into.add(user, item, value, time);
    line = afterLineEnd(bytes, at);
  }
  return line;
}
