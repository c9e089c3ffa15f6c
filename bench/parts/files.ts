// Reading files through the command.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { parquetWriteFile } from 'hyparquet-writer';
import { loadPaths } from '../../src/testing/load.ts';
import { mustRun, runCommand } from '../command.ts';
import { CACHE, pathOf, shapeOf } from '../datasets.ts';
import { inTurns, RUNS } from '../field.ts';
import { releaseCommand } from '../release.ts';
import { type Part, type Row, time, times } from '../report.ts';
import { THREADS } from '../task.ts';

/** The time that `train` reports for reading, the whole of `inspect`, and the peak of its memory. */
async function read(path: string, command?: string) {
  const train = ['train', path, '--model', 'mean', '--split', 'none', '--threads', `${THREADS}`, '--json'];
  const { seconds: whole, peak } = mustRun(['inspect', path], command);
  return { seconds: JSON.parse(mustRun(train, command).stdout).seconds.read as number, whole, peak };
}

async function compared(file: string, rounds: number, own: string, other: string, command?: string) {
  const [lab, against] = await inTurns(Math.min(RUNS, rounds), [() => read(own), () => read(other, command)]);
  const describe = ({ seconds, whole }: typeof lab): string => `${time(seconds)} (${time(whole)})`;
  const cells = { File: file, lab: describe(lab), Against: describe(against) };
  return { cells, peak: lab.peak, ratio: against.seconds / lab.seconds };
}

async function retailRow(): Promise<Row> {
  const path = pathOf('online-retail');
  const { cells, ratio } = await compared('online-retail, against the release', 3, path, path, releaseCommand());
  return { cells: { ...cells, Ratio: `${times(ratio)} the speed` }, met: ratio >= 3 };
}

async function manyFilesRow(): Promise<Row> {
  const [many, one] = [pathOf('ml-1m in 300 files'), pathOf('ml-1m in 1 file')];
  const { cells, ratio } = await compared('ml-1m in 300 files, against one', 3, many, one);
  return { cells: { ...cells, Ratio: `${times(1 / ratio)} the time` }, met: 1 / ratio <= 1.3 };
}

async function parquetRow(): Promise<Row> {
  const { userIds, itemIds, ratings, times: seconds } = await loadPaths(pathOf('10M'));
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
      { name: 'timestamp', data: BigInt64Array.from(seconds ?? [], BigInt), type: 'INT64' },
    ],
  });
  const name = '10 million ratings as Parquet, against the release';
  const { cells, ratio, peak } = await compared(name, 1, filename, filename, releaseCommand());
  const bytes = Math.round(peak / shapeOf('10M').ratings);
  return {
    cells: { ...cells, Ratio: `${times(ratio)} the speed`, 'Bytes a rating': bytes },
    met: ratio >= 4 && bytes < 100,
  };
}

function archiveRows(): Row[] {
  const rows = Buffer.alloc(480_000_000, '1,2,3\n');
  return Object.entries({ gzip: gzipSync(rows), zip: zipSync({ 'a.csv': rows }) }).map(([kind, bytes]) => {
    const path = join(CACHE, `past-the-limit.${kind}`);
    writeFileSync(path, bytes);
    const { seconds, stderr } = runCommand(['inspect', path]);
    const met = stderr.includes('unpacks to more than') && seconds < 1;
    return { cells: { File: `A ${kind} past the limit`, lab: time(seconds) }, met };
  });
}

export const files: Part = {
  title:
    'Reading, with the whole of `inspect` in brackets. online-retail: 3 times release 0.1.0. 300 files: 1.3 times the ' +
    'time of one. Parquet: 4 times the release, under 100 bytes a rating. An archive past the limit: refused in a second',
  run: async () => [await retailRow(), await manyFilesRow(), await parquetRow(), ...archiveRows()],
};
