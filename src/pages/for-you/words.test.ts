import { expect, it } from 'vitest';
import { verdictText } from './words.ts';

it('a shop’s ratings from 1 to 5 are not called stars', () => {
  const verdict = { kind: 'rated', value: 4, scale: { min: 1, max: 5 } } as const;
  expect([verdictText(verdict, 'film'), verdictText(verdict, 'product')]).toEqual(['4 stars', '4 out of 5']);
});
