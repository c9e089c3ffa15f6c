import { serveInBrowser } from './browser-thread.ts';
import { statisticsApi } from './statistics-api.ts';

serveInBrowser(statisticsApi);
