import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, it } from 'vitest';
import { loadContents, triplesOf } from '../../../../testing/load.ts';
import { openSources } from '../bytes/source.ts';
import { ratingsFiles } from '../report.ts';
import { Collector } from '../rows/collector.ts';
import { batchReader } from '../rows/plain-columns.ts';
import { rowReader } from '../rows/rows.ts';
import { openParquet } from './parquet-table.ts';

const fixture = (name: string): Buffer => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url));
const read = async (bytes: Uint8Array) => (await loadContents({ 'a.parquet': bytes })).dataset;

// The first rows are as pyarrow reads them.
it.each([
  ['decimal-ids.parquet', '1234567890123456701 28 2'],
  ['float-ids.parquet', '12345601 20000028 2'],
  ['nanoseconds.parquet', '1 28 2'],
])('reads %s', async (name, row) => {
  const dataset = await read(fixture(name));
  expect([dataset.ratings.values.length, dataset.userIds.length, dataset.itemIds.length]).toEqual([600, 40, 30]);
  expect(triplesOf(dataset)).toContain(row);
  if (name.startsWith('nano'))
    expect(dataset.times?.[triplesOf(dataset).indexOf(row)]).toBe(Date.parse('2020-10-10T14:31:33Z') / 1000);
});

it('reads pages with checksums, gaps and lists, and refuses a changed byte in any column', async () => {
  const bytes = fixture('checksums.parquet');
  expect(triplesOf(await read(bytes))).toEqual(['1 a 4.5', '1 b 3', '2 a 1', '3 c 5']);
  for (const stored of [Buffer.from(Float64Array.of(4.5).buffer), '\x01\0\0\0b', '\x01\0\0\0z']) {
    const changed = Buffer.from(bytes);
    changed[changed.indexOf(stored) + stored.length - 1]--;
    await expect(read(changed)).rejects.toThrow('a.parquet is damaged');
  }
  await expect(read(bytes.subarray(0, -20))).rejects.toThrow('damaged or cut short');
});

it('reads by column what it reads row by row', async () => {
  const column = (type: string, ...values: unknown[]) =>
    fc.array(fc.constantFrom(...values, null), { minLength: 30, maxLength: 30 }).map((data) => ({ type, data }));
  const ids = fc.oneof(
    column('INT64', 0n, 7n, -7n, 999_999_999n, 1_000_000_000n, 2n ** 62n + 1n),
    column('DOUBLE', 7, -0, 1.5, 12_345_601, 1e21, Number.NaN),
    column('STRING', '7', '007', '7.0', ' a ', 'Amélie', 'NULL', 'Total', "'=1", '# a', 'a\nb\nc', 'user', ''),
  );
  const values = fc.oneof(
    column('FLOAT', 1, 4.1, -1, 9, Number.NaN, Number.POSITIVE_INFINITY),
    column('STRING', '4', '4,5', '3 stars', 'x'),
    column('BOOLEAN', true, false),
  );
  const times = fc.oneof(
    column('INT64', 1_600_000_000n, 1_600_000_000_123_456_789n, -5n),
    column('TIMESTAMP', new Date(1_600_000_000_123), new Date(-86_400_500)),
    column('STRING', '2020-09-13', '1600000000', 'soon'),
  );
  const { report } = await loadContents('user,item,rating,time\n1,2,3,1600000000\n2,3,4,1600000001\n');
  const rules = fc.record({
    numericIds: fc.subarray(['user', 'item'] as const),
    floatIds: fc.subarray(['user', 'item'] as const),
    decimal: fc.constantFrom('.', ','),
    timeFormat: fc.constantFrom('seconds', 'nanoseconds', 'iso', 'day-first', null),
    missing: fc.subarray([-1]),
    scale: fc.constantFrom(null, { min: 1, max: 5 }),
  });
  const property = fc.asyncProperty(fc.tuple(ids, ids, values, times), rules, async (columns, rules) => {
    const plan = { ...ratingsFiles(report)[0].plan, ...rules, firstLine: 1 };
    const columnData = columns.map((column, at) => ({ ...column, name: plan.names[at] }));
    const blob = new Blob([parquetWriteBuffer({ columnData, rowGroupSize: 17, pageSize: 40 })]);
    const table = await openParquet((await openSources([{ name: 'a', blob }]))[0]);
    const [byRow, byColumn] = [new Collector(true, 0), new Collector(true, 0)];
    await table.scan(rowReader('a', plan, byRow), {});
    await table.scanBatches?.(batchReader(plan, byColumn, rowReader('a', plan, byColumn)), {});
    const outcome = (rows: Collector) => [rows.toRows(), rows.skipped.groups, rows.badTimes.groups];
    expect(outcome(byColumn)).toEqual(outcome(byRow));
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
