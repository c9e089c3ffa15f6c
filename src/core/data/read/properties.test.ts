import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { gzipSync, strToU8, zipSync } from 'fflate';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { loadContents, triplesOf } from '../../../testing/load.ts';
import { isInputError } from '../../errors.ts';
import type { Source } from './bytes/source.ts';
import { ratingsFiles } from './report.ts';
import { Collector } from './rows/collector.ts';
import { readPlainBlock, suitsPlainPath } from './rows/plain-block.ts';
import { rowReader } from './rows/rows.ts';
import { RowParser } from './tables/delimited.ts';
import { openTables } from './tables/open-tables.ts';

const runs = (numRuns: number): fc.Parameters<unknown> => ({ seed: 20_240_229, numRuns });
const SLOW = { timeout: 120_000 };

const id = fc.oneof(
  fc.nat(3000).map(String),
  fc.constantFrom(
    '007',
    '7',
    '__proto__',
    '1234567890123456789',
    'Zoë',
    '€uro',
    'a,b',
    'a;b',
    'a|b',
    'say "hi"',
    'O’Neil',
    'Toy Story',
  ),
  fc.stringMatching(/^[A-Z][a-zé0-9]{3,8}\d$/),
);
const ratings = fc.uniqueArray(
  fc.record({
    user: id,
    item: id,
    value: fc.integer({ min: 1, max: 10 }).map((halves) => halves / 2),
    time: fc.integer({ min: 9e8, max: 1.7e9 }),
  }),
  { minLength: 3, maxLength: 40, selector: ({ user, item }) => `${user}\n${item}` },
);
const dialects = fc.record({
  separator: fc.constantFrom(',', ';', '\t', '|', '::', ' ', '   '),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  header: fc.constantFrom(['userId', 'movieId', 'rating', 'timestamp'], ['CUSTOMER_ID', 'Product', 'Stars', 'date']),
  order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
  times: fc.constantFrom('seconds', 'milliseconds', 'iso'),
  above: fc.constantFrom([], ['# a comment'], ['Export', '']),
  marked: fc.boolean(),
  quoteAll: fc.boolean(),
  decimalComma: fc.boolean(),
  lastLineEnd: fc.boolean(),
});
type Rating = (typeof ratings extends fc.Arbitrary<infer T> ? T : never)[number];
type Dialect = typeof dialects extends fc.Arbitrary<infer T> ? T : never;

function write(rows: Rating[], dialect: Dialect): Uint8Array {
  const { separator, lineEnd, encoding, times } = dialect;
  const quote = (cell: string): string =>
    dialect.quoteAll || cell.includes(separator[0]) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
  const line = (cells: string[]): string => dialect.order.map((at) => quote(cells[at])).join(separator);
  const body = rows.map(({ user, item, value, time }) => [
    user,
    item,
    String(value).replace('.', dialect.decimalComma ? ',' : '.'),
    times === 'iso' ? new Date(time * 1000).toISOString() : String(times === 'seconds' ? time : time * 1000),
  ]);
  const text =
    [...dialect.above, ...[dialect.header, ...body].map(line)].join(lineEnd) + (dialect.lastLineEnd ? lineEnd : '');
  if (encoding === 'windows-1252') return Buffer.from(text.replaceAll('€', '\x80').replaceAll('’', '\x92'), 'latin1');
  const bytes = Buffer.from((dialect.marked ? '\uFEFF' : '') + text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

async function expectRoundTrip(rows: Rating[], dialect: Dialect): Promise<void> {
  const { dataset, report } = await loadContents({ file: write(rows, dialect) });
  const read = triplesOf(dataset).map((triple, row) => `${triple} ${dataset.times?.[row]}`);
  expect(read.sort()).toEqual(rows.map(({ user, item, value, time }) => `${user} ${item} ${value} ${time}`).sort());
  expect(report.skipped).toBe(0);
}

function* cut<T extends { length: number; slice(from: number, to: number): T }>(
  whole: T,
  sizes: number[],
): Iterable<T> {
  for (let at = 0, turn = 0; at < whole.length; at += sizes[turn++ % sizes.length])
    yield whole.slice(at, at + sizes[turn % sizes.length]);
}

async function rowsInChunks(bytes: Uint8Array, sizes: number[]): Promise<unknown[]> {
  const source: Source = {
    ...{ name: 'file', archive: null, gzip: false, size: bytes.length, bytes: null },
    async *chunks() {
      yield* cut(bytes, sizes);
    },
  };
  const rows: unknown[] = [];
  await (await openTables(source, {}))[0].scan((cells, line) => rows.push([line, ...cells]), {});
  return rows;
}

const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 8 });

describe('a random dataset', SLOW, () => {
  it('reads back from a random dialect', () =>
    fc.assert(fc.asyncProperty(ratings, dialects, expectRoundTrip), runs(300)));

  it('reads back from a file of several blocks', () =>
    fc.assert(
      fc.asyncProperty(ratings, dialects, (some, dialect) => {
        const rows = Array.from({ length: 7000 }, (_, at) => ({ ...some[at % some.length], user: String(at) }));
        return expectRoundTrip(rows, dialect);
      }),
      runs(6),
    ));

  it('gives the same rows in random chunks, as text and as JSON', () =>
    fc.assert(
      fc.asyncProperty(ratings, dialects, chunkSizes, async (rows, dialect, sizes) => {
        const lines = rows.map((row) => JSON.stringify(row));
        const json = [`[${lines.join(`,${dialect.lineEnd}`)}]`, lines.join(dialect.lineEnd)].map((text) =>
          strToU8(text),
        );
        for (const bytes of [write(rows, dialect), ...json])
          expect(await rowsInChunks(bytes, sizes)).toEqual(await rowsInChunks(bytes, [bytes.length]));
      }),
      runs(40),
    ));

  it('gives back quoted cells wherever a block ends', () => {
    const cell = fc.string({ unit: fc.constantFrom('a', 'é', ',', '"', '\n', ' '), maxLength: 6 });
    const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1 });
    fc.assert(
      fc.property(table, fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }), (rows, sizes) => {
        const read: string[][] = [];
        const parser = new RowParser(',', (cells) => read.push(cells));
        for (const lines of cut(Papa.unparse(rows, { newline: '\n' }).split('\n'), sizes))
          parser.push(`${lines.join('\n')}\n`);
        parser.end();
        expect(read).toEqual(rows);
      }),
      runs(1000),
    );
  });
});

describe('the byte-level path', SLOW, () => {
  it('equals the general reader, on sound lines and broken ones', async () => {
    const cell = fc.oneof(
      { weight: 6, arbitrary: fc.nat(2e9).map(String) },
      fc.constant(''),
      { weight: 3, arbitrary: fc.stringMatching(/^-?\d{1,9}\.\d{0,9}$/) },
      fc.constantFrom(
        '',
        '007',
        '-0',
        '99',
        '1e3',
        ' 4',
        'NaN',
        '#',
        '# a',
        'x',
        '.5',
        ':',
        '12345678901234567890',
        'user',
        'item',
        'a-1@b.c',
        'Total',
        'a b',
        '---',
        ...[
          '7.0',
          '7.00',
          '07.0',
          '7.01',
          '2020-01-02',
          '2020-01-02 08:30',
          '13/01/2020',
          ' 01/02/2020',
          'é',
          '"a,b"',
          '"4"',
          'a"b',
          '"a""b"',
          '"a" ',
          '""',
        ],
      ),
    );
    const line = fc.oneof(
      { weight: 5, arbitrary: fc.array(cell, { minLength: 5, maxLength: 5 }) },
      fc.array(cell, { maxLength: 7 }),
    );
    const block = fc.array(fc.tuple(line, fc.constantFrom('\n', '\r\n', '\r')), { minLength: 1, maxLength: 30 });
    const header = fc.shuffledSubarray(['user', 'item', 'rating', 'timestamp', 'other'], { minLength: 5 });
    const firstTime = fc.constantFrom('5', '2020-01-02', '13/01/2020');
    const options = fc.constantFrom(
      {},
      { missing: [99] },
      { scale: { min: 0, max: 1e9 } },
      { columns: { value: null } },
    );
    await fc.assert(
      fc.asyncProperty(
        block,
        header,
        fc.constantFrom(',', ';', '\t', '|', '::'),
        options,
        fc.boolean(),
        fc.constantFrom('5', 'u5', '5.0'),
        fc.tuple(firstTime, fc.boolean(), fc.subarray(['No user'])),
        async (lines, order, separator, read, ended, firstId, [time, titled, fullCauses]) => {
          const names = order.map((name) => (titled && name === 'other' ? 'title' : name));
          const firstCell = (name: string): string =>
            /user|item/.test(name) ? firstId : name === 'timestamp' ? time : name === 'title' ? 'Heat' : '5';
          const first = `${names.join(separator)}\n${names.map(firstCell).join(separator)}\n`;
          const [{ plan }] = ratingsFiles((await loadContents(first, read)).report);
          const whole = lines.map(([cells, end]) => cells.join(separator) + end).join('');
          const text = ended ? whole : `${whole}1${separator}2`;
          const general = new Collector(true, 0);
          for (const cause of fullCauses) general.skipped.fullCauses.add(cause);
          const parser = new RowParser(separator, rowReader('file', { ...plan, firstLine: 0 }, general));
          parser.line = 0;
          parser.push(text);
          const plain = readPlainBlock({
            block: strToU8(text),
            file: 'file',
            separator,
            plan,
            isUtf8: true,
            fullCauses,
          });
          if (!suitsPlainPath(plan, separator)) return;
          const batch = general.toBatch();
          for (const each of [batch, plain?.batch]) each?.skipped.sort((a, b) => a.cause.localeCompare(b.cause));
          expect(plain).toEqual({ batch, lines: parser.line });
        },
      ),
      runs(300),
    );
  });
});

describe('a damaged file ends in a dataset or a clear message', SLOW, () => {
  const fixture = (name: string): Uint8Array => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
  const long = strToU8('user,item,rating,date\n1,"a, b",4.5,2020-01-02\n2,c,3,13/01/2020\n2,d,1,\n3,c,2,1600000000\n');
  const edit = fc.tuple(
    fc.nat(),
    fc.constantFrom('set', 'insert', 'delete', 'end'),
    fc.oneof(fc.nat(255), fc.constantFrom(...strToU8('",;:\n\r\t {}[]#0-.'))),
  );

  it.each<[string, Uint8Array, number]>([
    ['a long table', long, 150],
    ['a matrix', strToU8('Timestamp,Name,Rate [A],Rate [B]\n1/2/2024,Ann,5,\n1/3/2024,Bob,yes,2\n'), 150],
    ['blocks', strToU8('1:\n10,3,2005-09-06\n2:\n11,4,2005-09-06\n'), 60],
    ['lists', strToU8('0 11 12 13\n1 12\n2 11 14\n3 13 14 15\n4 15\n5 16\n'), 60],
    ['a catalogue', strToU8('id,title,year,genres\n1,"A, The (1999)",1999,X|Y\n2,B,NULL,\n'), 80],
    ['a JSON list', strToU8('[{"user":1,"ratings":[{"item":"a\\"","rating":4}]},{"user":2,"ratings":{"b":3}}]'), 300],
    ['a JSON object', strToU8('{"a":{"x":1,"y":2},"b":[["x",3]],"c":[{"item":"y"}]}'), 300],
    ['JSON Lines', strToU8('{"user":1,"item":2,"rating":4}\n{"user":2,"item":2,"rating":1}\n'), 200],
    ['gzip', gzipSync(long, { mtime: 1e12 }), 100],
    ['zip', zipSync({ 'a.csv': long, 'b.csv': [long, { level: 0 }] }, { mtime: 1e12 }), 300],
    ['Parquet', fixture('int96.parquet'), 200],
    ['a workbook', fixture('club.xlsx'), 60],
  ])('%s', (kind, sound, count) =>
    fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
        const bytes = [...sound];
        for (const [place, how, byte] of edits) {
          const at = place % (bytes.length + 1);
          if (how === 'end') bytes.length = at;
          else bytes.splice(at, Number(how !== 'insert'), ...(how === 'delete' ? [] : [byte]));
        }
        try {
          const { dataset } = await loadContents({
            file: Uint8Array.from(bytes),
            ...(kind === 'a catalogue' && { long }),
          });
          expect(dataset.ratings.values.length).toBeGreaterThan(0);
          expect(dataset.ratings.values.every(Number.isFinite)).toBe(true);
        } catch (error) {
          if (!isInputError(error)) throw error;
        }
      }),
      runs(count),
    ),
  );
});
