import { serveInBrowser } from './browser-thread.ts';
import { lessonApi } from './lesson-api.ts';

serveInBrowser(lessonApi);
