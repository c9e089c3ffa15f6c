import { expect } from 'vitest';

/** The same fields at every depth, and numbers within 1e-4 of each other, but for timings. */
export function expectSameJson(actual: unknown, expected: unknown, path = 'result'): void {
  if (typeof expected === 'number') {
    if (path.includes('.seconds')) return;
    const unit = path.includes('percent') ? 100 : Math.max(1, Math.abs(expected));
    expect(Math.abs(Number(actual ?? Number.NaN) - expected), path).toBeLessThan(1e-4 * unit);
  } else if (typeof expected === 'object' && expected !== null) {
    expect(Object.keys(actual ?? {}).sort(), path).toEqual(Object.keys(expected).sort());
    for (const [key, value] of Object.entries(expected)) expectSameJson(Object(actual)[key], value, `${path}.${key}`);
  } else expect(actual, path).toBe(expected);
}
