import { InputError, isInputError } from '../../../errors.ts';
import { formatBytes } from '../../../format.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { type Chunks, damagedFile } from './bytes.ts';

const SAMPLE_BYTES = 1 << 15;
/** Deflate packs no better than this. */
const MAX_DEFLATE_RATIO = 1032;
/** The start of a file may pack somewhat better than the rest. */
const PROJECTION_MARGIN = 0.8;

export function checkUnpacked(name: string, size: number, packedSize: number): void {
  if (size > LIMITS.unpackedBytes) throw tooLarge(`${name} unpacks to more than ${formatBytes(LIMITS.unpackedBytes)}`);
  if (size > LIMITS.wholeBytes && size > packedSize * LIMITS.packingRatio) {
    throw new InputError(
      `${name} unpacks to more than ${LIMITS.packingRatio} times its size, which ratings do not. If it is sound, unpack it first.`,
    );
  }
}

/** A gzip's stated size wraps at 4 GiB and may be false, so its size is projected from how its start unpacks. */
export async function checkProjectedSize(packed: Chunks, name: string, packedSize: number): Promise<void> {
  if (packedSize * MAX_DEFLATE_RATIO <= LIMITS.wholeBytes) return;
  const { unpackedSizeOf } = await import('./gzip-members.ts');
  for await (const chunk of packed) {
    const sample = chunk.subarray(0, SAMPLE_BYTES);
    const size = unpackedSizeOf(sample, name);
    return checkUnpacked(name, (PROJECTION_MARGIN * size * packedSize) / sample.length, packedSize);
  }
}

/** One member, by the platform's decoder, which checks its CRC. */
export async function* gunzipMember(packed: Chunks, name: string): Chunks {
  const { readable, writable } = new DecompressionStream('gzip');
  const reader = readable.getReader();
  const writer = writable.getWriter();
  let readFailure: unknown;
  const feed = async (): Promise<void> => {
    for await (const chunk of packed) await writer.write(chunk as BufferSource);
    await writer.close();
  };
  feed().catch((error) => {
    if (isInputError(error)) readFailure = error;
    writer.abort(error).catch(() => {});
  });
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw readFailure ?? damagedFile(name);
  } finally {
    reader.cancel().catch(() => {});
  }
}

/**
 * A gzip file of any number of members. After the first, a browser's decoder fails, and Node's passes over what it does
 * not recognise. So unless the file ends in the size that came out, a slower decoder takes over from that point.
 */
export async function* gunzip(packed: () => Chunks, name: string): Chunks {
  let packedSize = 0;
  let statedSize = 0;
  async function* watched(): Chunks {
    for await (const chunk of packed()) {
      packedSize += chunk.length;
      for (const byte of chunk.subarray(-4)) statedSize = ((statedSize >>> 8) | (byte << 24)) >>> 0;
      yield chunk;
    }
  }
  let given = 0;
  let ended = false;
  const first = gunzipMember(watched(), name)[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = await first.next().catch(() => null);
      ended = next?.done === true;
      if (!next || next.done) break;
      given += next.value.length;
      checkUnpacked(name, given, packedSize);
      yield next.value;
    }
  } finally {
    await first.return?.();
  }
  if (ended && statedSize === given % 2 ** 32) return;

  let size = 0;
  packedSize = 0;
  for await (const chunk of (await import('./gzip-members.ts')).gunzipMembers(watched(), name)) {
    size += chunk.length;
    checkUnpacked(name, size, packedSize);
    if (size > given) yield chunk.subarray(Math.max(0, chunk.length - (size - given)));
  }
}
