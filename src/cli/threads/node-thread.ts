import { parentPort, Worker } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import type { Thread } from '../../workers/transport/bridge.ts';
import { serve, type WorkerApi } from '../../workers/transport/endpoint.ts';

/** Starts the built `<name>.thread.ts`, which lies beside every other chunk. A caller's `--input-type` would stop it. */
export const startThread = (name: string): Worker =>
  new Worker(new URL(/* @vite-ignore */ `./${name}.thread.js`, import.meta.url), { execArgv: [] });

export function nodeThread(name: string): Thread {
  const worker = startThread(name);
  return {
    endpoint: nodeEndpoint(worker),
    terminate: () => void worker.terminate(),
    onDeath(listener) {
      worker.on('error', (error) => listener(error.message));
      worker.on('exit', (code) => listener(`it exited with code ${code}`));
    },
  };
}

/** The whole of a thread's entry file. */
export function serveInNode(api: WorkerApi): void {
  if (parentPort) serve(api, nodeEndpoint(parentPort));
}
