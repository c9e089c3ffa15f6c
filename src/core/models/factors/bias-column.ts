import { createFactors, solveRows } from '../../../kernel/index.ts';
import type { Factors, RowProblem, SparseRows } from '../../../kernel/types.ts';
import { withColumns } from '../dense.ts';
import type { Dense } from '../model.ts';
import type { Solver } from './alternate.ts';

/**
 * One side of a factorisation whose biases are solved with the factors. The matrix has one more column than the
 * rank: it holds the bias while the side is solved, and 1 while the side is fixed, so [x, b_u] · [y, 1] = x · y + b_u.
 */
export interface BiasedSide {
  ratings: SparseRows;
  matrix: Factors;
  biases: Float32Array;
}

export function createBiasedSide(ratings: SparseRows, rank: number, biases: Float32Array, start?: Dense): BiasedSide {
  const matrix = createFactors(ratings.rows, rank + 1);
  if (start) matrix.write(withColumns(start, ratings.rows, [0]).values);
  const side = { ratings, matrix, biases: biases.slice() };
  writeLastColumn(matrix, side.biases);
  return side;
}

function writeLastColumn(matrix: Factors, column: Float32Array | number): void {
  const view = matrix.view();
  for (let row = 0, at = matrix.rank - 1; row < matrix.rows; row++, at += matrix.stride) {
    view[at] = typeof column === 'number' ? column : column[row];
  }
}

/** Solves `side` against r − mean − the other side's bias. Between calls, both last columns hold the biases. */
export function solveBiasedSide(
  side: BiasedSide,
  other: BiasedSide,
  mean: number,
  options: Omit<RowProblem, 'ratings' | 'fixed' | 'out'>,
  solve: Solver = solveRows,
): void {
  const { ratings, matrix, biases } = side;
  writeLastColumn(other.matrix, 1);
  const columnOffsets = other.biases.map((b) => mean + b);
  solve({ ...options, ratings, fixed: other.matrix, out: matrix, columnOffsets }, other.ratings);
  writeLastColumn(other.matrix, other.biases);
  const view = matrix.view();
  for (let row = 0; row < biases.length; row++) biases[row] = view[row * matrix.stride + matrix.rank - 1];
}
