import { decodeLines, markedEncoding } from '../../core/data/read/text.ts';
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { LIMITS } from '../format/limits.ts';

const HEAD_BYTES = 1000;

/** A file's text, whether an editor saved it as UTF-8, UTF-16 or Windows-1252. */
export async function textOf(blob: Blob): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const wide = markedEncoding(bytes.subarray(0, HEAD_BYTES));
  return wide ? new TextDecoder(wide).decode(bytes) : decodeLines(bytes, null).text;
}

export const startsLikeLesson = async (blob: Blob): Promise<boolean> =>
  (await textOf(blob.slice(0, HEAD_BYTES))).trimStart().startsWith('---');

export async function lessonText({ name, blob }: { name: string; blob: Blob }): Promise<string> {
  if (blob.size <= 4 * LIMITS.characters) return textOf(blob);
  throw new InputError(
    `${name} is too long for a lesson, which may have ${formatCount(LIMITS.characters)} characters.`,
  );
}
