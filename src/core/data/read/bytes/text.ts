import { InputError } from '../../../errors.ts';
import { formatBytes } from '../../../format.ts';
import { LIMITS } from '../limits.ts';
import type { TableForm } from '../report.ts';
import type { Chunks } from './bytes.ts';
import { joinBytes, startsWith } from './source.ts';

const LF = 10;
const CR = 13;
const FIRST_BLOCK_BYTES = 1 << 17;
const BLOCK_BYTES = 1 << 21;

/** The encoding that a file's first bytes mark, by a byte-order mark or by UTF-16's zeros. */
export function markedEncoding(head: Uint8Array): string | null {
  if (startsWith(head, '\xff\xfe')) return 'utf-16le';
  if (startsWith(head, '\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (Math.max(...zeros) <= head.length / 5 || Math.min(...zeros) > head.length / 20) return null;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

export function knownEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new InputError(`"${label}" is not a known encoding. Try utf-8, utf-16le, windows-1252 or shift_jis.`);
  }
}

/** UTF-16 becomes UTF-8, so that in all that follows a line end is one byte. */
export async function* narrowed(chunks: Chunks, encoding: string | null): Chunks {
  if (!encoding?.startsWith('utf-16')) return yield* chunks;
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield new TextEncoder().encode(decoder.decode(chunk, { stream: true }));
}

/** Regroups chunks of any size into blocks of whole lines. The first is small, since a preview needs no more. */
export async function* lineBlocks(chunks: Chunks, name: string, firstBytes = FIRST_BLOCK_BYTES): Chunks {
  let waiting: Uint8Array[] = [];
  let size = 0;
  let wanted = firstBytes;
  for await (const chunk of chunks) {
    waiting.push(chunk);
    size += chunk.length;
    while (size > wanted) {
      const bytes = joinBytes(waiting);
      const cut = endOfLastLine(bytes, wanted);
      if (cut === 0 && wanted >= LIMITS.lineBytes) {
        throw new InputError(
          `${name} has a line of more than ${formatBytes(LIMITS.lineBytes)}. Save it with one rating on each line.`,
        );
      }
      wanted = cut === 0 ? Math.min(wanted * 4, LIMITS.lineBytes) : BLOCK_BYTES;
      waiting = [bytes.subarray(cut)];
      size -= cut;
      if (cut > 0) yield bytes.subarray(0, cut);
    }
  }
  if (size > 0) yield joinBytes(waiting);
}

/** Where the next line starts, given the offset of a line end. */
export const afterLineEnd = (bytes: Uint8Array, at: number): number =>
  at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);

export function endOfLastLine(bytes: Uint8Array, within: number): number {
  let at = within - 1;
  while (at >= 0 && bytes[at] !== LF && bytes[at] !== CR) at--;
  return afterLineEnd(bytes, at);
}

// Without `stream`, some versions of Node decode Windows-1252 as Latin-1, and lose € and the curly quotes.
const decodeAs = (encoding: string, bytes: Uint8Array): string => {
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
};

/** UTF-8's sequences, as bytes read one to a letter. */
const UTF8_SEQUENCE = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/;
const HIGH_BYTES = Uint8Array.from({ length: 32 }, (_, at) => 0x80 + at);
/** Windows-1252's letters for the bytes from 0x80, where it differs from Latin-1. */
const HIGH_LETTERS = decodeAs('windows-1252', HIGH_BYTES);

const byteOf = (letter: string): number => {
  const high = HIGH_LETTERS.indexOf(letter);
  return high < 0 ? letter.charCodeAt(0) : 0x80 + high;
};

/** A line that is mostly UTF-8, given as Windows-1252 read it, with only its stray bytes left that way. */
function mended(legacy: string): string {
  const raw = legacy.replace(/[^\0-\xff]/g, (letter) => String.fromCharCode(byteOf(letter)));
  return raw
    .split(UTF8_SEQUENCE)
    .map((part, at) => decodeAs(at % 2 ? 'utf-8' : 'windows-1252', Uint8Array.from(part, byteOf)))
    .join('');
}

/** Unless told the encoding, reads each line as UTF-8 if it can be, and otherwise as Windows-1252. */
export function decodeLines(block: Uint8Array, encoding: string | null): { text: string; legacy: boolean } {
  if (encoding) return { text: decodeAs(encoding.startsWith('utf-16') ? 'utf-8' : encoding, block), legacy: false };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(block), legacy: false };
  } catch {
    const legacy = decodeAs('windows-1252', block)
      .replace(/^ï»¿/, '')
      .split(/(?=[\r\n])/);
    const lines = decodeAs('utf-8', block).split(/(?=[\r\n])/);
    const best = (line: string, at: number): string => {
      const stray = line.split('\uFFFD').length - 1;
      if (stray === 0) return line;
      return line.replace(/[\0-\x7f\uFFFD]/g, '').length >= stray ? mended(legacy[at]) : legacy[at];
    };
    return { text: lines.map(best).join(''), legacy: true };
  }
}

/** Decodes a block, and notes in `form` where it was not UTF-8. */
export function decodeNoting(form: TableForm, block: Uint8Array, encoding: string | null): string {
  const { text, legacy } = decodeLines(block, encoding);
  if (legacy) form.encoding = 'windows-1252';
  if (legacy && /[\x80-\xffŒ-ž‚-›]{4}/.test(text)) form.garbled = true;
  return text;
}
