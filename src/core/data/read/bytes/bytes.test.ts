import { openAsBlob, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, describe, expect, it } from 'vitest';
import { openPath } from '../../../../cli/options/data.ts';
import { scratchFolder } from '../../../../testing/cli.ts';
import { loadContents, triplesOf } from '../../../../testing/load.ts';
import { readFiles } from '../read-files.ts';
import { chunksOf } from './bytes.ts';
import { crc32 } from './crc32.ts';
import { gunzipMembers } from './gzip-members.ts';

const fixture = (name: string): Buffer => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url));
const read = async (name: string, bytes: Uint8Array = fixture(name)) => (await loadContents({ [name]: bytes })).dataset;
const flipped = (bytes: Uint8Array, at: number): Uint8Array => bytes.map((byte, place) => byte ^ Number(place === at));
const RATINGS = 'user,item,rating\n1,7,4.5\n1,8,3\n2,7,1\n';

it('crc32 gives the published check value, in one piece or two', () => {
  expect(crc32(strToU8('123456789'))).toBe(0xcbf43926);
  expect(crc32(strToU8('3456789'), crc32(strToU8('12')))).toBe(0xcbf43926);
});

describe('gzip', () => {
  const members = [gzipSync(RATINGS), gzipSync(''), gzipSync('2,8,2\n')];
  const joined = Buffer.concat(members);

  it('reads every member', async () => {
    const { ratings, userIds, itemIds } = await read('two-members.csv.gz');
    expect([ratings.values.length, userIds.length, itemIds.length]).toEqual([600, 40, 30]);
    expect(triplesOf(await read('padded.gz', Buffer.concat([joined, Buffer.alloc(100)])))).toHaveLength(4);
  });

  it.each([1, 7, 1000])('finds the members in pieces of %i bytes', async (step) => {
    const parts: Uint8Array[] = [];
    for await (const part of gunzipMembers(chunksOf(new Blob([joined]), 0, joined.length, step), 'a')) parts.push(part);
    expect(Buffer.concat(parts).toString()).toBe(`${RATINGS}2,8,2\n`);
  });

  it.each([
    ['a wrong CRC', flipped(members[0], members[0].length - 8)],
    ['a wrong CRC in the first member', flipped(joined, members[0].length - 8)],
    ['a wrong size in the last member', flipped(joined, joined.length - 4)],
    ['a later member whose header is damaged', flipped(joined, members[0].length)],
    ['a last member that is cut short', joined.subarray(0, -10)],
  ])('refuses %s', (_, bytes) => expect(read('a.gz', bytes)).rejects.toThrow('a.gz is damaged'));

  it('refuses what would unpack past the limit, from its first bytes', async () => {
    const start = gzipSync(Buffer.alloc(40_000_000, '1,2,3\n'));
    let furthest = 0;
    const slice = (from: number, to: number) => {
      furthest = Math.max(furthest, from < 999_000 ? to : 0);
      return new Blob([start, Buffer.alloc(1_000_000)]).slice(from, to);
    };
    await expect(readFiles([{ name: 'a.gz', blob: { size: 1_000_000, slice } }], [], {}, {})).rejects.toThrow(
      'more than 200 times its size',
    );
    expect(furthest).toBeLessThan(100_000);
  });
});

describe('zip', () => {
  it('refuses a stored entry with a changed rating', () =>
    expect(read('bad-checksum.zip')).rejects.toThrow('bad-checksum.zip is damaged'));

  it.each([
    ['checksum', 16],
    ['size', 24],
  ])('refuses a deflated entry with another %s than the directory states', async (_, field) => {
    const zip = Buffer.from(zipSync({ 'a.csv': strToU8(RATINGS) }));
    await expect(read('a.zip', flipped(zip, zip.indexOf('PK\x01\x02') + field))).rejects.toThrow('a.zip is damaged');
  });
});

describe('a workbook', () => {
  const parts = unzipSync(fixture('hidden-sheet.xlsx'));
  const SHEET = 'xl/worksheets/sheet3.xml';

  it('takes a visible sheet before a hidden one, which can still be chosen', async () => {
    const files = { 'a.xlsx': fixture('hidden-sheet.xlsx') };
    const { dataset, report } = await loadContents(files);
    expect([dataset.ratings.values.length, report.files[0]]).toMatchObject([60, { form: { sheet: 'Ratings' } }]);
    expect((await loadContents(files, { sheet: 'Old' })).report.files[0]).toMatchObject({ form: { sheet: 'Old' } });
  });

  it('warns when only a hidden sheet holds ratings', async () => {
    const { report } = await loadContents({
      'a.xlsx': zipSync({ ...parts, [SHEET]: parts['xl/worksheets/sheet1.xml'] }),
    });
    expect(report.notes).toContainEqual({ level: 'warning', text: expect.stringContaining('"Old", a hidden sheet') });
  });

  it('refuses a changed cell, and a lost or garbled part', async () => {
    const stored = Buffer.from(zipSync(parts, { level: 0 }));
    await expect(read('a.xlsx', flipped(stored, stored.lastIndexOf('</v>') - 1))).rejects.toThrow('a.xlsx is damaged');
    const { [SHEET]: _, ...lacking } = parts;
    for (const broken of [lacking, { ...parts, 'xl/_rels/workbook.xml.rels': strToU8('<a/>') }])
      await expect(read('a.xlsx', zipSync(broken))).rejects.toThrow('a.xlsx is a damaged workbook');
  });
});

describe('a file that changed on disk', () => {
  const path = join(scratchFolder(afterAll), 'a.csv');
  it.each([
    ['as a Blob', async () => [{ name: 'a.csv', blob: await openAsBlob(path) }], `${RATINGS}3,7,2\n`],
    ['by its path', () => openPath(path), RATINGS.replace('4.5', '1.5')],
  ])('is refused %s, even beside a sound one', async (_, open, changed) => {
    writeFileSync(path, RATINGS);
    const files = [...(await open()), { name: 'b.csv', blob: new Blob([RATINGS]) }];
    writeFileSync(path, changed);
    utimesSync(path, 1, 1);
    await expect(readFiles(files, [], {}, {})).rejects.toThrow(/a\.csv.* changed/);
  });
});
