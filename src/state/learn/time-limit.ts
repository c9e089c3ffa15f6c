import { InputError } from '../../core/errors.ts';
import { type CodeAuthor, limitError } from '../../lessons/code/report.ts';
import type { Measurement } from '../../lessons/engine/measurements.ts';
import { LIMITS } from '../../lessons/format/limits.ts';
import type { CallOptions } from '../../workers/transport/bridge.ts';

/**
 * One step of code can take any time, and nothing in its worker can stop it. So the page watches from when the worker
 * says that code has started, and cancels the call, which ends the thread.
 */
export async function withTimeLimit<T>(
  call: (options: CallOptions<CodeAuthor>) => Promise<T>,
  signal: AbortSignal | undefined,
): Promise<T | Measurement<'code'>> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  const cancel = (): void => controller.abort(signal?.reason);
  signal?.addEventListener('abort', cancel);
  let running: CodeAuthor | undefined;
  let seconds = 0;
  // Ticks rather than a deadline, so that a laptop that slept costs nobody a mark.
  const clock = setInterval(() => running && ++seconds > LIMITS.codeSeconds && controller.abort(), 1000);
  const onUpdate = (author: CodeAuthor): void => {
    running = author;
    seconds = 0;
  };
  try {
    return await call({ signal: controller.signal, onUpdate });
  } catch (error) {
    if (seconds <= LIMITS.codeSeconds) throw error;
    const stopped = limitError('time');
    if (running === 'lesson') throw new InputError(`The lesson’s own code fails. ${stopped.message}`);
    return { error: stopped, log: [], checks: [], figures: new Map() };
  } finally {
    clearInterval(clock);
    signal?.removeEventListener('abort', cancel);
  }
}
