import { spawnHelper } from '../../src/workers/browser/spawn.ts';
import { serveInBrowser } from '../../src/workers/browser/thread.ts';
import { spawnHelpersWith } from '../../src/workers/transport/helpers.ts';
import { benchApi } from './bench-api.ts';

spawnHelpersWith(spawnHelper);
serveInBrowser(benchApi);
