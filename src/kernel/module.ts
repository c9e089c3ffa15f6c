import { BASE64, MEMORY_FLAGS_AT } from './build/binary.js';

const SHARED_FLAG = 2;
/** 4 GiB first. Phones may refuse to reserve that much for a shared memory. */
const PAGE_LIMITS = [65536, 32768, 16384, 4096];

export const isShared = (memory: WebAssembly.Memory): boolean => !(memory.buffer instanceof ArrayBuffer);

export function createMemory(): WebAssembly.Memory {
  const shared = typeof SharedArrayBuffer === 'function';
  for (const maximum of PAGE_LIMITS.slice(0, -1)) {
    try {
      return new WebAssembly.Memory({ initial: 1, maximum, shared });
    } catch {
      // Try the next size.
    }
  }
  return new WebAssembly.Memory({ initial: 1, maximum: PAGE_LIMITS.at(-1) });
}

export function compile(memory: WebAssembly.Memory): WebAssembly.Module {
  const bytes = Uint8Array.from(atob(BASE64), (character) => character.charCodeAt(0));
  if (isShared(memory)) bytes[MEMORY_FLAGS_AT] |= SHARED_FLAG;
  return new WebAssembly.Module(bytes);
}
