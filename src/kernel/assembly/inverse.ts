// −A⁻¹ in place of a large positive definite A, in its upper triangle, by the sweep operator a block of rows at a time.
// With UᵀU the block's own square and C its rows, that square being replaced by −I: W = U⁻ᵀC, the block's rows and
// columns become 0, and A −= WᵀW. That is n³/2 products in all, as for a Cholesky factor and its inverse.
import { factor } from './cholesky';
import { copy, FLOAT, fill, subtractProduct, VECTOR } from './simd';
import { subtractTile } from './tiles';
import { layOut, listRows, pitch } from './workspace';

// inverse.ts of the wrapper has the same three numbers.
const BLOCK: usize = 64;
const STRIP_COLUMNS: usize = 8;
const GROUP_ROWS: usize = 32;

const STRIP_WIDTH: usize = STRIP_COLUMNS * FLOAT;
const STRIP: usize = BLOCK * STRIP_WIDTH;

/** inverse.ts writes the fields in this order. */
@unmanaged
class Sweep {
  /** Rows and columns: a multiple of the block. */
  size: usize;
  matrix: usize;
  /** U, with the matrix's pitch. */
  pivot: usize;
  /** W, in strips of eight columns, each strip row by row. */
  panel: usize;
  /** Room for an address for each row of a block, and as many floats again. */
  list: usize;
}

export function pitchOf(size: usize): usize {
  layOut(0, size, 0);
  return pitch;
}

/** Factors the square of the block that starts at row `first`. False if float32 cannot be trusted with it. */
export function factorPivot(sweep: Sweep, first: usize): bool {
  layOut(0, sweep.size, 0);
  for (let row: usize = 0; row < BLOCK; row++) {
    copy(sweep.pivot + row * pitch, sweep.matrix + (first + row) * pitch + first * FLOAT, BLOCK * FLOAT);
  }
  listRows(sweep.list, sweep.pivot, pitch, BLOCK);
  const isSound = factor(sweep.list, sweep.list + BLOCK * FLOAT, BLOCK * FLOAT);
  listRows(sweep.list, sweep.panel, STRIP_WIDTH, BLOCK);
  return isSound;
}

/** Moves eight columns of C out of the matrix. Left of the block, the upper triangle holds them as rows. */
function takeStrip(matrix: usize, first: usize, column: usize, strip: usize): void {
  if (column < first) {
    for (let k: usize = 0; k < STRIP_COLUMNS; k++) {
      const line = matrix + (column + k) * pitch + first * FLOAT;
      for (let row: usize = 0; row < BLOCK; row++) {
        store<f32>(strip + row * STRIP_WIDTH + k * FLOAT, load<f32>(line + row * FLOAT));
      }
      fill(line, 0, BLOCK * FLOAT);
    }
    return;
  }
  for (let row: usize = 0; row < BLOCK; row++) {
    const line = matrix + (first + row) * pitch + column * FLOAT;
    copy(strip + row * STRIP_WIDTH, line, STRIP_WIDTH);
    fill(line, 0, STRIP_WIDTH);
  }
  if (column >= first + BLOCK) return;
  fill(strip, 0, STRIP);
  for (let k: usize = 0; k < STRIP_COLUMNS; k++) store<f32>(strip + (column - first + k) * STRIP_WIDTH + k * FLOAT, -1);
}

/** Replaces a strip by U⁻ᵀ times it. */
function substitute(pivot: usize, strip: usize): void {
  for (let row: usize = 0; row < BLOCK; row++) {
    const line = pivot + row * pitch;
    const own = strip + row * STRIP_WIDTH;
    const reciprocal = v128.load32_splat(line + row * FLOAT);
    const low = f32x4.mul(v128.load(own), reciprocal);
    const high = f32x4.mul(v128.load(own, 16), reciprocal);
    v128.store(own, low);
    v128.store(own, high, 16);
    for (let later = row + 1; later < BLOCK; later++) {
      const entry = v128.load32_splat(line + later * FLOAT);
      const other = strip + later * STRIP_WIDTH;
      v128.store(other, subtractProduct(v128.load(other), entry, low));
      v128.store(other, subtractProduct(v128.load(other, 16), entry, high), 16);
    }
  }
}

/** The task's rows are the strips. */
export function solvePanel(_scratch: usize, from: usize, to: usize, sweep: Sweep, first: usize): void {
  layOut(0, sweep.size, 0);
  for (let index = from; index < to; index++) {
    const strip = sweep.panel + index * STRIP;
    takeStrip(sweep.matrix, first, index * STRIP_COLUMNS, strip);
    substitute(sweep.pivot, strip);
  }
}

/** The task's rows are groups of the matrix's rows. A group's own strips stay in the first-level cache. */
export function subtractPanel(_scratch: usize, from: usize, to: usize, sweep: Sweep): void {
  layOut(0, sweep.size, 0);
  const list = sweep.list;
  for (let top = from * GROUP_ROWS; top < to * GROUP_ROWS; top += GROUP_ROWS) {
    for (let column = top; column < sweep.size; column += STRIP_COLUMNS) {
      const end = min(top + GROUP_ROWS, column + STRIP_COLUMNS);
      for (let row = top; row < end; row += 4) {
        const left = (row / STRIP_COLUMNS) * STRIP + (row & 4 ? VECTOR : 0);
        const right = (column / STRIP_COLUMNS) * STRIP;
        subtractTile(sweep.matrix + row * pitch + column * FLOAT, list, list + BLOCK * FLOAT, left, right);
      }
    }
  }
}
