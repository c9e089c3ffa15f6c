// Products of a sparse matrix with another matrix, a row at a time: each row is summed in full, in scratch memory.
import { addProduct, copy, FLOAT, fill, roundUp, VECTOR } from './simd';
import { sink } from './top';

/** sparse-products.ts writes the fields in this order. */
@unmanaged
class Product {
  leftOffsets: usize;
  leftColumns: usize;
  leftValues: usize;
  /** 0 for a dense right side, whose column k is column `rightColumns[k]` of the product. */
  rightOffsets: usize;
  rightColumns: usize;
  rightValues: usize;
  denseColumns: usize;
  /** Bytes in a padded row of the product. */
  width: usize;
  /** What a row starts from: 0, or −Infinity for a column that is never listed. */
  start: usize;
  hiddenOffsets: usize;
  hiddenColumns: usize;
  /** Only what is above it is listed. */
  floor: f32;
  shrinkage: f32;
  n: usize;
  listColumns: usize;
  listScores: usize;
  listLengths: usize;
}

function offsetOf(offsets: usize, row: usize): usize {
  return load<usize>(offsets + row * FLOAT) * FLOAT;
}

/** With `counts`, each term adds 1 in the place of its value. */
function addSparse(product: Product, row: usize, sums: usize, counts: bool): void {
  const offsets = product.rightOffsets;
  const columns = product.rightColumns;
  const values = product.rightValues;
  const last = offsetOf(product.leftOffsets, row + 1);
  for (let own = offsetOf(product.leftOffsets, row); own < last; own += FLOAT) {
    const other = load<usize>(product.leftColumns + own);
    const weight = load<f32>(product.leftValues + own);
    for (let at = offsetOf(offsets, other), end = offsetOf(offsets, other + 1); at < end; at += FLOAT) {
      const sum = sums + load<usize>(columns + at) * FLOAT;
      store<f32>(sum, load<f32>(sum) + (counts ? 1 : weight * load<f32>(values + at)));
    }
  }
}

/** Four rows of the right side at a time, so that the sums are read and written a quarter as often. */
function addDense(product: Product, row: usize, sums: usize, packed: usize): void {
  const width = roundUp(product.denseColumns * FLOAT);
  const last = offsetOf(product.leftOffsets, row + 1);
  fill(packed, 0, width);
  for (let own = offsetOf(product.leftOffsets, row); own < last; own += VECTOR) {
    const present = i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(<i32>(last - own)));
    const rows = v128.and(v128.load(product.leftColumns + own), present);
    const weights = v128.and(v128.load(product.leftValues + own), present);
    const row0 = product.rightValues + <usize>i32x4.extract_lane(rows, 0) * width;
    const row1 = product.rightValues + <usize>i32x4.extract_lane(rows, 1) * width;
    const row2 = product.rightValues + <usize>i32x4.extract_lane(rows, 2) * width;
    const row3 = product.rightValues + <usize>i32x4.extract_lane(rows, 3) * width;
    const weight0 = f32x4.splat(f32x4.extract_lane(weights, 0));
    const weight1 = f32x4.splat(f32x4.extract_lane(weights, 1));
    const weight2 = f32x4.splat(f32x4.extract_lane(weights, 2));
    const weight3 = f32x4.splat(f32x4.extract_lane(weights, 3));
    for (let at: usize = 0; at < width; at += VECTOR) {
      let sum = addProduct(v128.load(packed + at), weight0, v128.load(row0 + at));
      sum = addProduct(addProduct(sum, weight1, v128.load(row1 + at)), weight2, v128.load(row2 + at));
      v128.store(packed + at, addProduct(sum, weight3, v128.load(row3 + at)));
    }
  }
  for (let at: usize = 0; at < product.denseColumns * FLOAT; at += FLOAT) {
    const sum = sums + load<usize>(product.rightColumns + at) * FLOAT;
    store<f32>(sum, load<f32>(sum) + load<f32>(packed + at));
  }
}

/** Multiplies a sum of m terms by m / (m + shrinkage). */
function shrink(product: Product, row: usize, sums: usize, counts: usize): void {
  const width = product.width;
  fill(counts, 0, width);
  inline.always(addSparse(product, row, counts, true));
  for (let at: usize = 0; at < width; at += VECTOR) {
    const terms = f32x4.pmax(v128.load(counts + at), f32x4.splat(1));
    const share = f32x4.div(terms, f32x4.add(terms, f32x4.splat(product.shrinkage)));
    v128.store(sums + at, f32x4.mul(v128.load(sums + at), share));
  }
}

/** Columns come in ascending order and must beat the heap's worst, so equal scores go to the lower column. */
function listBest(product: Product, row: usize, sums: usize): void {
  const size = product.n * FLOAT;
  const scores = product.listScores + row * size;
  const columns = product.listColumns + row * size;
  for (let at: usize = 0; at < size; at += FLOAT) store<f32>(scores + at, product.floor);
  for (let at: usize = 0, width = product.width; at < width; at += VECTOR) {
    let lanes = i32x4.bitmask(f32x4.gt(v128.load(sums + at), v128.load32_splat(scores)));
    for (; lanes; lanes &= lanes - 1) {
      const place = at + <usize>ctz(lanes) * FLOAT;
      const score = load<f32>(sums + place);
      if (score > load<f32>(scores)) sink(scores, columns, size, score, <i32>(place / FLOAT));
    }
  }
  let length = 0;
  for (let last = size; last > 0; ) {
    last -= FLOAT;
    const score = load<f32>(scores);
    const column = load<i32>(columns);
    sink(scores, columns, last, load<f32>(scores + last), load<i32>(columns + last));
    store<f32>(scores + last, score > product.floor ? score : 0);
    store<i32>(columns + last, column);
    length += <i32>(score > product.floor);
  }
  store<i32>(product.listLengths + row * FLOAT, length);
}

export function topProducts(scratch: usize, from: usize, to: usize, product: Product): void {
  const spare = scratch + product.width;
  for (let row = from; row < to; row++) {
    copy(scratch, product.start, product.width);
    if (product.rightOffsets) inline.always(addSparse(product, row, scratch, false));
    else addDense(product, row, scratch, spare);
    if (product.shrinkage > 0) shrink(product, row, scratch, spare);
    const end = offsetOf(product.hiddenOffsets, row + 1);
    for (let at = offsetOf(product.hiddenOffsets, row); at < end; at += FLOAT) {
      store<f32>(scratch + load<usize>(product.hiddenColumns + at) * FLOAT, -Infinity);
    }
    listBest(product, row, scratch);
  }
}

/** Adds the upper triangle of left × right to a dense matrix, from row `first` on. The right side's columns ascend. */
export function upperProducts(
  _scratch: usize,
  from: usize,
  to: usize,
  first: usize,
  product: Product,
  matrix: usize,
  pitch: usize,
): void {
  const offsets = product.rightOffsets;
  const columns = product.rightColumns;
  const values = product.rightValues;
  for (let row = first + from; row < first + to; row++) {
    const sums = matrix + row * pitch;
    const last = offsetOf(product.leftOffsets, row + 1);
    for (let own = offsetOf(product.leftOffsets, row); own < last; own += FLOAT) {
      const other = load<usize>(product.leftColumns + own);
      const weight = load<f32>(product.leftValues + own);
      for (let at = offsetOf(offsets, other + 1), start = offsetOf(offsets, other); at > start; ) {
        at -= FLOAT;
        const column = load<usize>(columns + at);
        if (column < row) break;
        store<f32>(sums + column * FLOAT, load<f32>(sums + column * FLOAT) + weight * load<f32>(values + at));
      }
    }
  }
}
