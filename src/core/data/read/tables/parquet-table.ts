import { type Compressors, parquetMetadataAsync, parquetRead, parquetSchema } from 'hyparquet';
import { checkpoint, type Job } from '../../../job.ts';
import { randomAccess, type Source } from '../bytes/source.ts';
import { cellOf } from '../cells/cells.ts';
import type { RowVisitor } from './delimited.ts';
import { formOf, HEAD_ROWS, headCollector, parsing, readingLabel, type Table } from './table.ts';

const ROWS_PER_CHECKPOINT = 50_000;

/** Spark and pandas keep a partition's column out of its files, in a folder named like "rating=4.5". */
function partitionsOf(path: string): [column: string, cell: string][] {
  return [...path.matchAll(/(?<=^|[/\\])(\w+)=([^/\\]*)(?=[/\\])/g)].map(([, column, cell]) => [
    column,
    cell === '__HIVE_DEFAULT_PARTITION__' ? '' : cell.replace(/(%[\dA-F]{2})+/g, unescaped),
  ]);
}

const unescaped = (codes: string): string =>
  new TextDecoder().decode(Uint8Array.from(codes.split('%').slice(1), (code) => Number.parseInt(code, 16)));

/** Read a row group at a time. */
export async function openParquet(source: Source): Promise<Table> {
  const { name } = source;
  const bytes = await randomAccess(source);
  let failed = false;
  const file = {
    byteLength: bytes.size,
    slice(start: number, end = bytes.size): Promise<ArrayBuffer> {
      if (!(start >= 0 && start <= end && end <= bytes.size)) throw new Error('it points outside itself');
      // Once hyparquet has thrown, nothing listens to the columns it had begun, and their errors would end the program.
      const unlessFailed = (buffer: ArrayBuffer): ArrayBuffer | Promise<never> =>
        failed ? new Promise(() => {}) : buffer;
      return bytes.slice(start, end).arrayBuffer().then(unlessFailed);
    },
  };
  const { metadata, names } = await parsing(name, 'Parquet', async () => {
    const metadata = await parquetMetadataAsync(file);
    return { metadata, names: parquetSchema(metadata).children.map(({ element }) => element.name) };
  });
  const size = Number(metadata.num_rows);
  const partitions = partitionsOf(name).filter(([column]) => !names.includes(column));
  const shared = partitions.map(([, cell]) => cell);
  const codecs = metadata.row_groups.flatMap(({ columns }) => columns.map((column) => column.meta_data?.codec));
  const compressors: Compressors | undefined = codecs.every((codec) => codec === 'SNAPPY' || codec === 'UNCOMPRESSED')
    ? undefined
    : (await import('hyparquet-compressors')).compressors;

  async function readColumns(rowStart: number, rowEnd: number): Promise<unknown[][]> {
    const columns = new Map(names.map((name): [string, unknown[]] => [name, []]));
    try {
      await parquetRead({
        ...{ file, metadata, compressors, rowStart, rowEnd },
        onChunk(chunk) {
          const column = columns.get(chunk.columnName) ?? [];
          const end = Math.min(rowEnd, chunk.rowEnd);
          for (let row = chunk.rowStart; row < end; row++)
            column[row - rowStart] = chunk.columnData[row - chunk.rowStart];
        },
      });
    } catch (error) {
      failed = true;
      throw error;
    }
    for (const [name, column] of columns)
      if (column.length < rowEnd - rowStart) throw new Error(`"${name}" lacks some rows`);
    return [...columns.values()];
  }

  async function scan(visit: RowVisitor, job: Job, most: number): Promise<void> {
    let row = 0;
    for (const group of metadata.row_groups) {
      const [start, end] = [row, Math.min(most, row + Number(group.num_rows))];
      if (end <= start) continue;
      const columns = await parsing(name, 'Parquet', () => readColumns(start, end));
      for (; row < end; row++) {
        if (row % ROWS_PER_CHECKPOINT === 0) await checkpoint(job, { label: readingLabel(name), fraction: row / size });
        visit(columns.map((column) => cellOf(column[row - start])).concat(shared), row + 1);
      }
    }
  }

  return {
    name,
    form: formOf(source, 'parquet'),
    names: [...names, ...partitions.map(([column]) => column)],
    size,
    async head() {
      const { rows, visit } = headCollector(name);
      await scan(visit, {}, HEAD_ROWS);
      return rows;
    },
    scan: (visit, job) => scan(visit, job, size),
  };
}
