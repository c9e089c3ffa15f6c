import { InputError } from '../../../errors.ts';

/** As much of a Blob as reading needs, so that a file on disk can stand in for one. */
export interface Bytes {
  size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

export type Chunks = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 1 << 20;
export const PACKED_CHUNK_BYTES = 1 << 16;
const MAX_READ_AHEAD = 4;

export const readBytes = async (bytes: Bytes, start: number, end: number): Promise<Uint8Array> =>
  new Uint8Array(await bytes.slice(Math.max(0, start), Math.min(end, bytes.size)).arrayBuffer());

/** A browser's reads cross to another process, so several are kept under way, though not for a mere look at the start. */
export async function* chunksOf(bytes: Bytes, start = 0, end = bytes.size, step = CHUNK_BYTES): Chunks {
  const reads: Promise<Uint8Array>[] = [];
  for (let at = start, given = 0; at < end || reads.length > 0; given++) {
    for (; at < end && reads.length <= Math.min(given, MAX_READ_AHEAD); at += step) {
      const read = readBytes(bytes, at, Math.min(end, at + step));
      // A read that fails after the caller has stopped is of no concern.
      read.catch(() => {});
      reads.push(read);
    }
    yield await reads.splice(0, 1)[0];
  }
}

export const damagedFile = (name: string): InputError =>
  new InputError(`${name} is damaged or cut short. Download or copy it again.`);

/** For `catch`. A browser will not read a file that has changed since it was chosen, and blames permissions. */
export const explainChange =
  (name: string) =>
  (error: unknown): never => {
    if (!(error instanceof DOMException) || !['NotReadableError', 'NotFoundError'].includes(error.name)) throw error;
    throw new InputError(`${name} was changed, moved or locked after it was chosen. Choose it again.`);
  };
