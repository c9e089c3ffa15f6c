import { serveInBrowser } from '../../src/workers/browser-thread.ts';
import { benchApi } from './bench-api.ts';

serveInBrowser(benchApi);
