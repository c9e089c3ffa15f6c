import { serveInBrowser } from './browser-thread.ts';
import { projectApi } from './project-api.ts';

serveInBrowser(projectApi);
