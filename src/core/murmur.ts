/* MurmurHash3, x86, 32 bits. Every result is a signed int32, as on the JVM. */

const SPARK_SEED = 42;

function scramble(word: number): number {
  const spread = Math.imul(word, 0xcc9e2d51);
  return Math.imul((spread << 15) | (spread >>> 17), 0x1b873593);
}

function mix(hash: number, word: number): number {
  const mixed = hash ^ scramble(word);
  return (Math.imul((mixed << 13) | (mixed >>> 19), 5) + 0xe6546b64) | 0;
}

function finish(hash: number, length: number): number {
  let mixed = hash ^ length;
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** Mixes in every whole little-endian word, and leaves the last 0 to 3 bytes. */
function mixWords(bytes: Uint8Array, seed: number): number {
  let hash = seed;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    hash = mix(hash, bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
  }
  return hash;
}

/** The standard hash, which Scala's `MurmurHash3.bytesHash` also computes. */
export function murmur3(bytes: Uint8Array, seed: number): number {
  let tail = 0;
  for (let at = bytes.length - 1; at >= (bytes.length & ~3); at--) tail = (tail << 8) | bytes[at];
  return finish(mixWords(bytes, seed) ^ scramble(tail), bytes.length);
}

/** Spark SQL's `hash` of an int. `hash(a, b)` is `sparkHashInt(b, sparkHashInt(a))`. */
export const sparkHashInt = (value: number, seed = SPARK_SEED): number => finish(mix(seed, value), 4);

const encoder = new TextEncoder();

/** Spark SQL's `hash` of a string. It departs from the standard: each tail byte, signed, is mixed in as a whole word. */
export function sparkHashText(text: string): number {
  const bytes = encoder.encode(text);
  let hash = mixWords(bytes, SPARK_SEED);
  for (let at = bytes.length & ~3; at < bytes.length; at++) hash = mix(hash, (bytes[at] << 24) >> 24);
  return finish(hash, bytes.length);
}
