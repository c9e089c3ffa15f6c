import { serveInBrowser } from './browser-thread.ts';
import { fitApi } from './fit-api.ts';

serveInBrowser(fitApi);
