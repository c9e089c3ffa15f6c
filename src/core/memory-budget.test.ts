import { afterEach, expect, test, vi } from 'vitest';
import { memoryBudget } from './memory-budget.ts';

const SAFARI_ON_A_MAC = 'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Version/17.5 Safari/605.1.15';

afterEach(() => void vi.unstubAllGlobals());

test.each([
  ['an iPhone', 'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Mobile/15E148 Safari/604.1', 5, 2 ** 30],
  ['Firefox on a phone', 'Mozilla/5.0 (Android 14; Mobile; rv:128.0) Gecko/128.0 Firefox/128.0', 5, 2 ** 30],
  ['an iPad', SAFARI_ON_A_MAC, 5, 1.5 * 2 ** 30],
  ['a Mac', SAFARI_ON_A_MAC, 0, 4e9],
  ['a laptop with a touch screen', 'Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:128.0) Firefox/128.0', 10, 4e9],
])('%s, which does not tell its memory, gets a budget for its kind', (_, userAgent, maxTouchPoints, bytes) => {
  vi.stubGlobal('navigator', { userAgent, maxTouchPoints });
  expect(memoryBudget()).toBe(bytes);
});

test('a phone that tells its memory is believed', () => {
  vi.stubGlobal('navigator', { userAgent: 'Mozilla/5.0 (Linux; Android 10; K) Mobile Safari/537.36', deviceMemory: 8 });
  expect(memoryBudget()).toBe(2 ** 32);
});
