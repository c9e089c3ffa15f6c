import { serveInBrowser } from './browser-thread.ts';
import { recommendApi } from './recommend-api.ts';

serveInBrowser(recommendApi);
