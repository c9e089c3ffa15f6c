import { blockApi } from '../../workers/api/block.ts';
import { serveInNode } from './node-thread.ts';

serveInNode(blockApi);
