// How threads share a task. The leader posts it on a board in shared memory; then every thread takes chunks of rows
// until none are left. A row's result does not depend on who computes it, and the leader never waits for a helper
// that has taken nothing.
import { isHalted, throwIfHalted } from './halt.ts';

const TASKS = [
  'solveRows',
  'solveGroups',
  'gramParts',
  'multiplyRows',
  'squaredErrors',
  'transformRows',
  'topLists',
  'dotQuads',
  'countColumns',
  'scatterColumns',
  'topProducts',
  'upperProducts',
  'nearestRows',
  'pollRows',
  'solvePanel',
  'subtractPanel',
] as const;
export type TaskName = (typeof TASKS)[number];

/** What assembly/index.ts exports. */
export type Exports = Record<TaskName, (scratch: number, from: number, to: number, ...rest: number[]) => void> & {
  layOut(start: number, rank: number, longestRow: number): number;
  diagonalise(matrix: number, vectors: number, values: number, rank: number): void;
  /** For the rank that `layOut` was given last. */
  descentBytes(): number;
  addRows(out: number, table: number, weights: number, rows: number, width: number): void;
  addSquares(out: number, factors: number, weights: number, rows: number, width: number): void;
  fill(address: number, value: number, bytes: number): void;
  largest(numbers: number, count: number): number;
  nearestBytes(otherCount: number): number;
  pitchOf(size: number): number;
  factorPivot(sweep: number, first: number): number;
  topBytes(items: number): number;
};

// The board's slots.
const UNCLAIMED = 0;
const UNFINISHED = 16;
const FAILED = 17;
const MEMORY_PAGES = 18;
const TASK = 19;
const ROWS = 20;
const CHUNKS = 21;
const SCRATCH = 22;
const SCRATCH_BYTES = 23;
const ARGUMENT_COUNT = 24;
const ARGUMENTS = 25;
const AWAKE = 48;

export const MAX_THREADS = 64;
export const BOARD_BYTES = 4 * (AWAKE + MAX_THREADS);

const CHUNKS_PER_THREAD = 48;
/** Waking a thread takes longer than the gap between two tasks of a fit, so a thread first spins for a moment. */
const SPINS = 20_000;
/** After this long without work a helper goes back to its event loop, where it costs nothing and can be ended at once. */
const IDLE_MS = 100;
/** No chunk takes this long, so the helper that took it must have died. */
const STALL_MS = 120_000;

/** What a helper thread is sent when it starts. */
export interface Invitation {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
  /** From 1; the leader is 0. */
  seat: number;
}

export interface Task {
  name: TaskName;
  rows: number;
  fewestChunks: number;
  /** Seat s works in the `scratchBytes` from `scratch + s × scratchBytes` on. */
  scratch: number;
  scratchBytes: number;
  arguments: number[];
  memoryPages: number;
}

export const instantiate = (module: WebAssembly.Module, memory: WebAssembly.Memory): Exports =>
  new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;

function claim(board: Int32Array): number {
  for (;;) {
    const left = Atomics.load(board, UNCLAIMED);
    if (left === 0 || Atomics.compareExchange(board, UNCLAIMED, left, left - 1) === left) return left;
  }
}

/** Runs the chunk claimed when `left` were left. The board cannot change until it is finished. */
function runChunk(board: Int32Array, exports: Exports, seat: number, left: number): void {
  const edge = (chunk: number): number => Math.floor((board[ROWS] * chunk) / board[CHUNKS]);
  const chunk = board[CHUNKS] - left;
  const rest = board.subarray(ARGUMENTS, ARGUMENTS + board[ARGUMENT_COUNT]);
  try {
    exports[TASKS[board[TASK]]](board[SCRATCH] + seat * board[SCRATCH_BYTES], edge(chunk), edge(chunk + 1), ...rest);
  } catch {
    Atomics.store(board, FAILED, 1);
  }
  if (Atomics.sub(board, UNFINISHED, 1) === 1) Atomics.notify(board, UNFINISHED);
}

/** False if the slot still holds `value` after the time is up. */
function awaitChange(board: Int32Array, slot: number, value: number, milliseconds: number): boolean {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(board, slot) !== value) return true;
  return Atomics.wait(board, slot, value, milliseconds) !== 'timed-out' || Atomics.load(board, slot) !== value;
}

/** Runs a task with the helpers that `wakers` wake, and returns when all of it is done. */
export function lead(board: Int32Array, exports: Exports, task: Task, wakers: readonly (() => void)[]): void {
  const chunks = Math.min(task.rows, Math.max(task.fewestChunks, CHUNKS_PER_THREAD * (wakers.length + 1)));
  const { rows, scratch, scratchBytes } = task;
  board.set([0, task.memoryPages, TASKS.indexOf(task.name), rows, chunks, scratch, scratchBytes], FAILED);
  board.set([task.arguments.length, ...task.arguments], ARGUMENT_COUNT);
  Atomics.store(board, UNFINISHED, chunks);
  Atomics.store(board, UNCLAIMED, chunks);
  Atomics.notify(board, UNCLAIMED);
  wakers.forEach((wake, index) => {
    if (Atomics.exchange(board, AWAKE + index + 1, 1) === 0) wake();
  });
  for (let left = claim(board); left > 0; left = claim(board)) {
    if (isHalted()) Atomics.store(board, UNCLAIMED, 0);
    throwIfHalted();
    runChunk(board, exports, 0, left);
  }
  for (let left = Atomics.load(board, UNFINISHED); left > 0; left = Atomics.load(board, UNFINISHED)) {
    if (!awaitChange(board, UNFINISHED, left, STALL_MS)) throw new Error('A helper thread stopped answering.');
  }
  if (board[FAILED]) throw new Error(`The kernel failed in ${task.name}.`);
}

/** A helper thread's message handler: the first message is its invitation, and each later one wakes it. */
export function helpWith(onJoined: () => void): (message: Invitation | null) => void {
  let work = (): void => {};
  return (invitation) => {
    if (!invitation) return work();
    work = join(invitation);
    onJoined();
  };
}

/** The function returned works until there has been nothing to do for a while. */
function join({ module, memory, board: buffer, seat }: Invitation): () => void {
  const exports = instantiate(module, memory);
  const board = new Int32Array(buffer);
  return () => {
    while (awaitChange(board, UNCLAIMED, 0, IDLE_MS)) {
      const left = claim(board);
      if (left === 0) continue;
      // This thread may not have heard yet that the memory has grown.
      if (memory.buffer.byteLength < board[MEMORY_PAGES] * 65536) memory.grow(0);
      runChunk(board, exports, seat, left);
    }
    Atomics.store(board, AWAKE + seat, 0);
  };
}
