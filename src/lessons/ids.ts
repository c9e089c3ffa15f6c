import { murmur3 } from '../core/murmur.ts';

export const hashText = (text: string): number => murmur3(new TextEncoder().encode(text), 0) >>> 0;

const idOf = (words: Iterable<number>): string =>
  Array.from(words, (word) => (word >>> 0).toString(36).padStart(7, '0')).join('');

/** 64 bits as 14 letters and digits, equal for equal contents. Stored work depends on it, so it never changes. */
export function contentId(content: string | Uint8Array): string {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return idOf([murmur3(bytes, 1), murmur3(bytes, 2)]);
}

export const randomId = (): string => idOf(crypto.getRandomValues(new Uint32Array(2)));
