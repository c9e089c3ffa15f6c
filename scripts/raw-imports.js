/** Lets a script that runs outside Vite import `file?raw` as text: `tsx --import ./scripts/raw-imports.js SCRIPT`. */
import { readFile } from 'node:fs/promises';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

// Node loads this file a second time, on the thread that runs the hooks.
if (isMainThread) register(import.meta.url);

export async function load(url, context, next) {
  if (!url.endsWith('?raw')) return next(url, context);
  const source = `export default ${JSON.stringify(await readFile(new URL(url), 'utf8'))}`;
  return { format: 'module', source, shortCircuit: true };
}
