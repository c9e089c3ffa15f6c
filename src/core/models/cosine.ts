import { bestIndices } from '../recommend/best.ts';
import { dotRow, rowOf } from './dense.ts';
import type { Dense } from './model.ts';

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

/** The first `count` rows at length 1. A row of no length stays zero. */
export function unitRows(factors: Dense, count: number): { rows: Dense; hasLength: Uint8Array } {
  const { rank } = factors;
  const lengths = lengthsOf(factors).subarray(0, count);
  const values = new Float32Array(count * rank);
  for (let row = 0; row < count; row++) {
    for (let at = row * rank; lengths[row] > 0 && at < (row + 1) * rank; at++)
      values[at] = factors.values[at] / lengths[row];
  }
  return { rows: { values, rank }, hasLength: Uint8Array.from(lengths, (length) => Number(length > 0)) };
}
