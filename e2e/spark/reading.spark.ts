import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterAll, expect, test } from 'vitest';
import { cliJson, scratchFolder } from '../../src/testing/cli.ts';
import { startConnectServer } from '../../src/testing/spark.ts';
import {
  type Answer,
  awkwardRows,
  cellsOf,
  expectSameScores,
  exportTo,
  filesSource,
  saveExperiment,
  startSession,
  writeTable,
} from './harness.ts';

// Every program here runs over Spark Connect, so that one Java process shows both that and the reading.
const folder = scratchFolder(afterAll);
const server = await startConnectServer(folder);
const session = startSession(folder, server.url);
afterAll(() => session.stop().finally(server.stop));

const fixture = (name: string) => resolve('src/core/data/fixtures', name);
const rows = awkwardRows().slice(0, 600);

/** Folders such as "rating=4.5/user=007", of more files than the lab looks at. */
function writePartitioned() {
  const root = join(folder, 'partitioned');
  const users = ['007', '7', '07', '8', '9'];
  for (const [place, user] of users.entries()) {
    for (const rating of [1, 2, 3, 3.5, 4.5, 5]) {
      const own = rows.filter((row, at) => at % users.length === place && row[2] === rating);
      const columnData = [
        { name: 'item', data: own.map((row) => row[1]), type: 'STRING' as const },
        { name: 'timestamp', data: own.map((row) => new Date(row[3] * 1000)), type: 'TIMESTAMP' as const },
      ];
      const part = join(root, `rating=${rating}`, `user=${user}`);
      mkdirSync(part, { recursive: true });
      writeFileSync(join(part, 'part-0.parquet'), new Uint8Array(parquetWriteBuffer({ columnData })));
    }
  }
  return root;
}

function writeUnnamedGzip() {
  const path = writeTable(join(folder, 'packed.csv'), [['user', 'item', 'rating', 'timestamp'], ...rows]);
  writeFileSync(path, gzipSync(readFileSync(path)));
  return path;
}

test.for([
  ['partitioned Parquet', writePartitioned(), 'random', 'Save'],
  ['float ids', fixture('float-ids.parquet'), 'random', 'Fit one model'],
  ['decimal ids', fixture('decimal-ids.parquet'), 'random', 'Fit one model'],
  ['nanosecond times', fixture('nanoseconds.parquet'), 'time', 'Fit one model'],
  ['unnamed gzip', writeUnnamedGzip(), 'random', 'Fit one model'],
])("%s: the lab's split and RMSE, over Spark Connect", async ([, ratings, kind, lastStep]) => {
  const { path } = saveExperiment(folder, {
    data: { source: filesSource(ratings) },
    split: { kind, parts: [80, 0, 20] },
    model: { model: 'als', rank: 2, iterations: 1 },
  });
  const cells = cellsOf(await exportTo(path), 'dataframe', lastStep);
  expect(cells.join('').includes('for-spark.csv')).toBe(ratings.endsWith('.csv'));
  const { results } = await session.run([...cells, 'assert is_remote()'], ['results']);
  const lab = await cliJson<Answer['results']>(['run', path]);
  expect(lab.counts).toMatchObject(results.counts);
  expect(lab.test.rmse).toBeGreaterThan(0);
  expectSameScores(results.test, lab.test);
});
