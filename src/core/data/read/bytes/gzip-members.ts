import { Gunzip } from 'fflate';
import { type Chunks, damagedFile } from './bytes.ts';
import { crc32 } from './crc32.ts';

const TRAILER_BYTES = 8;
/** A trailer is checked once the next header, which may have 64 kB of extra fields, has been read. */
const KEPT_BYTES = 1 << 17;

/** Every member of a gzip file. fflate checks no trailer (a CRC and a size; RFC 1952), so that is done here. */
export async function* gunzipMembers(packed: Chunks, name: string): Chunks {
  let recent = new Uint8Array(0);
  let read = 0;
  let [crc, size] = [0, 0];
  let intact = true;
  const isTrailerAt = (at: number): boolean => {
    const view = new DataView(recent.buffer);
    return at >= 0 && view.getUint32(at, true) === crc && view.getUint32(at + 4, true) === size % 2 ** 32;
  };
  const unpacked: Uint8Array[] = [];
  const decoder = new Gunzip((chunk) => {
    crc = crc32(chunk, crc);
    size += chunk.length;
    unpacked.push(chunk);
  });
  decoder.onmember = (offset) => {
    intact &&= isTrailerAt(recent.length - (read - offset) - TRAILER_BYTES);
    [crc, size] = [0, 0];
  };

  let stopped = false;
  for await (const chunk of packed) {
    const kept = recent.subarray(-KEPT_BYTES);
    recent = new Uint8Array(kept.length + chunk.length);
    recent.set(kept);
    recent.set(chunk, kept.length);
    read += chunk.length;
    try {
      if (!stopped) decoder.push(chunk);
    } catch {
      // Zeros may pad the file. Anything else fails the last check.
      stopped = true;
    }
    if (!intact) throw damagedFile(name);
    yield* unpacked.splice(0);
  }
  for (let end = recent.length; !isTrailerAt(end - TRAILER_BYTES); end--) {
    if (recent[end - 1] !== 0) throw damagedFile(name);
  }
}

/** How many bytes the start of a gzip file unpacks to. */
export function unpackedSizeOf(start: Uint8Array, name: string): number {
  let size = 0;
  try {
    new Gunzip((chunk) => (size += chunk.length)).push(start);
  } catch {
    throw damagedFile(name);
  }
  return size;
}
