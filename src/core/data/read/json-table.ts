import { InputError } from '../../errors.ts';
import { formatBytes } from '../../format.ts';
import { checkpoint } from '../../job.ts';
import { cellOf } from './cells.ts';
import { roleOf } from './headers.ts';
import { LIMITS } from './limits.ts';
import type { TableForm } from './report.ts';
import type { Source } from './source.ts';
import { formOf, HEAD_ROWS, headCollector, readingLabel, type Table, tableOfRows } from './table.ts';

type Fields = Record<string, unknown>;

/** The text of one record. In a list, `line` is its place in the list. */
interface JsonRecord {
  text: string;
  line: number;
}

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Whole numbers too long for a double stay text, so that an id of 19 digits is kept. Undefined if it is not JSON. */
function parseJson(text: string): unknown {
  // Python writes NaN, which JSON lacks.
  const exact = !/\d{16}|NaN/.test(text)
    ? text
    : text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|NaN/g, (token) =>
        /^(-?\d{16,}|NaN)$/.test(token) ? `"${token}"` : token,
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
    const texts = this.#list ? this.#entries(piece) : piece.split('\n');
    texts[0] = this.#rest + texts[0];
    this.#rest = texts.pop() ?? '';
    return texts.map((text) => ({ text, line: ++this.#count })).filter(({ text }) => text.trim() !== '');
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

async function* recordsOf(source: Source, encoding: string, list: boolean): AsyncIterable<[JsonRecord[], number]> {
  const decoder = new TextDecoder(encoding);
  const cutter = new RecordCutter(list);
  let done = 0;
  for await (const chunk of source.chunks()) {
    done += chunk.length;
    yield [cutter.push(decoder.decode(chunk, { stream: true })), Math.min(1, done / source.size)];
    if (cutter.waiting > LIMITS.wholeBytes) throw tooLong(source.name);
  }
  if (cutter.unclosed) throw notJson(source.name);
  yield [cutter.push('\n'), 1];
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
export async function openJson(source: Source, encoding: string): Promise<Table> {
  const { name } = source;
  let start = '';
  for await (const chunk of source.chunks()) {
    start += new TextDecoder(encoding).decode(chunk);
    if (start.length > 4096) break;
  }
  const list = /^\s*\[/.test(start) && !/^\s*\[.*\]\s*\n\s*\[/.test(start.slice(0, 4096));
  const first: JsonRecord[] = [];
  let whole = false;
  let size = 0;
  for await (const [records, fraction] of recordsOf(source, encoding, list)) {
    for (const record of records) first.push(record);
    size = Math.ceil(first.length / fraction);
    whole ||= !list && first.length > 0 && parseJson(first[0].text) === undefined;
    if (whole && fraction * source.size > LIMITS.wholeBytes) throw tooLong(name);
    if (!whole && first.length >= HEAD_ROWS) break;
  }
  const form = { ...formOf(source, list || whole || first.length === 1 ? 'json' : 'jsonl'), encoding };
  if (!list && form.format === 'json')
    return tableOfObject(name, form, parseJson(first.map(({ text }) => text).join('\n')));

  first.length = Math.min(first.length, HEAD_ROWS);
  const names = namesOf(first.map(({ text }) => parseJson(text)));
  // A record that is not JSON becomes a row of one cell, which is then skipped and listed.
  const rowOf = (text: string): string[] => cellsOf(parseJson(text) ?? text, names);
  const head = headCollector(name);
  for (const { text, line } of first) head.visit(rowOf(text), line);
  return {
    ...{ name, form, names, size },
    head: async () => head.rows,
    async scan(visit, job) {
      for await (const [records, fraction] of recordsOf(source, encoding, list)) {
        for (const { text, line } of records) visit(rowOf(text), line);
        await checkpoint(job, { label: readingLabel(name), fraction });
      }
    },
  };
}

/** A list under some key, pandas' "split", "columns" and "index" forms, or `{user: {item: value}}`. */
function tableOfObject(name: string, form: TableForm, value: unknown): Table {
  if (!isFields(value)) throw notJson(name);
  const ofRecords = (records: unknown[], names = namesOf(records)): Table =>
    tableOfRows(
      name,
      form,
      records.map((record) => cellsOf(record, names)),
      names,
    );
  const [keys, parts] = [Object.keys(value), Object.values(value)];
  const [records] = parts
    .filter((part): part is unknown[] => Array.isArray(part) && typeof part[0] === 'object')
    .sort((a, b) => b.length - a.length);
  if (records) return ofRecords(records, Array.isArray(value.columns) ? value.columns.map(cellOf) : undefined);
  if (parts.length === 0 || !parts.every((part) => typeof part === 'object' && part !== null))
    return ofRecords([value]);

  const groups = parts as Fields[];
  const named = (names: string[]): boolean => names.filter(roleOf).length >= 2;
  if (named(keys))
    return ofRecords(
      Object.keys(groups[0]).map((row) => groups.map((column) => column[row])),
      keys,
    );
  if (named(Object.keys(groups[0]))) return ofRecords(groups);
  const rows = groups.flatMap((ratings, at) =>
    Object.entries(ratings).map(([item, rating]) => [keys[at], item, rating]),
  );
  return ofRecords(rows, ['user', 'item', 'value']);
}
