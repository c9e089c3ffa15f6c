// Chromium lets a busy worker run on for two seconds after `terminate()`. Whoever ends a thread therefore also raises
// a flag in shared memory, which is read between the kernel's chunks and between passes over the ratings.

let flag: Int32Array | undefined;

export function haltWhenRaised(shared: Int32Array): void {
  flag = shared;
}

export const isHalted = (): boolean => flag !== undefined && Atomics.load(flag, 0) !== 0;

export function throwIfHalted(): void {
  if (isHalted()) throw new DOMException('The thread is being ended.', 'AbortError');
}
