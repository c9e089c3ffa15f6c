import { InputError } from '../../../errors.ts';
import { formatBytes, formatCount } from '../../../format.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { type Bytes, type Chunks, chunksOf, explainChange, PACKED_CHUNK_BYTES, readBytes } from './bytes.ts';
import { checkProjectedSize, checkUnpacked, gunzip } from './gzip.ts';
import { listZip, zipEntryChunks } from './zip.ts';

export interface InputFile {
  /** With its path, if it came in a folder. */
  name: string;
  blob: Bytes;
  /** Of a Parquet file, only so many rows are read. */
  maxRows?: number;
}

/** One file's contents, unpacked. */
export interface Source {
  name: string;
  archive: string | null;
  gzip: boolean;
  /** For a gzip of over 4 GB this is too low. */
  size: number;
  /** Null where it can only be read from its start. */
  bytes: Bytes | null;
  chunks(): Chunks;
  maxRows?: number;
}

const MAX_NESTED = 2;

export const startsWith = (bytes: Uint8Array, magic: string): boolean =>
  [...magic].every((letter, at) => bytes[at] === letter.charCodeAt(0));

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** At least the first `size` bytes, or all that there are. */
export async function firstBytes(source: Source, size: number): Promise<Uint8Array> {
  if (source.bytes) return readBytes(source.bytes, 0, size);
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source.chunks()) {
    parts.push(chunk);
    length += chunk.length;
    if (length >= size) break;
  }
  return joinBytes(parts);
}

/** For formats that are not read from start to end. */
export async function randomAccess(source: Source): Promise<Bytes> {
  if (source.bytes) return source.bytes;
  // A zip states an entry's size, whereas that of a gzip is a guess.
  if (source.gzip || source.size <= LIMITS.wholeBytes) {
    const bytes = await firstBytes(source, LIMITS.wholeBytes + 1);
    if (bytes.length <= LIMITS.wholeBytes) return new Blob([bytes as BlobPart]);
  }
  throw new InputError(`${source.name} is over ${formatBytes(LIMITS.wholeBytes)} and packed. Unpack it first.`);
}

export const baseName = (path: string): string => path.slice(path.search(/[^/\\]*$/));

const isClutter = (path: string): boolean => /(^|[/\\])(__MACOSX[/\\]|\.git[/\\])/.test(path) || isHidden(path);
const isHidden = (path: string): boolean => /^(\.|~\$|_SUCCESS$|Thumbs\.db$|desktop\.ini$)/.test(baseName(path));

/** Opens archives and gzip. Leaves out what operating systems add to folders. */
export async function openSources(files: readonly InputFile[]): Promise<Source[]> {
  const sources: Source[] = [];
  for (const { name, blob, maxRows } of files) {
    if (files.length > 1 && isClutter(name)) continue;
    const bytes = explainingChanges(blob, name);
    const chunks = (): Chunks => chunksOf(bytes);
    const source = { name, archive: null, gzip: false, size: bytes.size, bytes, chunks, maxRows };
    for (const unpacked of await unpack(source, 0)) sources.push(unpacked);
    checkFileCount(sources.length);
  }
  return sources;
}

function explainingChanges(blob: Bytes, name: string): Bytes {
  const explain = explainChange(name);
  return {
    size: blob.size,
    slice: (start, end) => ({ arrayBuffer: () => blob.slice(start, end).arrayBuffer().catch(explain) }),
  };
}

function checkFileCount(count: number): void {
  if (count > LIMITS.files) throw tooLarge(`There are more than ${formatCount(LIMITS.files)} files`);
}

async function unpack(source: Source, depth: number): Promise<Source[]> {
  if (depth > MAX_NESTED || (depth > 0 && !/\.(gz|zip)$/i.test(source.name))) return [source];
  const head = await firstBytes(source, 4);
  if (startsWith(head, '\x1f\x8b')) return [await gunzipped(source)];
  if (!startsWith(head, 'PK\x03\x04') && !startsWith(head, 'PK\x05\x06')) return [source];

  const zip = await randomAccess(source);
  const entries = await listZip(zip, source.name);
  if (entries.some(({ name }) => name === '[Content_Types].xml' || name === 'mimetype')) return [source];
  checkFileCount(entries.length);
  checkUnpacked(
    source.name,
    entries.reduce((sum, { size }) => sum + size, 0),
    zip.size,
  );
  const sources: Source[] = [];
  for (const entry of entries.filter(({ name }) => !name.endsWith('/') && !isClutter(name))) {
    const chunks = (): Chunks => zipEntryChunks(zip, entry, source.name);
    const inner = { name: entry.name, archive: source.name, gzip: false, size: entry.size, bytes: null, chunks };
    for (const unpacked of await unpack(inner, depth + 1)) sources.push(unpacked);
  }
  return sources;
}

async function gunzipped(source: Source): Promise<Source> {
  const { bytes, name, size } = source;
  const trailer = bytes && size >= 18 ? await readBytes(bytes, size - 4, size) : null;
  const stated = trailer ? new DataView(trailer.buffer).getUint32(0, true) : 0;
  const packed = (): Chunks => (bytes ? chunksOf(bytes, 0, size, PACKED_CHUNK_BYTES) : source.chunks());
  await checkProjectedSize(packed(), name, size);
  return {
    ...source,
    gzip: true,
    // A gzip that is cut short ends in any four bytes, so its stated size is believed only within reason.
    size: stated > size / 2 && stated < size * 20 ? stated : size * 4,
    bytes: null,
    chunks: () => gunzip(packed, name),
  };
}
