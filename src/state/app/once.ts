/** For start-up: the first call runs `start`, and every call gives its result. */
export function once<T>(start: () => T): () => T {
  let started: { result: T } | undefined;
  return () => {
    started ??= { result: start() };
    return started.result;
  };
}
