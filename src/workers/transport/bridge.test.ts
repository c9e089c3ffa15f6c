import { describe, expect, it, vi } from 'vitest';
import { InputError, isAbort, isInputError } from '../../core/errors.ts';
import { checkpoint } from '../../core/job.ts';
import { type Thread, WorkerBridge } from './bridge.ts';
import { serve, type WorkerJob } from './endpoint.ts';
import { WorkerPool } from './pool.ts';

const api = {
  double: (value: number) => 2 * value,
  count(to: number, job: WorkerJob<number>) {
    for (let n = 1; n <= to; n++) job.emit(n);
    return 'done';
  },
  refuse() {
    throw new InputError('No good.');
  },
  async politeLoop(_: null, job: WorkerJob) {
    for (;;) await checkpoint(job, { label: 'Looping' });
  },
  deafLoop: (_: null) => new Promise(() => {}),
};

/** Real Comlink over real ports; the browser tests cover real threads. */
function threads() {
  const started: { ended: boolean; die(cause: string): void }[] = [];
  const spawn = (): Thread => {
    const { port1, port2 } = new MessageChannel();
    const state = { ended: false, die: (_: string) => {} };
    started.push(state);
    serve(api, port2);
    return {
      endpoint: port1,
      terminate() {
        state.ended = true;
        port1.close();
      },
      onDeath(listener) {
        state.die = listener;
      },
    };
  };
  return { started, spawn, bridge: new WorkerBridge<typeof api>(spawn) };
}

describe('WorkerBridge', () => {
  it('delivers every update, in order, before the result', async () => {
    const seen: number[] = [];
    const result = await threads().bridge.call('count', 300, { onUpdate: (n) => seen.push(n) });
    expect([result, seen]).toEqual(['done', Array.from({ length: 300 }, (_, at) => at + 1)]);
  });

  it('keeps bad input recognisable across the boundary, and carries on', async () => {
    const { bridge } = threads();
    await expect(bridge.call('refuse', undefined)).rejects.toSatisfy(isInputError);
    expect(await bridge.call('double', 4)).toBe(8);
  });

  it('keeps the worker when a cancelled call stops by itself', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    const { bridge, started } = threads();
    const controller = new AbortController();
    const call = bridge.call('politeLoop', null, { signal: controller.signal, onProgress: () => controller.abort() });
    await expect(call).rejects.toSatisfy(isAbort);
    expect(await bridge.call('double', 1)).toBe(2);
    vi.runAllTimers();
    vi.useRealTimers();
    expect(started.map(({ ended }) => ended)).toEqual([false]);
  });

  it('replaces a worker that does not stop, and still answers the call that waited', async () => {
    const { bridge, started } = threads();
    const controller = new AbortController();
    const stuck = bridge.call('deafLoop', null, { signal: controller.signal });
    const waiting = bridge.call('double', 21);
    setTimeout(() => controller.abort(), 20);
    await expect(stuck).rejects.toSatisfy(isAbort);
    expect(await waiting).toBe(42);
    expect(started.map(({ ended }) => ended)).toEqual([true, false]);
  });

  it('reports the running call when the worker dies, and runs the next on a new one', async () => {
    const { bridge, started } = threads();
    const running = bridge.call('deafLoop', null);
    const waiting = bridge.call('double', 5);
    started[0].die('out of memory');
    await expect(running).rejects.toThrow(/stopped unexpectedly \(out of memory\)/);
    expect(await waiting).toBe(10);
  });

  it('starts no worker for a call that is already cancelled', async () => {
    const { bridge, started } = threads();
    await expect(bridge.call('double', 1, { signal: AbortSignal.abort() })).rejects.toSatisfy(isAbort);
    expect(started).toEqual([]);
  });
});

describe('WorkerPool', () => {
  it('spreads tasks over its workers and keeps their order', async () => {
    const { spawn, started } = threads();
    const pool = new WorkerPool<typeof api>(spawn, 3);
    expect(await pool.map([1, 2, 3, 4, 5], (worker, n) => worker.call('double', n))).toEqual([2, 4, 6, 8, 10]);
    pool.stop();
    expect(started.map(({ ended }) => ended)).toEqual([true, true, true]);
  });
});
