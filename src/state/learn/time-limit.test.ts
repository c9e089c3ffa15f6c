import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { CodeAuthor } from '../../lessons/code/report.ts';
import { withTimeLimit } from './time-limit.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A call that never ends by itself, and what has come of it after a minute. */
async function afterAMinute(running: CodeAuthor | undefined, signal?: AbortSignal): Promise<unknown> {
  let outcome: unknown = 'still waiting';
  const settle = (value: unknown): unknown => (outcome = value);
  withTimeLimit(
    (options) =>
      new Promise((_, reject) => {
        options.signal?.addEventListener('abort', () => reject(options.signal?.reason));
        if (running) options.onUpdate?.(running);
      }),
    signal,
  ).then(settle, settle);
  await vi.advanceTimersByTimeAsync(60_000);
  return outcome;
}

test('an answer that outlasts the limit is wrong, but a lesson’s own code that does is the lesson’s fault', async () => {
  expect(await afterAMinute('answer')).toMatchObject({ error: { limit: 'time' } });
  expect(String(await afterAMinute('lesson'))).toContain('The lesson’s own code fails');
});

test('waiting in the queue, or for a fit, uses none of the time', async () => {
  expect(await afterAMinute(undefined)).toBe('still waiting');
});

test('Cancel gives no mark', async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 5000);
  expect(await afterAMinute('answer', controller.signal)).toMatchObject({ name: 'AbortError' });
});
