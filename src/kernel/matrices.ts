import { throwIfHalted } from './halt.ts';
import { runtime } from './runtime.ts';
import type { Factors, SparseRows } from './types.ts';

const strideOf = (length: number): number => Math.ceil(length / 4) * 4;

/** A rank × rank matrix with zeros to the right and below, as the kernel takes it. */
export function padSquare(square: Float32Array | Float64Array, rank: number, scale = 1): Float32Array {
  const stride = strideOf(rank);
  const padded = new Float32Array(stride * stride);
  for (let i = 0; i < rank; i++) for (let j = 0; j < rank; j++) padded[i * stride + j] = scale * square[i * rank + j];
  return padded;
}

/** A block of the kernel's memory. Once it is destroyed, using it throws rather than touch what took its place. */
class Block {
  #address: number | null;

  constructor(bytes: number) {
    throwIfHalted();
    this.#address = runtime().heap.allocate(bytes);
  }

  get address(): number {
    if (this.#address === null) throw new Error('This matrix has been destroyed.');
    return this.#address;
  }

  destroy(): void {
    if (this.#address !== null) runtime().heap.release(this.#address);
    this.#address = null;
  }
}

export class KernelFactors extends Block implements Factors {
  readonly rows: number;
  readonly rank: number;
  readonly stride: number;

  constructor(rows: number, rank: number) {
    super(4 * rows * strideOf(rank));
    this.rows = rows;
    this.rank = rank;
    this.stride = strideOf(rank);
  }

  view(): Float32Array {
    return runtime().heap.floats(this.address, this.rows * this.stride);
  }

  read(): Float32Array {
    const packed = new Float32Array(this.rows * this.rank);
    this.#copy(this.view(), this.stride, packed, this.rank);
    return packed;
  }

  write(packed: Float32Array): void {
    if (packed.length !== this.rows * this.rank) throw new RangeError('The values do not fit the matrix.');
    this.#copy(packed, this.rank, this.view(), this.stride);
  }

  #copy(from: Float32Array, fromStride: number, to: Float32Array, toStride: number): void {
    const { rows, rank } = this;
    if (fromStride === toStride) {
      to.set(from);
      return;
    }
    for (let row = 0; row < rows; row++) {
      for (let j = 0; j < rank; j++) to[row * toStride + j] = from[row * fromStride + j];
    }
  }
}

/**
 * Offsets, values, then columns: so what a vector load finds past the last column is 0, a valid column.
 * Each starts on a vector's boundary, as a copy into shared memory otherwise goes byte by byte.
 */
export class KernelRows extends Block implements SparseRows {
  readonly rows: number;
  readonly entries: number;
  /** The length of the longest row. */
  longest = 0;
  /** One more than the highest column. */
  columnCount = 0;

  constructor(rows: number, entries: number) {
    super(4 * (strideOf(rows + 1) + 2 * strideOf(entries)));
    this.rows = rows;
    this.entries = entries;
  }

  /** Call once the entries are written. */
  measure(): this {
    const { offsets } = this.view();
    for (let row = 0; row < this.rows; row++) this.longest = Math.max(this.longest, offsets[row + 1] - offsets[row]);
    if (this.entries > 0) this.columnCount = (runtime().exports.largest(this.columnsAddress, this.entries) >>> 0) + 1;
    return this;
  }

  get valuesAddress(): number {
    return this.address + 4 * strideOf(this.rows + 1);
  }

  get columnsAddress(): number {
    return this.valuesAddress + 4 * strideOf(this.entries);
  }

  view(): ReturnType<SparseRows['view']> {
    const { heap } = runtime();
    return {
      offsets: heap.integers(this.address, this.rows + 1),
      columns: heap.integers(this.columnsAddress, this.entries),
      values: heap.floats(this.valuesAddress, this.entries),
    };
  }
}

/** Checks that a sparse matrix and two dense ones fit together, as the compiled code checks nothing. */
export function fitting(ratings: SparseRows, dense: Factors, out: Factors): [KernelRows, KernelFactors, KernelFactors] {
  const sparse = ratings as KernelRows;
  if (sparse.columnCount > dense.rows || sparse.rows > out.rows || dense.rank !== out.rank) {
    throw new RangeError('The shapes of the matrices do not match.');
  }
  return [sparse, dense as KernelFactors, out as KernelFactors];
}
