import { expect, test } from 'vitest';
import { murmur3, sparkHashInt, sparkHashText } from './murmur.ts';

test.each([
  ['', 0, 0],
  ['', 1, 0x514e28b7],
  ['a', 0x9747b28c, 0x7fa09ea6],
  ['ab', 0x9747b28c, 0x74875592],
  ['abc', 0x9747b28c, 0xc84a62dd],
  ['abcd', 0x9747b28c, 0xf0478627],
  ['Hello, world!', 0x9747b28c, 0x24884cba],
  ['The quick brown fox jumps over the lazy dog', 0x9747b28c, 0x2fa826cd],
])('gives the standard test vector for %j', (text, seed, expected) => {
  expect(murmur3(new TextEncoder().encode(text), seed) >>> 0).toBe(expected);
});

test('gives the examples in Spark’s documentation', () => {
  expect(sparkHashText('ABC')).toBe(-757602832);
  // SELECT hash('Spark', array(123), 2)
  expect(sparkHashInt(2, sparkHashInt(123, sparkHashText('Spark')))).toBe(-1321691492);
});
