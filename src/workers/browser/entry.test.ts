import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll, expect, test } from 'vitest';
import { unsharedEntry } from '../../../scripts/unshared-entry.ts';
import { scratchFolder } from '../../testing/cli.ts';

function buildWorker(entry: string) {
  const root = scratchFolder(afterAll);
  const files = {
    'page.js': "new Worker(new URL('./entry.js', import.meta.url), { type: 'module' });",
    'entry.js': entry,
    'heap.js': 'export const heap = [];',
    'lazy.js': "import { heap } from './heap.js'; postMessage(heap);",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  return build({
    root,
    configFile: false,
    logLevel: 'silent',
    worker: { format: 'es', plugins: () => [unsharedEntry] },
    build: { write: false, rolldownOptions: { input: join(root, 'page.js') } },
  });
}

test("the build fails if a chunk imports a worker's entry, and only then", async () => {
  await expect(buildWorker("import('./lazy.js');")).resolves.toBeDefined();
  await expect(buildWorker("import { heap } from './heap.js'; heap.push(1); import('./lazy.js');")).rejects.toThrow(
    "imports the worker's entry",
  );
});
