import type { SparseVector } from '../model.ts';
import type { Sparse } from './sparse.ts';

export interface SimilarityOptions {
  shrinkage: number;
  /** How many neighbours to return at most. */
  keep: number;
  /** A blank counts as 0 (interactions), or is left out (ratings). */
  wholeRows: boolean;
}

/** A row's most similar rows, best first, and only those above 0. `self` is left out. */
export type FindNeighbours = (row: SparseVector, self?: number) => SparseVector;

/**
 * The cosine of two rows with n columns in common, shrunk. On ratings it is taken over those columns, times
 * (n − 1) / (n − 1 + shrinkage); on interactions over the whole rows, times n / (n + shrinkage).
 */
export function neighbourFinder(byColumn: Sparse, rowCount: number, options: SimilarityOptions): FindNeighbours {
  const { offsets, columns: rows, values } = byColumn;
  const { shrinkage, keep, wholeRows } = options;
  const squares = new Float64Array(rowCount);
  for (let at = 0; wholeRows && at < rows.length; at++) squares[rows[at]] += values[at] ** 2;
  // For each other row: n, Σ a b, Σ a², Σ b².
  const sums = new Float64Array(4 * rowCount);
  const touched = new Int32Array(rowCount);
  const ranking = createRanking(rowCount);

  function accumulate(row: SparseVector): number {
    let count = 0;
    for (let own = 0; own < row.indices.length; own++) {
      const a = row.values[own];
      for (let at = offsets[row.indices[own]], end = offsets[row.indices[own] + 1]; at < end; at++) {
        const place = 4 * rows[at];
        const b = values[at];
        if (sums[place]++ === 0) touched[count++] = rows[at];
        sums[place + 1] += a * b;
        sums[place + 2] += a * a;
        sums[place + 3] += b * b;
      }
    }
    return count;
  }

  return (row, self) => {
    const ownSquares = row.values.reduce((sum, value) => sum + value * value, 0);
    for (let at = accumulate(row) - 1; at >= 0; at--) {
      const other = touched[at];
      const place = 4 * other;
      const shared = wholeRows ? sums[place] : sums[place] - 1;
      const lengths = Math.sqrt(wholeRows ? ownSquares * squares[other] : sums[place + 2] * sums[place + 3]);
      const similarity = ((sums[place + 1] / lengths) * shared) / (shared + shrinkage);
      if (similarity > 0 && other !== self) ranking.add(other, similarity);
      sums[place] = sums[place + 1] = sums[place + 2] = sums[place + 3] = 0;
    }
    return ranking.take(keep);
  };
}

/**
 * Sorts (index, positive score) pairs natively, far faster than with a comparator: each pair is one 64-bit word,
 * the score's bits above the index's. Equal scores go to the lower index.
 */
function createRanking(capacity: number): {
  add(index: number, score: number): void;
  take(most: number): SparseVector;
} {
  const words = new BigUint64Array(capacity);
  const indices = new Int32Array(words.buffer);
  const scores = new Float32Array(words.buffer);
  let count = 0;
  return {
    add(index, score) {
      indices[2 * count] = ~index;
      scores[2 * count + 1] = score;
      count++;
    },
    take(most) {
      words.subarray(0, count).sort();
      const length = Math.min(most, count);
      const best = { indices: new Int32Array(length), values: new Float32Array(length) };
      for (let at = 0; at < length; at++) {
        best.indices[at] = ~indices[2 * (count - 1 - at)];
        best.values[at] = scores[2 * (count - 1 - at) + 1];
      }
      count = 0;
      return best;
    },
  };
}
