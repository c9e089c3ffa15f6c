import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** The built command: `npm run build` makes it. */
export const CLI_PATH = resolve('dist/cli/main.js');

export interface CliResult {
  status: number;
  stdout: string;
  stderr: string;
}

export function runCli(
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Promise<CliResult> {
  return new Promise((done) => {
    execFile(process.execPath, [CLI_PATH, ...args], { ...options, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      done({ status: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
  });
}

/** Runs a command with `--json`, and throws its message if it fails. */
export async function cliJson<T>(args: readonly string[], options?: Parameters<typeof runCli>[1]): Promise<T> {
  const { status, stdout, stderr } = await runCli([...args, '--json'], options);
  if (status !== 0) throw new Error(`latent-lab ${args.join(' ')} exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** A new folder. Pass the test runner's `afterAll`, which removes it. */
export function scratchFolder(afterAll: (cleanUp: () => void) => void): string {
  const folder = mkdtempSync(join(tmpdir(), 'latent-lab-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
