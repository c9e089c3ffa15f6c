// The equations of `RowProblem`, written out with ml-matrix in float64. The kernel is tested and timed against this.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { RowProblem } from './types.ts';

export interface RowSystem {
  left: Matrix;
  right: Matrix;
}

/** Returns a function that gives each row's system. */
export function referenceSystems(problem: RowProblem): (row: number) => RowSystem {
  const { fixed, implicit, prior, penalty } = problem;
  const { rank } = fixed;
  const Y = Matrix.from1DArray(fixed.rows, rank, fixed.read());
  const shared = implicit ? Y.transpose().mmul(Y) : Matrix.zeros(rank, rank);
  const penalties = Matrix.diag(typeof penalty === 'number' ? new Array(rank).fill(penalty) : [...penalty]);
  const means = prior && Matrix.from1DArray(prior.means.rows, rank, prior.means.read());

  return (row) => {
    const { offsets, columns, values } = problem.ratings.view();
    const left = shared.clone();
    const right = Matrix.zeros(rank, 1);
    let count = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const y = Y.getRowVector(columns[at]);
      const { weight, target } = termOf(problem, values[at], columns[at]);
      left.add(y.transpose().mmul(y).mul(weight));
      right.add(y.transpose().mul(target));
      if (!implicit || values[at] > 0) count++;
    }
    if (!prior || !means) {
      const scaled = Matrix.mul(penalties, problem.scaleByCount ? count : 1);
      if (problem.unscaledLast) scaled.set(rank - 1, rank - 1, penalties.get(rank - 1, rank - 1));
      return { left: left.add(scaled), right };
    }
    const precision = Matrix.from1DArray(rank, rank, prior.precision);
    return { left: left.add(precision), right: right.add(precision.mmul(means.getRowVector(row).transpose())) };
  };
}

/** A rating adds weight × y yᵀ to the left side and target × y to the right. */
function termOf(problem: RowProblem, value: number, column: number): { weight: number; target: number } {
  const { implicit, prior, columnOffsets } = problem;
  if (implicit) {
    const weight = implicit.alpha * (implicit.logarithmic ? Math.log1p(Math.abs(value)) : Math.abs(value));
    return { weight, target: value > 0 ? 1 + weight : 0 };
  }
  const weight = prior?.weight ?? 1;
  return { weight, target: weight * (value - (columnOffsets?.[column] ?? 0)) };
}

export function referenceSolve({ left, right }: RowSystem): number[] {
  return new CholeskyDecomposition(left).solve(right).to1DArray();
}

/** The textbook's conjugate gradients. */
export function referenceConjugate({ left, right }: RowSystem, start: number[], steps: number): number[] {
  const x = Matrix.columnVector(start);
  const residual = Matrix.sub(right, left.mmul(x));
  let direction = residual.clone();
  for (let step = 0; step < steps && residual.norm() > 1e-12 * right.norm(); step++) {
    const size = residual.dot(residual);
    const product = left.mmul(direction);
    const stride = size / direction.dot(product);
    x.add(Matrix.mul(direction, stride));
    residual.sub(product.mul(stride));
    direction = direction.mul(residual.dot(residual) / size).add(residual);
  }
  return x.to1DArray();
}
