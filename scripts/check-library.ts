/** Uses the package as a stranger would, in a folder where it is installed: from Node, from TypeScript and in a page. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { build, preview } from 'vite';
import { smallShop } from '../src/testing/small-shop.ts';
import { chromiumPath, QUIET_FLAGS } from './browser.ts';

const MAX_SERVING_BYTES = 100_000;

const folder = resolve(process.argv[2]);
const put = (name: string, text: string | Uint8Array): void => writeFileSync(join(folder, name), text);
const run = (command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const command = (words: string): unknown =>
  JSON.parse(run('node_modules/.bin/latent-lab', ...words.split(' '), '--json'), (key, value) =>
    key === 'seconds' ? undefined : value,
  );

const shop = smallShop();
put('orders.csv', shop.orders);
put('products.csv', shop.products);
command('train orders.csv --rank 4 --split none --out command.model');
const [{ items: list }] = command('recommend command.model --user customer-7') as { items: unknown[] }[];

/** The same source runs in Node and in the page; `orders` is a path in one and a Blob in the other. */
const JOURNEY = `import { compare, evaluate, loadModel, readRatings, sweep, train } from 'latent-lab';
export async function journey(orders: string | Blob): Promise<string> {
  const ratings = await readRatings(orders);
  const bytes: Uint8Array = await (await train(ratings, { rank: 4 })).save();
  const list = (await loadModel(bytes)).recommend('customer-7');
  const results = { list, evaluated: await evaluate(ratings, { rank: 4 }), swept: await sweep(ratings, { rank: [2, 4] }) };
  Object.assign(results, { compared: await compare(ratings, { model: 'ease' }) });
  // @ts-expect-error: the options are typed.
  await train(ratings, { rank: 'four' }).catch(() => {});
  return JSON.stringify(results, (key, value) => (key === 'seconds' ? undefined : value));
}
`;
const expected = {
  list,
  evaluated: command('train orders.csv --rank 4'),
  swept: command('sweep orders.csv --rank 2,4'),
  compared: command('compare orders.csv --model ease'),
};

put('journey.mts', JOURNEY);
run(
  resolve('node_modules/.bin/tsc'),
  ...'--strict --module nodenext --target es2022 --lib es2023,dom journey.mts'.split(' '),
);
const inNode = "console.log(await (await import('./journey.mjs')).journey('orders.csv'))";
assert.deepEqual(JSON.parse(run(process.execPath, '--input-type=module', '--eval', inNode)), expected);
console.log('A strict TypeScript program gets the command’s results in Node.');

put('example.mjs', /```js\n(.*?)```/s.exec(readFileSync('docs/library.md', 'utf8'))?.[1] ?? assert.fail('No example.'));
assert.match(run(process.execPath, 'example.mjs'), /title: 'Product \d+'/);
console.log('The manual’s example runs.');

/** Builds a page of that script, and gives what it resolves to and the scripts that it loaded. */
async function inPage(script: string): Promise<{ result: unknown; scripts: Buffer[] }> {
  put('index.html', '<script type="module" src="./page.js"></script>');
  put('page.js', script);
  const config = { root: folder, configFile: false, logLevel: 'error' } as const;
  await build(config);
  const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  const browser = await chromium.launch({ executablePath: chromiumPath(), args: QUIET_FLAGS });
  try {
    const page = await browser.newPage();
    const scripts: Promise<Buffer>[] = [];
    page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.body()));
    await page.route('**/data/*', (route) =>
      route.fulfill({ path: join(folder, route.request().url().split('/').pop() ?? '') }),
    );
    await page.goto(server.resolvedUrls?.local[0] ?? '');
    return { result: await page.evaluate('globalThis.result'), scripts: await Promise.all(scripts) };
  } finally {
    await browser.close();
    await server.close();
  }
}

const fetched = (name: string): string => `fetch('data/${name}').then((response) => response.blob())`;
const trained = await inPage(
  `import { journey } from './journey.mjs'; globalThis.result = ${fetched('orders.csv')}.then(journey);`,
);
assert.deepEqual(JSON.parse(String(trained.result)), expected);
const served = await inPage(
  `import { loadModel } from 'latent-lab'; globalThis.result = ${fetched('command.model')}.then(loadModel).then((model) => model.recommend('customer-7'));`,
);
assert.deepEqual(served.result, list);
const bytes = served.scripts.reduce((sum, script) => sum + gzipSync(script).length, 0);
assert.ok(
  bytes <= MAX_SERVING_BYTES && !served.scripts.some((script) => script.includes('react.')),
  `The page loads ${bytes} bytes, or React.`,
);
console.log(`A Vite page gets the same results. One that only recommends loads ${bytes} bytes of gzipped JavaScript.`);
