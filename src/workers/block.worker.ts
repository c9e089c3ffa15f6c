import { blockApi } from './block-api.ts';
import { serveInBrowser } from './browser-thread.ts';

serveInBrowser(blockApi);
