import { parentPort } from 'node:worker_threads';
import { helpWith } from '../../workers/transport/helpers.ts';

parentPort?.on(
  'message',
  helpWith(() => parentPort?.postMessage('joined')),
);
