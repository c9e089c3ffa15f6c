const PAGE = 65536;
/** A cache line, so that no two blocks share one. */
const ALIGNMENT = 64;
/** Vector loads may read this far past the end of an array. */
const OVERRUN = 16;

/** A first-fit allocator over a WebAssembly memory, which can grow but never shrink. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  /** Free ranges in order of address, none touching the next. Address 0 stands for "absent", so it is never given. */
  #free: { start: number; end: number }[] = [];
  #top = ALIGNMENT;
  #sizes = new Map<number, number>();
  #clear: (address: number, bytes: number) => void;

  /** `clear` is compiled code: on shared memory, a typed array's `fill` goes one number at a time. */
  constructor(memory: WebAssembly.Memory, clear: (address: number, bytes: number) => void) {
    this.memory = memory;
    this.#clear = clear;
  }

  /** A block of zeros. */
  allocate(bytes: number): number {
    const size = Math.ceil((bytes + OVERRUN) / ALIGNMENT) * ALIGNMENT;
    const index = this.#free.findIndex(({ start, end }) => end - start >= size);
    const address = index < 0 ? this.#extend(size) : this.#take(index, size);
    this.#sizes.set(address, size);
    return address;
  }

  release(address: number): void {
    const size = this.#sizes.get(address);
    if (size === undefined) return;
    this.#sizes.delete(address);
    const range = { start: address, end: address + size };
    const index = this.#free.findLastIndex(({ start }) => start < address) + 1;
    this.#free.splice(index, 0, range);
    if (this.#free[index + 1]?.start === range.end) range.end = this.#free.splice(index + 1, 1)[0].end;
    if (this.#free[index - 1]?.end === range.start) this.#free[index - 1].end = this.#free.splice(index, 1)[0].end;
  }

  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, length);
  }

  integers(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, length);
  }

  #take(index: number, size: number): number {
    const range = this.#free[index];
    const address = range.start;
    range.start += size;
    if (range.start === range.end) this.#free.splice(index, 1);
    this.#clear(address, size);
    return address;
  }

  /** Memory above the top has never been used, so it is zero already and costs nothing until it is touched. */
  #extend(size: number): number {
    const last = this.#free.at(-1);
    const reused = last?.end === this.#top ? last.end - last.start : 0;
    const top = this.#top + size - reused;
    this.#growTo(top);
    const address = reused > 0 ? this.#take(this.#free.length - 1, reused) : this.#top;
    this.#top = top;
    return address;
  }

  #growTo(bytes: number): void {
    const missing = Math.ceil((bytes - this.memory.buffer.byteLength) / PAGE);
    if (missing <= 0) return;
    try {
      // The last page is left out, so that no loop's end address wraps round to 0.
      if (bytes > 2 ** 32 - PAGE) throw new RangeError('A WebAssembly memory holds 4 GiB at most.');
      this.memory.grow(missing);
    } catch (cause) {
      const message =
        `This needs ${(bytes / 1e9).toFixed(1)} GB of working memory, which is more than can be had here. ` +
        'Subsample the ratings, lower the rank, or export the experiment to Spark.';
      // Errors are told apart by name, and the kernel imports no other layer.
      throw Object.assign(new Error(message, { cause }), { name: 'InputError' });
    }
  }
}
