import { blockApi } from '../workers/block-api.ts';
import { serveInNode } from './node-thread.ts';

serveInNode(blockApi);
