// Eigenvectors by one-sided Jacobi: rotate pairs of rows of a symmetric G until all are orthogonal. The same
// rotations turn the identity into Q, and the rows of Q G are then the eigenvectors times their eigenvalues.
import { addProduct, dot, FLOAT, roundUp, subtractProduct, VECTOR } from './simd';

const ORTHOGONAL: f64 = 2e-7;
const MAX_SWEEPS = 16;

/** Turns two rows by the angle with this sine; `half` is the tangent of half of it. This form keeps their lengths. */
function rotate(a: usize, b: usize, sine: f32, half: f32, width: usize): void {
  const sines = f32x4.splat(sine);
  const halves = f32x4.splat(half);
  for (let at: usize = 0; at < width; at += VECTOR) {
    const x = v128.load(a + at);
    const y = v128.load(b + at);
    v128.store(a + at, subtractProduct(x, sines, addProduct(y, halves, x)));
    v128.store(b + at, addProduct(y, sines, subtractProduct(x, halves, y)));
  }
}

/** False if the rows were orthogonal already. */
function orthogonalise(a: usize, b: usize, toVectors: usize, width: usize): bool {
  const aa = <f64>dot(a, a, width);
  const bb = <f64>dot(b, b, width);
  const ab = <f64>dot(a, b, width);
  if (!(abs(ab) > ORTHOGONAL * sqrt(aa * bb))) return false;
  const ratio = (bb - aa) / (2 * ab);
  const tangent = copysign(1 / (abs(ratio) + sqrt(1 + ratio * ratio)), ratio);
  const cosine = 1 / sqrt(1 + tangent * tangent);
  const sine = tangent * cosine;
  rotate(a, b, <f32>sine, <f32>(sine / (1 + cosine)), width);
  rotate(a + toVectors, b + toVectors, <f32>sine, <f32>(sine / (1 + cosine)), width);
  return true;
}

/** `vectors` starts as zeros and gets an eigenvector in each row. `matrix` is spoilt. */
export function diagonalise(matrix: usize, vectors: usize, values: usize, rank: usize): void {
  const width = roundUp(rank * FLOAT);
  for (let i: usize = 0; i < rank; i++) store<f32>(vectors + i * width + i * FLOAT, 1);
  for (let sweep = 0, turned = true; turned && sweep < MAX_SWEEPS; sweep++) {
    turned = false;
    // Pairs in order of their distance: most then share no row with the one before, and can overlap with it.
    for (let gap = width; gap < rank * width; gap += width) {
      for (let a = matrix; a + gap < matrix + rank * width; a += width) {
        if (orthogonalise(a, a + gap, vectors - matrix, width)) turned = true;
      }
    }
  }
  for (let i: usize = 0; i < rank; i++) {
    store<f32>(values + i * FLOAT, max<f32>(0, dot(matrix + i * width, vectors + i * width, width)));
  }
}
