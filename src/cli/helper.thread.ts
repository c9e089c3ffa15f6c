import { parentPort } from 'node:worker_threads';
import { helpWith } from '../workers/threads.ts';

parentPort?.on(
  'message',
  helpWith(() => parentPort?.postMessage('joined')),
);
