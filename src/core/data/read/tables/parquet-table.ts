import {
  type AsyncBuffer,
  type Compressors,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type RowGroup,
  type SchemaTree,
} from 'hyparquet';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { InputError, isAbort, isInputError, messageOf } from '../../../errors.ts';
import { checkpoint, type Job } from '../../../job.ts';
import { lazy } from '../../../lazy.ts';
import { type Bytes, damagedFile } from '../bytes/bytes.ts';
import { randomAccess, type Source } from '../bytes/source.ts';
import type { BatchVisitor, ColumnBatch, ColumnSlice } from './columns.ts';
import type { RowVisitor } from './delimited.ts';
import { checkPages, dataPages, type Page, readChunk } from './parquet-pages.ts';
import { parquetTypeOf, plainValues } from './parquet-values.ts';
import { formOf, HEAD_ROWS, headCollector, type Row, readingLabel, type Table } from './table.ts';

const MAX_BATCH_ROWS = 1 << 15;

interface ParquetFile {
  bytes: Bytes;
  metadata: FileMetaData;
  schema: SchemaTree;
  compressors: Compressors | undefined;
  /** The cells that its partition folders add to every row. */
  partitionCells: string[];
}

/** Spark and pandas keep a partition's column out of its files, in a folder named like "rating=4.5". */
function partitionsOf(path: string): [column: string, cell: string][] {
  return [...path.matchAll(/(?<=^|[/\\])(\w+)=([^/\\]*)(?=[/\\])/g)].map(([, column, cell]) => [
    column,
    cell === '__HIVE_DEFAULT_PARTITION__' ? '' : cell.replace(/(%[\dA-F]{2})+/g, unescaped),
  ]);
}

const unescaped = (codes: string): string =>
  new TextDecoder().decode(Uint8Array.from(codes.split('%').slice(1), (code) => Number.parseInt(code, 16)));

function refusalOf(name: string, error: unknown): unknown {
  if (isInputError(error) || isAbort(error)) return error;
  const cause = messageOf(error).slice(0, 120);
  if (!/unsupported (compression|encoding)|not supported/.test(cause)) return damagedFile(name);
  return new InputError(`${name} could not be read as Parquet (${cause}). Save it again, or as CSV.`);
}

const asyncBufferOf = (bytes: Bytes): AsyncBuffer => ({
  byteLength: bytes.size,
  slice(start, end = bytes.size) {
    if (!(start >= 0 && start <= end && end <= bytes.size)) throw new RangeError('It points outside itself');
    return bytes.slice(start, end).arrayBuffer();
  },
});

/** Read a row group at a time, and decoded a page at a time. */
export async function openParquet(source: Source): Promise<Table> {
  const { name, maxRows = Number.POSITIVE_INFINITY } = source;
  const refuse = (error: unknown): never => {
    throw refusalOf(name, error);
  };
  const bytes = await randomAccess(source);
  const { metadata, schema } = await parquetMetadataAsync(asyncBufferOf(bytes))
    .then((metadata) => ({ metadata, schema: parquetSchema(metadata) }))
    .catch(refuse);
  const groupRows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  if (groupRows !== Number(metadata.num_rows)) throw damagedFile(name);
  const size = Math.min(groupRows, maxRows);
  const names = schema.children.map(({ element }) => element.name);
  const partitions = partitionsOf(name).filter(([column]) => !names.includes(column));
  const codecs = metadata.row_groups.flatMap(({ columns }) => columns.map((column) => column.meta_data?.codec));
  const compressors = codecs.every((codec) => codec === 'SNAPPY' || codec === 'UNCOMPRESSED')
    ? undefined
    : (await import('hyparquet-compressors')).compressors;
  const file = { bytes, metadata, schema, compressors, partitionCells: partitions.map(([, cell]) => cell) };

  async function scanBatches(visit: BatchVisitor, job: Job, rows = size): Promise<void> {
    for await (const batch of batchesOf(file, rows)) {
      await checkpoint(job, { label: readingLabel(name), fraction: (batch.firstLine - 1) / size });
      visit(batch);
    }
  }

  const byRow =
    (visit: RowVisitor): BatchVisitor =>
    (batch) => {
      for (let row = 0; row < batch.length; row++) visit(batch.cells(row), batch.firstLine + row);
    };

  async function readHead(): Promise<Row[]> {
    const { rows, visit } = headCollector(name);
    await scanBatches(byRow(visit), {}, Math.min(size, HEAD_ROWS)).catch(refuse);
    return rows;
  }

  const types = schema.children.map(({ element }) => parquetTypeOf(element));
  return {
    name,
    form: { ...formOf(source, 'parquet'), types: [...types, ...partitions.map(() => 'partition' as const)] },
    names: [...names, ...partitions.map(([column]) => column)],
    size,
    head: readHead,
    scan: (visit, job) => scanBatches(byRow(visit), job).catch(refuse),
    scanBatches: (visit, job) => scanBatches(visit, job).catch(refuse),
  };
}

/** The first `rows` rows, cut wherever a page of any column ends. */
async function* batchesOf(file: ParquetFile, rows: number): AsyncIterable<ColumnBatch> {
  let row = 0;
  for (const group of file.metadata.row_groups) {
    const groupEnd = row + Number(group.num_rows);
    const end = Math.min(rows, groupEnd);
    if (end <= row) continue;
    const columns = await Promise.all(file.schema.children.map((column) => pagesOf(file, group, column, row, end)));
    for (const cell of file.partitionCells) columns.push([constantPage(cell, end - row)].values());
    const current: { page: Page; start: number }[] = [];
    while (row < end) {
      let batchEnd = Math.min(end, row + MAX_BATCH_ROWS);
      for (const [at, pages] of columns.entries()) {
        if (!current[at] || current[at].start + current[at].page.length === row) {
          const page: Page | undefined = pages.next().value;
          if (!page || row + page.length > groupEnd) throw new RangeError('A column has the wrong number of rows');
          current[at] = { page, start: row };
        }
        batchEnd = Math.min(batchEnd, current[at].start + current[at].page.length);
      }
      yield batchOf([...current], row, batchEnd);
      row = batchEnd;
    }
  }
}

function batchOf(pages: { page: Page; start: number }[], from: number, to: number): ColumnBatch {
  const column = (at: number): ColumnSlice => {
    const { page, start } = pages[at];
    const { values, places } = page.decode();
    return { values, places: places.subarray(from - start, to - start) };
  };
  const all = lazy(() => pages.map((_, at) => column(at)));
  return {
    firstLine: from + 1,
    length: to - from,
    column,
    cells: (row) => all().map(({ values, places }) => (places[row] < 0 ? '' : values.cell(places[row]))),
  };
}

const constantPage = (cell: string, length: number): Page => ({
  length,
  decode: lazy(() => ({ values: plainValues([cell]), places: new Int32Array(length) })),
});

async function pagesOf(
  { bytes, metadata, schema, compressors }: ParquetFile,
  group: RowGroup,
  column: SchemaTree,
  rowStart: number,
  rowEnd: number,
): Promise<Iterator<Page>> {
  const { element, path } = column;
  const chunks = group.columns.filter(({ meta_data }) => meta_data?.path_in_schema[0] === element.name);
  if (column.children.length === 0 && element.repetition_type !== 'REPEATED') {
    const [chunk] = chunks;
    if (!chunk?.meta_data) throw new RangeError('A column is missing');
    const { type, codec } = chunk.meta_data;
    const decoder = { pathInSchema: path, schemaPath: [schema, column], element, type, codec, compressors };
    return dataPages(await readChunk(bytes, chunk), { ...decoder, parsers: DEFAULT_PARSERS });
  }
  // Lists and structures are left to hyparquet to put together.
  await checkPages(bytes, chunks);
  let values: unknown[] = [];
  await parquetRead({
    ...{ file: asyncBufferOf(bytes), metadata, compressors, rowStart, rowEnd },
    columns: [element.name],
    onComplete: (rows: unknown[][]) => {
      values = rows.map(([value]) => value);
    },
  });
  const slice = { values: plainValues(values), places: Int32Array.from(values.keys()) };
  return [{ length: values.length, decode: () => slice }].values();
}
