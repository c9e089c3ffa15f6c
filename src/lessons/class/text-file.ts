import { decodeLines, markedEncoding } from '../../core/data/read/bytes/text.ts';
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { LIMITS } from '../format/limits.ts';

const HEAD_BYTES = 1000;

interface Decoded {
  text: string;
  /** Whether it was neither UTF-8 nor UTF-16, and so was taken for Windows-1252. */
  legacy: boolean;
}

async function decode(blob: Blob): Promise<Decoded> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const wide = markedEncoding(bytes.subarray(0, HEAD_BYTES));
  return wide ? { text: new TextDecoder(wide).decode(bytes), legacy: false } : decodeLines(bytes, null);
}

export const textOf = async (blob: Blob): Promise<string> => (await decode(blob)).text;

export const startsLikeLesson = async (blob: Blob): Promise<boolean> =>
  (await textOf(blob.slice(0, HEAD_BYTES))).trimStart().startsWith('---');

export async function decodeLessonFile({ name, blob }: { name: string; blob: Blob }): Promise<Decoded> {
  if (blob.size <= 4 * LIMITS.characters) return decode(blob);
  throw new InputError(
    `${name} is too long for a lesson, which may have ${formatCount(LIMITS.characters)} characters.`,
  );
}
