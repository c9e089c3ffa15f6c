import { type ChildProcessByStdio, execFile, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { InputError } from '../../core/errors.ts';

export const WINDOWS = process.platform === 'win32';
const STOP_WITHIN_MS = 10_000;

type Child = ChildProcessByStdio<null, Readable, Readable>;

/** Within quotes, cmd.exe takes every character as it is but these few, which have no escape that Spark's scripts keep. */
export function windowsCommandLine(words: readonly string[]): string {
  const unsafe = words.find((word) => /["%\r\n]/.test(word));
  if (unsafe !== undefined) {
    throw new InputError(
      `On Windows, spark-submit cannot be given a quote, a percent sign or a line break, as in ${unsafe}. Rename it, or put such a setting in spark-defaults.conf.`,
    );
  }
  return words.map((word) => `"${word.replace(/\\+$/, '$&$&')}"`).join(' ');
}

/** On Windows spark-submit is a batch file, which Node starts only through a shell. */
export function spawnScript(script: string, args: string[], env: NodeJS.ProcessEnv): Child {
  const stdio: ['ignore', 'pipe', 'pipe'] = ['ignore', 'pipe', 'pipe'];
  return WINDOWS
    ? spawn(windowsCommandLine([script, ...args]), { env, stdio, shell: true })
    : spawn(script, args, { env, stdio });
}

/** On Windows the child is the shell, and Java would outlive it. */
export function stopScript(child: Child): void {
  if (WINDOWS) execFile('taskkill', ['/pid', String(child.pid), '/t', '/f'], () => {});
  else child.kill('SIGTERM');
  setTimeout(() => child.kill('SIGKILL'), STOP_WITHIN_MS).unref();
}
