import type { Thread } from './bridge.ts';
import { browserThread, coreCount, serveInBrowser } from './browser-thread.ts';
import { createLoadApi } from './load-api.ts';

const spawn = (): Thread =>
  browserThread(new Worker(new URL('./block.worker.ts', import.meta.url), { type: 'module', name: 'block' }));

// Before version 15.5, Safari has no workers inside a worker.
serveInBrowser(createLoadApi({ spawn, count: typeof Worker === 'undefined' ? 1 : coreCount() }));
