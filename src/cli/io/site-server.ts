import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import sirv from 'sirv';
import { InputError } from '../../core/errors.ts';
import { SECURITY_POLICY } from '../../core/security-policy.ts';
import { ISOLATION_HEADERS } from './isolation.ts';

const HEADERS = {
  ...ISOLATION_HEADERS,
  'Content-Security-Policy': SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
};

/** Serves the built files, and nothing else, on the first of `ports` that is free on loopback. Resolves to the address. */
export async function serveSite(folder: string, ports: readonly number[]): Promise<string> {
  if (!existsSync(join(folder, 'index.html')))
    throw new InputError('The lab has not been built. Run "npm run build" first.');
  // Outside its dev mode sirv lists the folder once and serves only from that list, so no path can lead out of it.
  const files = sirv(folder, { etag: true, setHeaders: (response) => response.setHeader('Cache-Control', 'no-cache') });
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (request.method === 'GET' || request.method === 'HEAD') files(request, response);
    else response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  });
  let failure: NodeJS.ErrnoException | null = null;
  for (const port of ports) {
    failure = await listen(server, port);
    if (!failure) return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  }
  const cause = failure?.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${failure?.code})`;
  throw new InputError(`Port ${ports[0]} ${cause}. Choose another with --port.`);
}

function listen(server: Server, port: number): Promise<NodeJS.ErrnoException | null> {
  return new Promise((resolve) => server.once('error', resolve).listen(port, '127.0.0.1', () => resolve(null)));
}
