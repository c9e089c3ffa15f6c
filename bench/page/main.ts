import { browserThread } from '../../src/workers/browser/thread.ts';
import { WorkerBridge } from '../../src/workers/transport/bridge.ts';
import type { benchApi } from './bench-api.ts';

declare global {
  var bench: WorkerBridge<typeof benchApi>;
}

globalThis.bench = new WorkerBridge(() =>
  browserThread(new Worker(new URL('./bench.worker.ts', import.meta.url), { type: 'module' })),
);
