import { expect, test, vi } from 'vitest';

test('a second kernel heap in one thread is an error', async () => {
  const first = await import('./runtime.ts');
  expect(first.runtime()).toBe(first.runtime());
  vi.resetModules();
  const second = await import('./runtime.ts');
  expect(second.runtime).toThrow('loaded twice in one thread');
});
