import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CLI_PATH, runCli } from '../../testing/cli.ts';

describe('latent-lab serve', () => {
  let server: ChildProcess;
  let address: URL;
  beforeAll(async () => {
    const child = spawn(process.execPath, [CLI_PATH, '--port', '0']);
    server = child;
    address = new URL(/http\S+/.exec(String(await once(child.stdout, 'data')))?.[0] ?? '');
  });
  afterAll(() => void server.kill());

  it('is the default command, and serves the lab on loopback with isolation and its policy', async () => {
    expect(address.hostname).toBe('127.0.0.1');
    const response = await fetch(address);
    expect(await response.text()).toContain('<title>Latent Lab</title>');
    expect(response.headers.get('cross-origin-opener-policy')).toBe('same-origin');
    expect(response.headers.get('cross-origin-embedder-policy')).toBe('require-corp');
    expect(response.headers.get('content-security-policy')).toContain("default-src 'self'");
  });

  it.each(['/../cli/main.js', '/%2e%2e/%2e%2e/package.json', '/..%2fcli/main.js', '/%', '/src/main.tsx'])(
    'serves nothing at %s',
    async (path) => {
      const [response] = await once(get({ host: address.hostname, port: address.port, path }), 'response');
      response.resume();
      expect(response.statusCode).toBe(404);
    },
  );

  it('names a port that is in use', async () => {
    expect(await runCli(['serve', '--port', address.port])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/is in use.*--port/),
    });
  });

  it('calls a bad port and an unknown command wrong calls', async () => {
    expect((await runCli(['serve', '--port', 'x'])).status).toBe(2);
    expect(await runCli(['trian'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("unknown command 'trian'"),
    });
  });
});
