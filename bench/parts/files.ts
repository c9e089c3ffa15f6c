// Files through the command: `inspect` from its start to its end, with the peak of its resident memory.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { parquetWriteFile } from 'hyparquet-writer';
import { loadPaths } from '../../src/testing/load.ts';
import { runCommand } from '../command.ts';
import { CACHE, pathOf, shapeOf } from '../datasets.ts';
import { type Part, type Row, time } from '../report.ts';

async function parquetRow(): Promise<Row> {
  const { userIds, itemIds, ratings, times } = await loadPaths(pathOf('10M'));
  const numbers = (ids: string[], rows: Int32Array): BigInt64Array =>
    BigInt64Array.from(rows, (row) => BigInt(ids[row]));
  const filename = join(CACHE, 'ratings.parquet');
  parquetWriteFile({
    filename,
    rowGroupSize: 1 << 20,
    columnData: [
      { name: 'userId', data: numbers(userIds, ratings.users), type: 'INT64' },
      { name: 'movieId', data: numbers(itemIds, ratings.items), type: 'INT64' },
      { name: 'rating', data: Float64Array.from(ratings.values), type: 'DOUBLE' },
      { name: 'timestamp', data: BigInt64Array.from(times ?? [], BigInt), type: 'INT64' },
    ],
  });
  const { seconds, peak, failed } = runCommand(['inspect', filename]);
  const bytes = Math.round(peak / shapeOf('10M').ratings);
  return { cells: { File: 'Parquet', Time: time(seconds), 'Bytes a rating': bytes }, met: !failed && bytes < 100 };
}

function archiveRows(): Row[] {
  const rows = Buffer.alloc(480_000_000, '1,2,3\n');
  return Object.entries({ gzip: gzipSync(rows), zip: zipSync({ 'a.csv': rows }) }).map(([kind, bytes]) => {
    const path = join(CACHE, `past-the-limit.${kind}`);
    writeFileSync(path, bytes);
    const { seconds, stderr } = runCommand(['inspect', path]);
    const met = stderr.includes('unpacks to more than') && seconds < 1;
    return { cells: { File: `A ${kind} past the limit`, Time: time(seconds) }, met };
  });
}

export const files: Part = {
  title:
    '10 million ratings as Parquet, in under 100 bytes a rating; an archive past the limit, refused within a second',
  run: async () => [await parquetRow(), ...archiveRows()],
};
