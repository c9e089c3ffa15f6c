import { gzipSync } from 'node:zlib';
import { chunksOf, PACKED_CHUNK_BYTES, readBytes } from '../../core/data/read/bytes/bytes.ts';
import { gunzip } from '../../core/data/read/bytes/gzip.ts';
import { type InputFile, joinBytes, openSources, startsWith } from '../../core/data/read/bytes/source.ts';
import { openParquet } from '../../core/data/read/tables/parquet-table.ts';

const HEAD_BYTES = 1 << 20;
const HEAD_ROWS = 20_000;

export async function packingOf({ blob }: InputFile): Promise<'zip' | 'gzip' | 'parquet' | 'none'> {
  const magic = await readBytes(blob, 0, 4);
  if (startsWith(magic, 'PK\x03\x04')) return 'zip';
  return startsWith(magic, 'PAR1') ? 'parquet' : startsWith(magic, '\x1f\x8b') ? 'gzip' : 'none';
}

/** The start of a file, packed as the file is: enough for the reader to see how it is laid out. */
export interface Head extends InputFile {
  /** The file, where the head may not be all of it. */
  cutFrom?: InputFile;
}

/** Null for a file that is neither delimited text nor Parquet. */
export async function headOf(file: InputFile): Promise<Head | null> {
  const packing = await packingOf(file);
  if (packing === 'zip' || /\.(jsonl?|ndjson)(\.gz)?$/i.test(file.name)) return null;
  if (packing === 'parquet')
    return { ...file, maxRows: HEAD_ROWS, ...((await parquetRows(file)) > HEAD_ROWS && { cutFrom: file }) };
  // Unpacked here, and not as a source, since the reader would refuse a file of more than it can hold.
  const start = packing === 'gzip' ? await gunzipStart(file) : await readBytes(file.blob, 0, HEAD_BYTES + 1);
  if (start.length <= HEAD_BYTES) return file;
  if (startsWith(start, 'PAR1') || /^\s*[[{]\s*[[{"]/.test(new TextDecoder().decode(start.subarray(0, 64))))
    return null;
  const lines = start.subarray(0, Math.max(start.lastIndexOf(10), start.lastIndexOf(13)) + 1);
  const bytes = packing === 'gzip' ? gzipSync(lines, { level: 0 }) : lines;
  return { name: file.name, blob: new Blob([bytes as BlobPart]), cutFrom: file };
}

async function gunzipStart({ name, blob }: InputFile): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of gunzip(() => chunksOf(blob, 0, blob.size, PACKED_CHUNK_BYTES), name)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > HEAD_BYTES) break;
  }
  return joinBytes(chunks);
}

async function parquetRows(file: InputFile): Promise<number> {
  const [source] = await openSources([file]);
  return (await openParquet(source)).size;
}
