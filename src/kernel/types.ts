/** A dense matrix in the kernel's memory, one row for each user or item. It starts as zeros. */
export interface Factors {
  readonly rows: number;
  readonly rank: number;
  /** Floats from one row to the next in `view()`. The padding beyond `rank` must stay zero. */
  readonly stride: number;
  /** A window on the kernel's memory. Any allocation may invalidate it, so do not keep it. */
  view(): Float32Array;
  /** A copy without padding: rows × rank. */
  read(): Float32Array;
  write(packed: Float32Array): void;
  destroy(): void;
}

/** Ratings grouped by row (by user, or by item) in the kernel's memory. */
export interface SparseRows {
  readonly rows: number;
  /** Row r is entries `offsets[r]` up to `offsets[r + 1]`. Windows, like `Factors.view()`. */
  view(): { offsets: Int32Array; columns: Int32Array; values: Float32Array };
  destroy(): void;
}

/**
 * One half of an ALS iteration. For each row, with ratings r of columns j, y = fixed[j] and t = r − columnOffsets[j]:
 *
 *   explicit  (w Σ y yᵀ + Λ) x = w Σ t y + Λ m
 *   implicit  (YᵀY + Σ α|r| y yᵀ + Λ) x = Σ (1 + α|r|) y, the last sum over r > 0
 *
 * Λ = diag(penalty), times the row's count with `scaleByCount` (implicit: its count of r > 0); w = 1 and m = 0.
 * `prior` replaces Λ, w and m. A row with no ratings becomes zero, or under `prior` a draw from the prior.
 */
export interface RowProblem {
  ratings: SparseRows;
  fixed: Factors;
  /** Receives the solutions. CG and the non-negative solver start from what it holds. */
  out: Factors;
  /** One number for all dimensions, or one for each. */
  penalty: number | Float32Array;
  scaleByCount?: boolean;
  /** With `scaleByCount`, the last dimension (a bias) keeps its penalty as it is. */
  unscaledLast?: boolean;
  columnOffsets?: Float32Array;
  /** `logarithmic` puts ln(1 + |r|) in the place of |r|. */
  implicit?: { alpha: number; logarithmic?: boolean };
  /** Minimises the same system under x ≥ 0. */
  nonnegative?: boolean;
  /** Plain conjugate-gradient steps; absent for the exact solve. */
  cgSteps?: number;
  prior?: {
    /** Λ, rank × rank. */
    precision: Float32Array;
    /** m, one for each row. */
    means: Factors;
    /** w, the precision of a rating. */
    weight: number;
    /** If given, x is drawn from the normal with that mean and the left side as its precision. */
    noiseSeed?: number;
  };
}

/** A dense row-major matrix in ordinary memory, without padding. */
export interface Dense {
  values: Float32Array;
  rank: number;
}

/** List q is entries q × n up to q × n + lengths[q], best first; equal scores go to the lower index. */
export interface TopLists {
  n: number;
  items: Int32Array;
  scores: Float32Array;
  lengths: Int32Array;
}

/** Items to leave out of lists. User u's are `items[offsets[u]]` up to `items[offsets[u + 1]]`, ascending. */
export interface SeenItems {
  offsets: Int32Array;
  items: Int32Array;
}

/** What `kernel/index.ts` exports. Every call is synchronous, and gives the same bits on any number of threads. */
export interface Kernel {
  createFactors(rows: number, rank: number): Factors;
  /** Groups entries by `rowOf`, keeping their order within a row. */
  createSparseRows(rowOf: Int32Array, columns: Int32Array, values: Float32Array, rows: number): SparseRows;
  /** For entries that are grouped already. */
  copySparseRows(offsets: Int32Array, columns: Int32Array, values: Float32Array): SparseRows;
  /** The same entries grouped by column, each column's in the order of their rows. */
  transpose(rows: SparseRows, columnCount: number): SparseRows;
  /** Never yields NaN or infinity for finite input: a singular direction (at penalty 0) is left at zero. */
  solveRows(problem: RowProblem): void;
  /**
   * Moves `out` most of the way to the solutions by preconditioned CG. It first turns and rescales `fixed` and `out`
   * together, keeping every dot product. So both must be under the same penalty, the same in all dimensions but an
   * `unscaledLast`, which is left as it is. `transposed` has the ratings of the rows of `fixed`.
   */
  improveRows(problem: Omit<RowProblem, 'nonnegative' | 'cgSteps' | 'prior'>, transposed: SparseRows): void;
  /** FᵀF, rank × rank. */
  gram(factors: Factors): Float64Array;
  /** out[r] = Σ value × dense[column] over row r's entries; with `pattern`, every value counts as 1. */
  multiply(ratings: SparseRows, dense: Factors, out: Factors, pattern?: boolean): void;
  /** result[i] = left[leftRows[i]] · right[rightRows[i]], or NaN where there is no such row. */
  dotPairs(left: Dense, right: Dense, leftRows: Int32Array, rightRows: Int32Array): Float32Array;
  /** For each of `users`, the n unseen items with the largest dot product; only those with `allowed[item]`, if given. */
  topN(
    userFactors: Dense,
    itemFactors: Dense,
    users: Int32Array,
    n: number,
    seen: SeenItems,
    allowed?: Uint8Array,
  ): TopLists;
}
