// Dot products of pairs of rows, four pairs at a time. These matrices have no padding.
import { addProduct, FLOAT, sumEach, VECTOR } from './simd';

/** A matrix ends in a row of NaN, which stands in for every row that it lacks. */
function addressesOf(indices: usize, matrix: usize, rows: usize, rowBytes: usize): v128 {
  const within = i32x4.min_u(v128.load(indices), i32x4.splat(<i32>rows));
  return i32x4.add(i32x4.splat(<i32>matrix), i32x4.mul(within, i32x4.splat(<i32>rowBytes)));
}

function productAt(a: usize, b: usize, at: usize): v128 {
  return f32x4.mul(v128.load(a + at), v128.load(b + at));
}

export function dotQuads(
  _scratch: usize,
  from: usize,
  to: usize,
  rank: usize,
  left: usize,
  leftCount: usize,
  leftRows: usize,
  right: usize,
  rightCount: usize,
  rightRows: usize,
  out: usize,
): void {
  const rowBytes = rank * FLOAT;
  const last = (rowBytes - 1) & ~15;
  // A row's last vector may reach into the next row.
  const own = i32x4.lt_u(i32x4(0, 4, 8, 12), i32x4.splat(<i32>(rowBytes - last)));
  for (let quad = from * VECTOR; quad < to * VECTOR; quad += VECTOR) {
    const a = addressesOf(leftRows + quad, left, leftCount, rowBytes);
    const b = addressesOf(rightRows + quad, right, rightCount, rowBytes);
    const a0 = <usize>i32x4.extract_lane(a, 0);
    const a1 = <usize>i32x4.extract_lane(a, 1);
    const a2 = <usize>i32x4.extract_lane(a, 2);
    const a3 = <usize>i32x4.extract_lane(a, 3);
    const b0 = <usize>i32x4.extract_lane(b, 0);
    const b1 = <usize>i32x4.extract_lane(b, 1);
    const b2 = <usize>i32x4.extract_lane(b, 2);
    const b3 = <usize>i32x4.extract_lane(b, 3);
    let sum0 = v128.and(own, productAt(a0, b0, last));
    let sum1 = v128.and(own, productAt(a1, b1, last));
    let sum2 = v128.and(own, productAt(a2, b2, last));
    let sum3 = v128.and(own, productAt(a3, b3, last));
    for (let at: usize = 0; at < last; at += VECTOR) {
      sum0 = addProduct(sum0, v128.load(a0 + at), v128.load(b0 + at));
      sum1 = addProduct(sum1, v128.load(a1 + at), v128.load(b1 + at));
      sum2 = addProduct(sum2, v128.load(a2 + at), v128.load(b2 + at));
      sum3 = addProduct(sum3, v128.load(a3 + at), v128.load(b3 + at));
    }
    v128.store(out + quad, sumEach(sum0, sum1, sum2, sum3));
  }
}
