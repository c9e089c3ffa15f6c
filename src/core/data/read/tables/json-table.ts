import { InputError } from '../../../errors.ts';
import { formatBytes } from '../../../format.ts';
import { checkpoint } from '../../../job.ts';
import { joinBytes, type Source } from '../bytes/source.ts';
import { decodeNoting, narrowed } from '../bytes/text.ts';
import { cellOf } from '../cells/cells.ts';
import { roleOf } from '../cells/headers.ts';
import { LIMITS } from '../limits.ts';
import { noRatings } from '../refusals.ts';
import type { TableForm } from '../report.ts';
import { entriesOf, type Fields, flatRecords, isFields } from './json-records.ts';
import { BEFORE_JSON, formOf, HEAD_ROWS, headCollector, readingLabel, type Table, tableOfRows } from './table.ts';

/** The text of one record. In a list, `line` is its place in the list. */
interface JsonRecord {
  text: string;
  line: number;
}

/** Whole numbers too long for a double stay text, so that an id of 19 digits is kept. Undefined if it is not JSON. */
function parseJson(text: string): unknown {
  // Python writes NaN and Infinity, which JSON lacks, and people leave a comma after the last field.
  const exact = !/\d{16}|NaN|Infinity|,\s*([\]}]|$)/.test(text)
    ? text
    : text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|NaN|-?Infinity|,(?=\s*(?:[\]}]|$))/g, (token) =>
        token === ',' ? '' : /^(-?\d{16,}|NaN|-?Infinity)$/.test(token) ? `"${token}"` : token,
      );
  try {
    return JSON.parse(exact);
  } catch {
    return undefined;
  }
}

/** Cuts JSON Lines, or the entries of one long list, out of text that arrives in pieces. */
class RecordCutter {
  #rest = '';
  #depth = 0;
  #inText = false;
  #escaped = false;
  #count = 0;
  #list: boolean;

  constructor(list: boolean) {
    this.#list = list;
  }

  get waiting(): number {
    return this.#rest.length;
  }

  get unclosed(): boolean {
    return this.#depth !== 0;
  }

  push(piece: string): JsonRecord[] {
    const texts = this.#list ? this.#entries(piece) : piece.split(/\r\n?|\n/);
    texts[0] = this.#rest + texts[0];
    this.#rest = texts.pop() ?? '';
    return texts.map((text) => ({ text, line: ++this.#count })).filter(({ text }) => !/^\s*($|```|\/\/)/.test(text));
  }

  #entries(piece: string): string[] {
    const texts: string[] = [];
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const sign = piece[at];
      if (this.#escaped) this.#escaped = false;
      else if (sign === '"') this.#inText = !this.#inText;
      else if (this.#inText) this.#escaped = sign === '\\';
      else if (sign === '[' || sign === '{') start = this.#depth++ === 0 ? at + 1 : start;
      else if (sign === ',' ? this.#depth === 1 : (sign === ']' || sign === '}') && --this.#depth === 0) {
        texts.push(piece.slice(start, at));
        start = at + 1;
      }
    }
    return [...texts, piece.slice(start)];
  }
}

/** Text in pieces that end neither inside a character nor between CR and LF. */
async function* piecesOf(source: Source, form: TableForm, encoding: string | null): AsyncIterable<[string, number]> {
  let rest: Uint8Array = new Uint8Array(0);
  let done = 0;
  for await (const chunk of narrowed(source.chunks(), encoding)) {
    const bytes = joinBytes([rest, chunk]);
    const cut = bytes.findLastIndex((byte) => byte < 0x30 && byte !== 13) + 1;
    if (cut === 0 && bytes.length > LIMITS.lineBytes) throw notJson(source.name);
    rest = bytes.subarray(cut);
    done += chunk.length;
    yield [decodeNoting(form, bytes.subarray(0, cut), encoding), Math.min(1, done / source.size)];
  }
  yield [`${decodeNoting(form, rest, encoding)}\n`, 1];
}

async function* recordsOf(
  name: string,
  pieces: AsyncIterable<[string, number]>,
  list: boolean,
): AsyncIterable<[JsonRecord[], number]> {
  const cutter = new RecordCutter(list);
  for await (const [piece, fraction] of pieces) {
    yield [cutter.push(piece), fraction];
    if (cutter.waiting > LIMITS.wholeBytes) throw tooLong(name);
  }
  if (cutter.unclosed) throw notJson(name);
}

const notJson = (name: string): InputError =>
  new InputError(`${name} is not valid JSON, or is cut short. Save or download it again.`);
const tooLong = (name: string): InputError =>
  new InputError(
    `${name} holds a single JSON value of more than ${formatBytes(LIMITS.wholeBytes)}. Save it as JSON Lines or CSV.`,
  );

function namesOf(records: readonly unknown[]): string[] | undefined {
  const names = new Set(records.slice(0, HEAD_ROWS).filter(isFields).flatMap(Object.keys));
  return names.size > 0 ? [...names] : undefined;
}

function cellsOf(record: unknown, names: string[] | undefined): string[] {
  if (Array.isArray(record)) return record.map(cellOf);
  return isFields(record) && names
    ? names.map((name) => (Object.hasOwn(record, name) ? cellOf(record[name]) : ''))
    : [cellOf(record)];
}

/** A list and JSON Lines are streamed. A single object is read whole. */
export async function openJson(source: Source, encoding: string | null): Promise<Table> {
  const { name } = source;
  const form: TableForm = { ...formOf(source, 'json'), encoding: encoding ?? 'utf-8' };
  let start = '';
  for await (const [piece] of piecesOf(source, form, encoding)) {
    start += piece;
    if (start.length > 4096) break;
  }
  start = start.slice(0, 4096).replace(BEFORE_JSON, '');
  const list = /^\s*\[/.test(start) && !/^\s*\[.*\]\s*\n\s*\[/.test(start);
  const records = (): AsyncIterable<[JsonRecord[], number]> => recordsOf(name, piecesOf(source, form, encoding), list);
  const first: JsonRecord[] = [];
  let whole = false;
  let size = 0;
  for await (const [some, fraction] of records()) {
    for (const record of some) first.push(record);
    size = Math.ceil(first.length / fraction);
    whole ||= !list && first.length > 0 && parseJson(first[0].text) === undefined;
    if (whole && fraction * source.size > LIMITS.wholeBytes) throw tooLong(name);
    if (!whole && first.length >= HEAD_ROWS) break;
  }
  if (!list && (whole || first.length === 1))
    return tableOfObject(name, form, parseJson(first.map(({ text }) => text).join('\n')));
  if (!list) form.format = 'jsonl';

  first.length = Math.min(first.length, HEAD_ROWS);
  // A record that is not JSON becomes a row of one cell, which is then skipped and listed.
  const flat = (text: string): unknown[] => flatRecords(parseJson(text) ?? text);
  const names = namesOf(first.flatMap(({ text }) => flat(text)));
  const head = headCollector(name);
  for (const { text, line } of first) for (const record of flat(text)) head.visit(cellsOf(record, names), line);
  return {
    ...{ name, form, names, size },
    head: async () => head.rows,
    async scan(visit, job) {
      for await (const [some, fraction] of records()) {
        for (const { text, line } of some) for (const record of flat(text)) visit(cellsOf(record, names), line);
        await checkpoint(job, { label: readingLabel(name), fraction });
      }
    },
  };
}

/** A list under some key, pandas' "split", "columns" and "index" forms, or each user's entries under their id. */
function tableOfObject(name: string, form: TableForm, value: unknown): Table {
  if (!isFields(value)) throw notJson(name);
  const ofRecords = (nested: unknown[], stated?: string[]): Table => {
    const records = nested.flatMap(flatRecords);
    const names = stated ?? namesOf(records);
    const rows = records.map((record) => cellsOf(record, names));
    return tableOfRows(name, form, rows, names);
  };
  const [keys, parts] = [Object.keys(value), Object.values(value)];
  const nested = parts.length > 0 && parts.every((part) => typeof part === 'object' && part !== null);
  const groups = parts as Fields[];
  const named = (names: string[]): boolean => names.filter(roleOf).length >= 2;
  const lists = parts
    .filter((part): part is unknown[] => Array.isArray(part) && typeof part[0] === 'object')
    .sort((a, b) => b.length - a.length);
  const shapes = new Set(lists.map(([record]) => Object.keys(record ?? {}).join()));
  const namesUser = (record: unknown): boolean => Object.keys(record ?? {}).some((key) => roleOf(key) === 'user');
  const byUser = nested && lists.length > 1 && shapes.size === 1 && !namesUser(lists[0][0]);
  if (lists.length > 0 && !byUser)
    return ofRecords(lists[0], Array.isArray(value.columns) ? value.columns.map(cellOf) : undefined);
  if (parts.length > 1 && !named(keys) && parts.every((part) => typeof part === 'number'))
    return ofRecords(entriesOf(value));
  if (!nested && !named(keys)) throw noRatings(name, 'it holds no list of records', null);
  if (!nested) return ofRecords([value]);
  if (named(keys)) {
    const rows = Object.keys(groups[0]).map((row) => groups.map((column) => column[row]));
    return ofRecords(rows, keys);
  }
  if (named(Object.keys(groups[0]))) return ofRecords(groups);
  return ofRecords(groups.flatMap((held, at) => entriesOf(held).map((entry) => ({ user: keys[at], ...entry }))));
}
