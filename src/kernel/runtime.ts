import { throwIfHalted } from './halt.ts';
import { Heap } from './heap.ts';
import { compile, createMemory, isShared } from './module.ts';
import { BOARD_BYTES, type Exports, type Invitation, instantiate, lead, type TaskName } from './team.ts';

/** Below about this many multiplications, sharing a task costs more than it saves. */
const WORTH_SHARING = 200_000;

/** A chunk of rows holds about this many at most, so that a cancelled task ends within milliseconds. */
const CHUNK_COST = 2e8;

interface Work {
  rows: number;
  scratchBytes: number;
  /** Roughly, in multiplications. */
  cost: number;
}

/** Hands out blocks for the length of one call. */
export interface ScratchAllocator {
  allocate(bytes: number): number;
  upload(values: Int32Array | Float32Array): number;
}

/** This thread's kernel: its memory, its instance and its helpers. */
class Runtime {
  readonly heap: Heap = new Heap(createMemory(), (address, bytes) => this.exports.fill(address, 0, bytes));
  readonly #module = compile(this.heap.memory);
  readonly exports: Exports = instantiate(this.#module, this.heap.memory);
  /** Leaves the helpers idle, which is quicker to undo than ending them. */
  worksAlone = false;
  #team: { board: Int32Array<SharedArrayBuffer>; wakers: (() => void)[] } | null = null;

  /** Forgets any earlier helpers, and returns what to send each of the new ones; none where memory is not shared. */
  invite(helpers: number, wake: (helper: number) => void): Invitation[] {
    this.#team = null;
    const { memory } = this.heap;
    if (helpers === 0 || !isShared(memory)) return [];
    const board = new SharedArrayBuffer(BOARD_BYTES);
    const wakers = Array.from({ length: helpers }, (_, helper) => () => wake(helper));
    this.#team = { board: new Int32Array(board), wakers };
    return wakers.map((_, helper) => ({ module: this.#module, memory, board, seat: helper + 1 }));
  }

  get threads(): number {
    return this.worksAlone ? 1 : 1 + (this.#team?.wakers.length ?? 0);
  }

  borrow<Result>(use: (lender: ScratchAllocator) => Result): Result {
    const blocks: number[] = [];
    const allocate = (bytes: number): number => blocks[blocks.push(this.heap.allocate(bytes)) - 1];
    const upload: ScratchAllocator['upload'] = ({ buffer, byteOffset, length }) => {
      const address = allocate(4 * length);
      this.heap.integers(address, length).set(new Int32Array(buffer, byteOffset, length));
      return address;
    };
    try {
      return use({ allocate, upload });
    } finally {
      for (const block of blocks) this.heap.release(block);
    }
  }

  run(name: TaskName, { rows, cost, ...work }: Work, ...rest: number[]): void {
    throwIfHalted();
    const team = cost >= WORTH_SHARING && !this.worksAlone ? this.#team : null;
    const [perRow, fewestChunks] = [Math.max(1, cost / rows), Math.ceil(cost / CHUNK_COST)];
    const scratchBytes = Math.ceil(work.scratchBytes / 128 + 1) * 128;
    this.borrow(({ allocate }) => {
      const scratch = allocate(scratchBytes * (1 + (team?.wakers.length ?? 0)));
      if (team) {
        const memoryPages = this.heap.memory.buffer.byteLength / 65536;
        lead(
          team.board,
          this.exports,
          { name, rows, fewestChunks, scratch, scratchBytes, arguments: rest, memoryPages },
          team.wakers,
        );
        return;
      }
      // In several calls, as an engine moves to its optimised code only between calls.
      const step = Math.max(Math.ceil(WORTH_SHARING / perRow), Math.ceil(rows / Math.max(16, fewestChunks)));
      for (let from = 0; from < rows; from += step) {
        throwIfHalted();
        this.exports[name](scratch, from, Math.min(rows, from + step), ...rest);
      }
    });
  }
}

let started: Runtime | undefined;

/** Marks the thread itself, as a module that was evaluated twice has two of every variable. */
const STARTED = Symbol.for('latent-lab.kernel');

export function runtime(): Runtime {
  if (started) return started;
  // An address from one heap, read in the other, would give wrong numbers and no error.
  if (STARTED in globalThis) throw new Error('The Latent Lab kernel was loaded twice in one thread.');
  started = new Runtime();
  Object.defineProperty(globalThis, STARTED, { value: true });
  return started;
}
