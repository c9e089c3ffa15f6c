import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { loadContents } from '../../../testing/load.ts';
import { LIMITS } from './limits.ts';
import { type Loaded, type ReadJob, readFiles } from './read-files.ts';
import { readPlainBlock } from './rows/plain-block.ts';

const LINE = '1000,2000,3.5,0\n';

/** A file of any size that takes no memory: the same line over and over. */
function readEndless(size: number, job: ReadJob, onRead = (_bytes: number): void => {}): Promise<Loaded> {
  const slice = (start: number, end: number) => {
    onRead(end - start);
    return new Blob([LINE.repeat((end - start) / LINE.length)]);
  };
  return readFiles(
    [{ name: 'large.csv', blob: { size, slice } }],
    [],
    { columns: { user: 1, item: 2, value: 3 } },
    job,
  );
}

/** A zip whose directory says that its one file unpacks to `size` bytes. */
function zipClaiming(size: number): Uint8Array {
  const zip = Buffer.from(zipSync({ 'a.csv': strToU8(LINE) }));
  zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
  return zip;
}

describe('past a limit', { timeout: 60_000 }, () => {
  it('refuses too many rows from the first of them, and points to Spark', async () => {
    let read = 0;
    await expect(readEndless(LINE.length * 2e8, {}, (bytes) => (read += bytes))).rejects.toThrow(/rows.*Spark/);
    expect(read).toBeLessThan(10_000_000);
  });

  it.each<[string, string | Uint8Array, string]>([
    ['columns', `${'1,'.repeat(LIMITS.columns)}1\n`, 'more than 100,000 columns'],
    ['a line', 'x'.repeat(LIMITS.lineBytes + 1), 'a line of more than 16 MB'],
    ['an archive', zipClaiming(4e9), 'unpacks to more than 200 times its size'],
  ])('refuses %s', (_, contents, message) => expect(loadContents({ file: contents })).rejects.toThrow(message));

  it('refuses too many files', async () => {
    const blob = { size: 0, slice: () => ({ arrayBuffer: async () => new ArrayBuffer(0) }) };
    const files = Array.from({ length: LIMITS.files + 1 }, (_, at) => ({ name: `${at}.csv`, blob }));
    await expect(readFiles(files, [], {}, {})).rejects.toThrow('more than 50,000 files');
  });
});

describe('a large file', { timeout: 60_000 }, () => {
  it('is read a piece at a time, and stops when cancelled', async () => {
    const controller = new AbortController();
    const reads: number[] = [];
    const job: ReadJob = {
      signal: controller.signal,
      onProgress: ({ label, fraction = 0 }) => label === 'Reading large.csv' && fraction > 0.005 && controller.abort(),
    };
    await expect(readEndless(600_000_000, job, (bytes) => reads.push(bytes))).rejects.toThrow('aborted');
    expect(Math.max(...reads)).toBeLessThanOrEqual(2 ** 20);
    expect(reads.length).toBeLessThan(20);
  });

  it('hands its blocks to other readers, and counts every row', async () => {
    let blocks = 0;
    const read: NonNullable<ReadJob['readers']>['read'] = async (request) => {
      blocks++;
      return readPlainBlock(request);
    };
    const { report } = await readEndless(LINE.length * 1_600_000, { readers: { count: 2, read } });
    expect([report.duplicates, blocks > 10]).toEqual([1_599_999, true]);
  });
});
