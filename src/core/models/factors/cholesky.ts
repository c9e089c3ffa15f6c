// Small symmetric systems, row-major. Unlike ml-matrix's Cholesky, this one copes with a singular matrix (lambda 0),
// and it keeps that library off the first screen.

/** A pivot this small, beside its diagonal entry, is rounding noise from float32 factors. */
const SINGULAR = 1e-9;

/** L with L Lᵀ = A, from A's lower triangle. A singular direction, or one that `skip` names, gets a column of zeros. */
export function cholesky(matrix: Float64Array, size: number, skip?: (k: number) => boolean): Float64Array {
  const lower = new Float64Array(size * size);
  for (let j = 0; j < size; j++) {
    if (skip?.(j)) continue;
    for (let i = j; i < size; i++) {
      let sum = matrix[i * size + j];
      for (let k = 0; k < j; k++) sum -= lower[i * size + k] * lower[j * size + k];
      if (i === j && !(sum > SINGULAR * matrix[j * size + j])) break;
      lower[i * size + j] = i === j ? Math.sqrt(sum) : sum / lower[j * size + j];
    }
  }
  return lower;
}

/** x with L Lᵀ x = b; zero in the directions that L lacks. */
export function solveCholesky(lower: Float64Array, b: ArrayLike<number>): Float64Array {
  const size = b.length;
  const x = Float64Array.from(b);
  const divide = (i: number): number => (lower[i * size + i] === 0 ? 0 : x[i] / lower[i * size + i]);
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) x[i] -= lower[i * size + k] * x[k];
    x[i] = divide(i);
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) x[i] -= lower[k * size + i] * x[k];
    x[i] = divide(i);
  }
  return x;
}

const MAX_SWEEPS = 2000;

/** Minimises ½ xᵀA x − bᵀx under x ≥ 0, by coordinate descent on A's lower triangle. */
export function solveNonnegative(matrix: Float64Array, b: Float64Array): Float64Array {
  const size = b.length;
  const x = new Float64Array(size);
  const residual = b.slice();
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let moved = 0;
    let largest = 0;
    for (let i = 0; i < size; i++) {
      const diagonal = matrix[i * size + i];
      const change = diagonal > 0 ? Math.max(-x[i], residual[i] / diagonal) : 0;
      x[i] += change;
      moved = Math.max(moved, Math.abs(change));
      largest = Math.max(largest, x[i]);
      if (change === 0) continue;
      for (let k = 0; k < size; k++) residual[k] -= change * matrix[k < i ? i * size + k : k * size + i];
    }
    if (moved <= 1e-8 * largest) break;
  }
  return x;
}
