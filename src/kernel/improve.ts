// Preconditioned CG. In the eigenbasis of YᵀY a row's system is nearly diagonal, so one step nearly solves it.
// The two matrices stay in that basis, as turning them together changes neither the scores nor the penalty.
import { coordinatesAlong, diagonalise, transform } from './eigenbasis.ts';
import { fitting, type KernelFactors, type KernelRows } from './matrices.ts';
import { gram } from './products.ts';
import { runtime } from './runtime.ts';
import { solveWith } from './solve.ts';
import type { RowProblem, SparseRows } from './types.ts';

const MAX_STEPS = 4;
const MOMENT_SAMPLE = 512;

export function improveRows(problem: RowProblem, transposed: SparseRows): void {
  const [ratings, fixed, out] = fitting(problem.ratings, problem.fixed, problem.out);
  const { rank } = fixed;
  const scales = balancingScales(problem, transposed as KernelRows);
  const product = gram(fixed);
  for (let i = 0; i < rank; i++) {
    for (let j = 0; j < rank; j++) {
      const mixesBias = problem.unscaledLast && i !== j && Math.max(i, j) === rank - 1;
      product[i * rank + j] *= mixesBias ? 0 : scales[i] * scales[j];
    }
  }
  const { vectors, values } = diagonalise(product, rank);
  const inverses = scales.map((scale) => 1 / scale);
  transform(fixed, coordinatesAlong(vectors, scales), fixed);
  transform(out, coordinatesAlong(vectors, inverses), out);
  const base = { diagonal: problem.implicit && values, moments: momentsOf(ratings, fixed) };
  solveWith({ ...problem, cgSteps: MAX_STEPS }, fixed, base);
}

/**
 * Stretching an axis of `fixed` and shrinking that of `out` keeps the scores, and the penalty is least when both sides
 * pay the same. Left to itself, ALS takes dozens of iterations to even them out.
 */
function balancingScales(problem: RowProblem, transposed: KernelRows): Float64Array {
  const { ratings, fixed, out, unscaledLast } = problem;
  const own = penalisedSquares(out as KernelFactors, ratings as KernelRows, problem);
  const other = penalisedSquares(fixed as KernelFactors, transposed, problem);
  return Float64Array.from(own, (squares, j) => {
    const scale = Math.sqrt(Math.sqrt(squares / other[j]));
    return scale > 0 && Number.isFinite(scale) && !(unscaledLast && j === own.length - 1) ? scale : 1;
  });
}

function penalisedSquares(factors: KernelFactors, ratings: KernelRows, problem: RowProblem): Float32Array {
  const rows = Math.min(factors.rows, ratings.rows);
  const weights = problem.scaleByCount ? countsOf(ratings, Boolean(problem.implicit)) : new Float32Array(rows).fill(1);
  const kernel = runtime();
  return kernel.borrow(({ allocate, upload }) => {
    const sums = allocate(4 * factors.stride);
    kernel.exports.addSquares(sums, factors.address, upload(weights), rows, 4 * factors.stride);
    return kernel.heap.floats(sums, factors.rank).slice();
  });
}

const positiveCounts = new WeakMap<KernelRows, Float32Array>();

/** What each row's penalty is scaled by. */
function countsOf(ratings: KernelRows, positiveOnly: boolean): Float32Array {
  const known = positiveOnly && positiveCounts.get(ratings);
  if (known) return known;
  const { offsets, values } = ratings.view();
  const counts = new Float32Array(ratings.rows);
  for (let row = 0; row < counts.length; row++) {
    let count = offsets[row + 1] - offsets[row];
    for (let at = offsets[row]; positiveOnly && at < offsets[row + 1]; at++) if (!(values[at] > 0)) count--;
    counts[row] = count;
  }
  if (positiveOnly) positiveCounts.set(ratings, counts);
  return counts;
}

/** The mean of y² in each dimension, over evenly spaced ratings. */
function momentsOf(ratings: KernelRows, fixed: KernelFactors): Float32Array {
  const { rank, stride } = fixed;
  const [{ columns }, factors] = [ratings.view(), fixed.view()];
  const size = Math.min(MOMENT_SAMPLE, columns.length);
  const sums = new Float64Array(stride);
  for (let at = 0; at < size; at++) {
    const start = columns[Math.floor((at * columns.length) / size)] * stride;
    for (let j = 0; j < rank; j++) sums[j] += factors[start + j] * factors[start + j];
  }
  return new Float32Array(sums.map((sum) => sum / Math.max(1, size)));
}
