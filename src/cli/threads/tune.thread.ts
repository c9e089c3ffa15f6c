import { tuneApi } from '../../workers/api/tune.ts';
import { allowHelperThreads } from './helper-threads.ts';
import { serveInNode } from './node-thread.ts';

allowHelperThreads();
serveInNode(tuneApi);
