import { join } from 'node:path';
import { build } from 'vite';
import { serveSite } from '../src/cli/io/site-server.ts';
import { lazy } from '../src/core/lazy.ts';
import type { RequestOf, ResultOf } from '../src/workers/transport/bridge.ts';
import { openTab } from './browser.ts';
import { CACHE, type DataName, pathOf } from './datasets.ts';
import type { benchApi } from './page/bench-api.ts';
import { fitOf } from './task.ts';

type Api = typeof benchApi;

/** The benchmark's worker in Chromium, with one dataset loaded and split. */
export interface Harness {
  loaded: ResultOf<Api['load']>;
  call<Name extends keyof Api>(method: Name, request: RequestOf<Api[Name]>): Promise<ResultOf<Api[Name]>>;
  /** Hands the dataset's file to a new worker. */
  read<Name extends 'load' | 'papa'>(method: Name): Promise<ResultOf<Api[Name]>>;
}

const address = lazy(async () => {
  const outDir = join(CACHE, 'page');
  await build({
    configFile: false,
    root: 'bench/page',
    logLevel: 'error',
    worker: { format: 'es' },
    build: { outDir, emptyOutDir: true, target: 'es2022' },
  });
  return serveSite(outDir, [0]);
});

export async function withHarness<T>(data: DataName, use: (harness: Harness) => Promise<T>): Promise<T> {
  const path = pathOf(data);
  const { page, close } = await openTab(await address());
  const call: Harness['call'] = (method, request) =>
    page.evaluate(([name, given]) => bench.call(name as never, given as never), [method, request] as unknown[]);
  const read: Harness['read'] = (method) =>
    page.locator('input').evaluate((input: HTMLInputElement, name) => {
      bench.stop();
      return bench.call(name as never, input.files?.[0] as never);
    }, method as string);
  try {
    await page.locator('input').setInputFiles(path);
    const loaded = await read('load');
    // Warms up: the engine compiles hot code a second time.
    for (const solver of ['exact', 'cg'] as const) {
      for (const kind of ['explicit', 'implicit'] as const) await call('fit', fitOf(kind, solver, 8, 1));
    }
    return await use({ loaded, call, read });
  } finally {
    await close();
  }
}
