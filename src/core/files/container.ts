import { InputError } from '../errors.ts';
import { murmur3 } from '../murmur.ts';
import { checkFormat, damaged, type FileFormat, kindOf } from './format.ts';

/*
 * The binary layout that dataset, model and project files share (docs/formats.md):
 * "LATENTLB", the header's length and checksum (uint32 each), the header (JSON), then each section's bytes.
 * A Blob crosses threads and enters IndexedDB without being copied, and its sections can be read one at a time.
 */

const ARRAY_TYPES = { Uint8Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array };
type ArrayType = keyof typeof ARRAY_TYPES;
export type NumberArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

interface SectionEntry {
  name: string;
  /** A "Blob" section is a nested file, which carries its own checksums. */
  type: ArrayType | 'Blob';
  bytes: number;
  checksum: number;
}

interface Header<Meta> {
  format: string;
  version: number;
  meta: Meta;
  sections: SectionEntry[];
}

export interface Container<Meta> {
  version: number;
  meta: Meta;
  /** Equal for equal contents, nested files aside. */
  fingerprint: string;
  names: string[];
  /** As `fingerprintOf` gives for those sections, without reading them. */
  fingerprintOf(meta: unknown, names: readonly string[]): string;
  array<T extends NumberArray>(name: string): Promise<T>;
  json<T>(name: string): Promise<T>;
  blob(name: string): Blob;
}

const MAGIC = 'LATENTLB';
const PREFIX_BYTES = 16;

export const jsonSection = (value: unknown): Uint8Array => new TextEncoder().encode(JSON.stringify(value));

const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, '0');
const wholeFingerprint = (headerChecksum: number, file: Blob): string => hex(headerChecksum) + file.size.toString(16);

const entriesOf = (sections: Record<string, NumberArray | Blob>): SectionEntry[] =>
  Object.entries(sections).map(([name, data]) =>
    data instanceof Blob
      ? { name, type: 'Blob', bytes: data.size, checksum: 0 }
      : { name, type: data[Symbol.toStringTag], bytes: data.byteLength, checksum: checksum(data) },
  );

function digest(meta: unknown, entries: readonly SectionEntry[]): string {
  const text = jsonSection([meta, entries.map((entry) => [entry.name, entry.bytes, entry.checksum])]);
  return hex(murmur3(text, 0)) + hex(murmur3(text, 1));
}

/** Sixteen hexadecimal digits that are equal for equal contents. Links and stored keys hold them, so they never change. */
export const fingerprintOf = (meta: unknown, sections: Record<string, NumberArray>): string =>
  digest(meta, entriesOf(sections));

function assemble(header: Header<unknown>, body: readonly (NumberArray | Blob)[]): { id: string; blob: Blob } {
  const bytes = jsonSection(header);
  const blob = new Blob([MAGIC, Uint32Array.of(bytes.length, checksum(bytes)), bytes, ...body] as Blob[]);
  return { id: wholeFingerprint(checksum(bytes), blob), blob };
}

export function writeContainer<Meta>(
  { name, version }: FileFormat,
  meta: Meta,
  sections: Record<string, NumberArray | Blob>,
): Blob {
  return assemble({ format: name, version, meta, sections: entriesOf(sections) }, Object.values(sections)).blob;
}

export interface NestedFile {
  blob: Blob;
  /** The outer file, and its fingerprint, with another file in this one's place. Nothing else is read or copied. */
  replace(other: Blob, metaChanges: object): { id: string; blob: Blob };
}

export async function nestedFile(file: Blob, name: string): Promise<NestedFile> {
  const start = await readHeader<object>(file, 'Latent Lab');
  const at = start?.header.sections.findIndex((entry) => entry.name === name && entry.type === 'Blob') ?? -1;
  if (!start || at < 0) throw damaged('Latent Lab', `it lacks its "${name}" part`);
  const { header } = start;
  const from = header.sections.slice(0, at).reduce((offset, { bytes }) => offset + bytes, start.end);
  const to = from + header.sections[at].bytes;
  return {
    blob: file.slice(from, to),
    replace(other, metaChanges) {
      const sections = header.sections.map((entry) => (entry.name === name ? { ...entry, bytes: other.size } : entry));
      const body = [file.slice(start.end, from), other, file.slice(to)];
      return assemble({ ...header, meta: { ...header.meta, ...metaChanges }, sections }, body);
    },
  };
}

/** The format's name if the file is one of the lab's containers, otherwise null. */
export async function containerFormat(file: Blob): Promise<string | null> {
  return (await readHeader(file, 'Latent Lab'))?.header.format ?? null;
}

export async function readContainer<Meta>(file: Blob, format: FileFormat): Promise<Container<Meta>> {
  const kind = kindOf(format.name);
  const start = await readHeader<Meta>(file, kind);
  if (!start) throw new InputError(`This is not a Latent Lab ${kind} file.`);
  const { header } = start;
  checkFormat(header, format);

  const places = new Map<string, SectionEntry & { offset: number }>();
  let offset = start.end;
  for (const section of header.sections) {
    places.set(section.name, { ...section, offset });
    offset += section.bytes;
  }
  if (offset !== file.size)
    throw damaged(kind, offset > file.size ? 'it is cut short' : 'it has extra bytes at its end');

  const placeOf = (name: string): SectionEntry & { offset: number } => {
    const place = places.get(name);
    if (!place) throw damaged(kind, `it lacks its "${name}" part`);
    return place;
  };
  const blob = (name: string): Blob => file.slice(placeOf(name).offset, placeOf(name).offset + placeOf(name).bytes);
  const array = async <T extends NumberArray>(name: string): Promise<T> => {
    const place = placeOf(name);
    const buffer = await blob(name).arrayBuffer();
    if (place.type === 'Blob' || checksum(new Uint8Array(buffer)) !== place.checksum) {
      throw damaged(kind, `its "${name}" part has changed since it was saved`);
    }
    return new ARRAY_TYPES[place.type](buffer) as T;
  };
  return {
    version: header.version,
    meta: header.meta,
    fingerprint: wholeFingerprint(start.checksum, file),
    fingerprintOf: (meta, names) => digest(meta, names.map(placeOf)),
    names: [...places.keys()],
    array,
    blob,
    json: async (name) => JSON.parse(new TextDecoder().decode(await array<Uint8Array>(name))),
  };
}

/** Reads a whole container of any format, and those nested in it, for its checksums alone. */
export async function verifyContainer(file: Blob, kind: string): Promise<void> {
  const header = (await readHeader(file, kind))?.header;
  if (!header) throw damaged(kind, 'a file inside it has changed since it was saved');
  const container = await readContainer(file, { name: header.format, version: header.version });
  for (const { name, type } of header.sections) {
    await (type === 'Blob' ? verifyContainer(container.blob(name), kind) : container.array(name));
  }
}

async function readHeader<Meta>(
  file: Blob,
  kind: string,
): Promise<{ header: Header<Meta>; end: number; checksum: number } | null> {
  const prefix = await file.slice(0, PREFIX_BYTES).arrayBuffer();
  if (new TextDecoder().decode(prefix.slice(0, MAGIC.length)) !== MAGIC) return null;
  if (prefix.byteLength < PREFIX_BYTES) throw damaged(kind, 'it is cut short');
  const [length, expected] = new Uint32Array(prefix, MAGIC.length);
  const end = PREFIX_BYTES + length;
  if (end > file.size) throw damaged(kind, 'it is cut short');
  const bytes = new Uint8Array(await file.slice(PREFIX_BYTES, end).arrayBuffer());
  if (checksum(bytes) !== expected) throw damaged(kind, 'its header has changed since it was saved');
  return { header: JSON.parse(new TextDecoder().decode(bytes)), end, checksum: expected };
}

/** A multiply-and-rotate hash over 32-bit words. It catches damage, not tampering, at several times CRC-32's speed. */
function checksum(data: NumberArray): number {
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const size = data.byteLength;
  let hash = size | 0;
  let at = 0;
  for (; at + 4 <= size; at += 4)
    hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ view.getInt32(at, true), 0x9e3779b1);
  for (; at < size; at++) hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ view.getUint8(at), 0x9e3779b1);
  return hash >>> 0;
}
