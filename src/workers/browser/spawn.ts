import type { Thread } from '../transport/bridge.ts';
import type { Helper } from '../transport/helpers.ts';
import { browserThread } from './thread.ts';

export const coreCount = (): number => Math.min(16, navigator.hardwareConcurrency || 2);

const startWorker = (name: string): Worker =>
  new Worker(new URL('./lab.worker.ts', import.meta.url), { type: 'module', name });

export const spawnThread = (kind: string): Thread => browserThread(startWorker(kind));

export function spawnHelper(): Helper {
  const worker = startWorker('helper');
  return {
    send: (message) => worker.postMessage(message),
    started: new Promise((resolve) => {
      worker.onmessage = resolve;
      worker.onerror = (event) => resolve(event.preventDefault());
    }),
    terminate: () => worker.terminate(),
  };
}
