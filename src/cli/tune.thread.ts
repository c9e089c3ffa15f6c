import { tuneApi } from '../workers/tune-api.ts';
import { allowHelperThreads } from './helper-threads.ts';
import { serveInNode } from './node-thread.ts';

allowHelperThreads();
serveInNode(tuneApi);
