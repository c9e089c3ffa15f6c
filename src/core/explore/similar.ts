import { dotRow, rowOf } from '../models/dense.ts';
import type { Dense } from '../models/model.ts';
import { bestIndices } from '../recommend/best.ts';

export interface Similar {
  row: number;
  cosine: number;
}

const lengths = new WeakMap<Dense, Float64Array>();

function lengthsOf(factors: Dense): Float64Array {
  const known =
    lengths.get(factors) ??
    Float64Array.from({ length: factors.values.length / factors.rank }, (_, row) =>
      Math.sqrt(dotRow(factors, row, rowOf(factors, row))),
    );
  lengths.set(factors, known);
  return known;
}

/** x · y / (‖x‖ ‖y‖) for every row y. NaN where either has no length, and so no direction. */
export function cosinesTo(factors: Dense, vector: Float32Array): Float64Array {
  const own = Math.sqrt(dotRow({ values: vector, rank: factors.rank }, 0, vector));
  return lengthsOf(factors).map((length, row) =>
    Math.max(-1, Math.min(1, dotRow(factors, row, vector) / (length * own))),
  );
}

/** The rows that point most nearly the same way as `target`: a vector, or a row, which is itself left out. */
export function mostSimilar(
  factors: Dense,
  target: number | Float32Array,
  n: number,
  eligible?: Uint8Array,
): Similar[] {
  const cosines = cosinesTo(factors, typeof target === 'number' ? rowOf(factors, target) : target);
  if (typeof target === 'number') cosines[target] = Number.NaN;
  return bestIndices(cosines, n, eligible).map((row) => ({ row, cosine: cosines[row] }));
}
