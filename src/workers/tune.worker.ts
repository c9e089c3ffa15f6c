import { serveInBrowser } from './browser-thread.ts';
import { tuneApi } from './tune-api.ts';

serveInBrowser(tuneApi);
