import { serveInBrowser } from './browser-thread.ts';
import { trainApi } from './train-api.ts';

serveInBrowser(trainApi);
