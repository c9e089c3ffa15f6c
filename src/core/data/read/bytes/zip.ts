import { InputError } from '../../../errors.ts';
import { type Bytes, type Chunks, chunksOf, damagedFile, PACKED_CHUNK_BYTES } from './bytes.ts';
import { crc32 } from './crc32.ts';
import { gunzipMember } from './gzip.ts';

/*
 * A zip's directory (PKWARE's APPNOTE, section 4.3), read in place. Zip libraries want the whole archive in memory or
 * unpack it in order; this way an entry is streamed alone, by the platform's own gzip decoder.
 */

export interface ZipEntry {
  name: string;
  deflated: boolean;
  crc: number;
  size: number;
  packedSize: number;
  offset: number;
}

const END = 0x06054b50;
const END_64_LOCATOR = 0x07064b50;
const ENTRY = 0x02014b50;
const IN_ZIP_64 = 0xffffffff;
const MAX_DIRECTORY_BYTES = 50_000_000;

const viewOf = async (zip: Bytes, start: number, size: number): Promise<DataView> =>
  new DataView(await zip.slice(Math.min(start, zip.size), Math.min(zip.size, start + size)).arrayBuffer());

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

export async function listZip(zip: Bytes, name: string): Promise<ZipEntry[]> {
  try {
    const directory = await readDirectory(zip);
    const entries: ZipEntry[] = [];
    for (let at = 0; at < directory.byteLength; ) {
      if (directory.getUint32(at, true) !== ENTRY) throw new RangeError();
      const [nameSize, extraSize, commentSize] = [28, 30, 32].map((field) => directory.getUint16(at + field, true));
      const method = directory.getUint16(at + 10, true);
      if (directory.getUint16(at + 8, true) & 1) throw new InputError(`${name} has a password. Unpack it first.`);
      if (method !== 0 && method !== 8) throw new InputError(`${name} is packed in an unusual way. Unpack it first.`);
      const entry = {
        name: new TextDecoder().decode(new Uint8Array(directory.buffer, at + 46, nameSize)),
        deflated: method === 8,
        crc: directory.getUint32(at + 16, true),
        packedSize: directory.getUint32(at + 20, true),
        size: directory.getUint32(at + 24, true),
        offset: directory.getUint32(at + 42, true),
      };
      readLargeSizes(entry, new DataView(directory.buffer, at + 46 + nameSize, extraSize));
      if (entry.offset + 30 + entry.packedSize > zip.size) throw new RangeError();
      entries.push(entry);
      at += 46 + nameSize + extraSize + commentSize;
    }
    return entries;
  } catch (error) {
    if (error instanceof RangeError) throw damagedFile(name);
    throw error;
  }
}

async function readDirectory(zip: Bytes): Promise<DataView> {
  const tailSize = Math.min(zip.size, 66_000);
  const tail = await viewOf(zip, zip.size - tailSize, tailSize);
  let end = tailSize - 22;
  while (tail.getUint32(end, true) !== END) end--;
  let [size, start] = [tail.getUint32(end + 12, true), tail.getUint32(end + 16, true)];
  if (end >= 20 && tail.getUint32(end - 20, true) === END_64_LOCATOR) {
    const record = await viewOf(zip, uint64(tail, end - 12), 56);
    [size, start] = [uint64(record, 40), uint64(record, 48)];
  }
  if (size > MAX_DIRECTORY_BYTES || start + size > zip.size) throw new RangeError();
  return viewOf(zip, start, size);
}

function readLargeSizes(entry: ZipEntry, extra: DataView): void {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== 1) continue;
    const large = (['size', 'packedSize', 'offset'] as const).filter((field) => entry[field] === IN_ZIP_64);
    for (const [index, field] of large.entries()) entry[field] = uint64(extra, at + 4 + 8 * index);
  }
}

/** An entry's contents. It throws if they do not have the size and the checksum that the directory states. */
export async function* zipEntryChunks(zip: Bytes, entry: ZipEntry, name: string): Chunks {
  const local = await viewOf(zip, entry.offset, 30);
  const start = entry.offset + 30 + local.getUint16(26, true) + local.getUint16(28, true);
  if (start + entry.packedSize > zip.size) throw damagedFile(name);
  const packed = chunksOf(zip, start, start + entry.packedSize, PACKED_CHUNK_BYTES);
  let [size, crc] = [0, 0];
  for await (const chunk of entry.deflated ? gunzipMember(asGzip(packed, entry), name) : packed) {
    size += chunk.length;
    if (size > entry.size) throw damagedFile(name);
    if (!entry.deflated) crc = crc32(chunk, crc);
    yield chunk;
  }
  if (size < entry.size || (!entry.deflated && crc !== entry.crc)) throw damagedFile(name);
}

/** With a gzip header and trailer around a deflated entry, the decoder checks its CRC. */
async function* asGzip(deflated: Chunks, { crc, size }: ZipEntry): Chunks {
  yield Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0);
  yield* deflated;
  yield new Uint8Array(Uint32Array.of(crc, size).buffer);
}

export async function readZipEntry(zip: Bytes, entry: ZipEntry, name: string): Promise<Blob> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of zipEntryChunks(zip, entry, name)) chunks.push(chunk);
  return new Blob(chunks as BlobPart[]);
}
