import { serveInBrowser } from './browser-thread.ts';
import { sparkApi } from './spark-api.ts';

serveInBrowser(sparkApi);
