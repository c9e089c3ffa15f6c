import { createReadStream, openAsBlob } from 'node:fs';
import { createGunzip } from 'node:zlib';
import { parquetMetadataAsync, parquetReadObjects, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError } from '../../core/errors.ts';
import { csvLine } from '../../core/files/csv.ts';

const HEAD_BYTES = 1 << 20;
const HEAD_ROWS = 20_000;

/** The start of a file, as text: enough for the reader to see how it is laid out. */
export interface Head {
  blob: Blob;
  whole: boolean;
  parquet: boolean;
}

/** Null for a file that is neither text nor Parquet. */
export async function headOf(path: string): Promise<Head | null> {
  const file = await openAsBlob(path);
  const magic = Buffer.from(await file.slice(0, 4).arrayBuffer()).toString('latin1');
  if (magic.startsWith('PK\x03') || /\.(jsonl?|ndjson)(\.gz)?$/i.test(path)) return null;
  try {
    if (magic === 'PAR1') return await parquetHead(file);
    const start = magic.startsWith('\x1f\x8b') ? await gunzipHead(path) : file.slice(0, HEAD_BYTES + 1);
    if (start.size <= HEAD_BYTES) return { blob: start, whole: true, parquet: false };
    const bytes = Buffer.from(await start.arrayBuffer());
    const lastBreak = Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r'));
    return { blob: start.slice(0, lastBreak + 1), whole: false, parquet: false };
  } catch {
    throw new InputError(`${path} is damaged or cut short. Copy or download it again.`);
  }
}

async function gunzipHead(path: string): Promise<Blob> {
  const source = createReadStream(path);
  const chunks: Buffer<ArrayBuffer>[] = [];
  let size = 0;
  try {
    for await (const chunk of source.pipe(createGunzip())) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > HEAD_BYTES) break;
    }
  } finally {
    source.destroy();
  }
  return new Blob(chunks);
}

async function parquetHead(blob: Blob): Promise<Head> {
  const file = { byteLength: blob.size, slice: (from: number, to?: number) => blob.slice(from, to).arrayBuffer() };
  const metadata = await parquetMetadataAsync(file);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  const rowEnd = Math.min(HEAD_ROWS, Number(metadata.num_rows));
  const rows = await parquetReadObjects({ file, metadata, compressors, rowEnd });
  const cell = (value: unknown): string => (value instanceof Date ? value.toISOString() : String(value ?? ''));
  const text = [names, ...rows.map((row) => names.map((name) => cell(row[name])))].map((cells) => csvLine(cells));
  return { blob: new Blob(rows.length > 0 ? text : []), whole: metadata.num_rows <= HEAD_ROWS, parquet: true };
}
