import { once } from 'node:events';
import { formatPercent } from '../../core/format.ts';
import type { Job, Progress } from '../../core/job.ts';

const PROGRESS_GAP_MS = 100;
const CLEAR_LINE = '\r\x1b[K';
let progressShownAt: number | null = null;
/** Writes that wait together share one listener. Node warns of more than ten. */
let drained: Promise<unknown> | undefined;

/** Text from a file must not be able to drive the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

/** Shows progress on one line of standard error, if that is a terminal. */
export const terminalJob: Job = { onProgress: process.stderr.isTTY ? showProgress : undefined };

function showProgress({ label, fraction }: Progress): void {
  if (progressShownAt !== null && performance.now() - progressShownAt < PROGRESS_GAP_MS) return;
  progressShownAt = performance.now();
  const line = `${printable(label)}… ${fraction === undefined ? '' : formatPercent(fraction, 0)}`;
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  if (progressShownAt !== null) process.stderr.write(CLEAR_LINE);
  progressShownAt = null;
}

/** `latent-lab … | head` closes the pipe early, which is no failure. */
export function leaveOnClosedPipe(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') console.error(`error: The output could not be written (${error.message}).`);
    process.exit(error.code === 'EPIPE' ? 0 : 1);
  });
  process.stderr.on('error', () => {});
}

/**
 * Writes data: exactly to a file or a pipe, and made printable to a terminal. It waits while the reader is behind, so
 * that long output never piles up in memory.
 */
export async function write(text: string): Promise<void> {
  clearProgress();
  if (process.stdout.write(process.stdout.isTTY ? printable(text) : text)) return;
  drained ??= once(process.stdout, 'drain').finally(() => {
    drained = undefined;
  });
  await drained;
}

/** Lines for a person to read. Pass a list of unbounded length as it is: spreading it overflows the stack. */
export const print = (...lines: (string | readonly string[])[]): Promise<void> =>
  write(`${printable(lines.flat().join('\n'))}\n`);

/** `JSON.stringify` leaves U+007F to U+009F as they are, and a terminal obeys some of them. */
export const toJson = (value: unknown): string =>
  JSON.stringify(value).replace(/\p{Cc}/gu, (code) => `\\u00${code.charCodeAt(0).toString(16)}`);

export const printJson = (value: unknown): Promise<void> => write(`${toJson(value)}\n`);

export function warn(...warnings: string[]): void {
  clearProgress();
  for (const warning of warnings) console.error(printable(`warning: ${warning}`));
}

/** Aligned columns: the first `textColumns` to the left, the rest to the right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  return rows.map((row) =>
    row
      .map((cell, at) => (at < textColumns ? cell.padEnd(widths[at]) : cell.padStart(widths[at])))
      .join('  ')
      .trimEnd(),
  );
}
