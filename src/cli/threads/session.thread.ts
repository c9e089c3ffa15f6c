import { sessionApi } from '../../workers/api/session.ts';
import { allowHelperThreads } from './helper-threads.ts';
import { serveInNode } from './node-thread.ts';

allowHelperThreads();
serveInNode(sessionApi);
