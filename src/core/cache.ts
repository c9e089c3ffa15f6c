export interface Cache<T> {
  (key: unknown, make: () => Promise<T>): Promise<T>;
  clear(): void;
}

/**
 * Keeps the `size` values used last, by their keys' JSON. Room is made before the next is built, so the peak is never
 * higher, and only finished work is kept, so a cancelled call spoils nothing.
 */
export function createCache<T>(size: number, free?: (value: T) => unknown): Cache<T> {
  const kept = new Map<string, T>();
  const shrinkTo = (count: number): void => {
    for (const [key, value] of kept) {
      if (kept.size <= count) return;
      kept.delete(key);
      free?.(value);
    }
  };
  const get = async (parts: unknown, make: () => Promise<T>): Promise<T> => {
    const key = JSON.stringify(parts);
    if (!kept.has(key)) shrinkTo(size - 1);
    const value = kept.has(key) ? (kept.get(key) as T) : await make();
    kept.delete(key);
    kept.set(key, value);
    return value;
  };
  return Object.assign(get, { clear: () => shrinkTo(0) });
}
