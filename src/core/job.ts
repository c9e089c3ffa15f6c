export interface Progress {
  /** What is being done, in a few words: "Reading ratings.csv". */
  label: string;
  /** From 0 to 1; absent where the end is not known. */
  fraction?: number;
}

/** What long work is given, so that it can be followed and cancelled. */
export interface Job {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const BUSY_LIMIT_MS = 15;
let lastYield = 0;

/** Call between steps of long work: lets the thread read its messages, and throws if the job was cancelled. */
export async function checkpoint(job: Job, progress?: Progress): Promise<void> {
  if (progress) job.onProgress?.(progress);
  if (job.signal && performance.now() - lastYield > BUSY_LIMIT_MS) {
    await nextTask();
    lastYield = performance.now();
  }
  job.signal?.throwIfAborted();
}

// Browsers delay nested timers by 4 ms, and far more in a hidden tab; a message is not delayed.
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(null);
  });
}
