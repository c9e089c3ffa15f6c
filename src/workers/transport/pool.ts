import { type Thread, WorkerBridge } from './bridge.ts';
import type { WorkerApi } from './endpoint.ts';

/** Several workers of one kind, for work that falls into independent tasks. Each starts when first needed. */
export class WorkerPool<Api extends WorkerApi> {
  readonly workers: readonly WorkerBridge<Api>[];

  constructor(spawn: () => Thread, size: number) {
    this.workers = Array.from({ length: Math.max(1, size) }, () => new WorkerBridge<Api>(spawn));
  }

  /** Runs every task, in order, on whichever worker is free. The first failure stops the handing out, and rejects. */
  async map<Task, Result>(
    tasks: readonly Task[],
    run: (worker: WorkerBridge<Api>, task: Task) => Promise<Result>,
  ): Promise<Result[]> {
    const results = new Array<Result>(tasks.length);
    let next = 0;
    const drain = async (worker: WorkerBridge<Api>): Promise<void> => {
      try {
        for (let at = next++; at < tasks.length; at = next++) results[at] = await run(worker, tasks[at]);
      } catch (error) {
        next = tasks.length;
        throw error;
      }
    };
    await Promise.all(this.workers.map(drain));
    return results;
  }

  stop(): void {
    for (const worker of this.workers) worker.stop();
  }
}
