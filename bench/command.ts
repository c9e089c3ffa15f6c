// The command from its start to its end, with the peak of its resident memory.
import { spawnSync } from 'node:child_process';
import { CLI_PATH } from '../src/testing/cli.ts';

/** Linux counts the peak of the parent too in a child's `maxRSS`, but not in this figure. */
const PRINT_PEAK = `import { readFileSync } from 'node:fs';
process.on('exit', () => process.platform === 'linux' && console.error(readFileSync('/proc/self/status', 'utf8')));`;

export interface CommandRun {
  seconds: number;
  /** In bytes. NaN except on Linux. */
  peak: number;
  failed: boolean;
  stdout: string;
  stderr: string;
}

/** `command` is this checkout's, or `releaseCommand()`. */
export function runCommand(args: string[], command = CLI_PATH): CommandRun {
  const node = ['--import', `data:text/javascript,${encodeURIComponent(PRINT_PEAK)}`, command];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  return { seconds, peak: 1024 * Number(/VmHWM:\s*(\d+)/.exec(stderr)?.[1]), failed: status !== 0, stdout, stderr };
}

/** The same, for a run that must succeed. */
export function mustRun(args: string[], command?: string): CommandRun {
  const run = runCommand(args, command);
  if (run.failed) throw new Error(`latent-lab ${args.join(' ')} failed: ${run.stderr.slice(0, 500)}`);
  return run;
}
