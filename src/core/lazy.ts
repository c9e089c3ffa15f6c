/** A value that is computed when first asked for. What it was computed from can then be freed. */
export function lazy<T>(compute: () => T): () => T {
  let source: (() => T) | null = compute;
  let value: T;
  return () => {
    if (source) value = source();
    source = null;
    return value;
  };
}
