import { Matrix, solve } from 'ml-matrix';

/* ALS on a matrix small enough to show every number of. It runs at once, so a page may call it. */

export type Cells = readonly (readonly (number | null)[])[];

export interface Penalty {
  lambda: number;
  /** Whether lambda is multiplied by the row's number of ratings. */
  scaled: boolean;
}

/** One row's least-squares problem: (Σ y yᵀ + λ n I) x = Σ r y. */
export interface WorkedRow {
  /** The other side's index, its factors y, and the rating r. */
  known: { index: number; factors: number[]; rating: number }[];
  /** λ n */
  penalty: number;
  left: number[][];
  right: number[];
  solution: number[];
}

export function workRow(ratings: Cells[number], others: number[][], { lambda, scaled }: Penalty): WorkedRow {
  const rank = others[0].length;
  const known = ratings.flatMap((rating, index) =>
    rating === null ? [] : [{ index, factors: others[index], rating }],
  );
  const penalty = lambda * (scaled ? known.length : 1);
  const left = Matrix.eye(rank, rank, penalty);
  const right = Matrix.zeros(rank, 1);
  for (const { factors, rating } of known) {
    const y = Matrix.columnVector(factors);
    left.add(y.mmul(y.transpose()));
    right.add(Matrix.mul(y, rating));
  }
  // Through the SVD, a singular system (no ratings, or lambda 0) gives its shortest solution.
  return {
    known,
    penalty,
    left: left.to2DArray(),
    right: right.to1DArray(),
    solution: solve(left, right, true).to1DArray(),
  };
}

export const columnOf = (cells: Cells, item: number): Cells[number] => cells.map((row) => row[item]);

export const dot = (a: number[], b: number[]): number => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** The factors after that many halves. As in Spark, the items are solved first, so until then they have none. */
export function factorsAfter(
  halves: number,
  cells: Cells,
  start: number[][],
  penalty: Penalty,
): { users: number[][]; items: number[][] | null } {
  let users = start;
  let items: number[][] | null = null;
  for (let half = 0; half < halves; half++) {
    const fixed: number[][] = items ?? [];
    if (half % 2 === 0) items = cells[0].map((_, item) => workRow(columnOf(cells, item), users, penalty).solution);
    else users = cells.map((row) => workRow(row, fixed, penalty).solution);
  }
  return { users, items };
}

/** Over the known cells; NaN if there is none. */
export function errorOn(cells: Cells, users: number[][], items: number[][]): number {
  const misses = cells.flatMap((row, user) =>
    row.flatMap((rating, item) => (rating === null ? [] : [rating - dot(users[user], items[item])])),
  );
  return Math.sqrt(dot(misses, misses) / misses.length);
}
