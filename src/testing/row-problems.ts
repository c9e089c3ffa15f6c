import { createRandom, type Random } from '../core/random.ts';
import { createFactors, createSparseRows } from '../kernel/index.ts';
import type { Factors, RowProblem } from '../kernel/types.ts';

export function randomFactors(random: Random, rows: number, rank: number): Factors {
  const factors = createFactors(rows, rank);
  factors.write(Float32Array.from({ length: rows * rank }, () => random.gaussian() / Math.sqrt(rank)));
  return factors;
}

interface Shape {
  rank: number;
  /** How many ratings each row has. */
  lengths: number[];
  seed?: number;
  columns?: number;
  value?: (random: Random) => number;
}

/** Random ratings and factors, with a penalty of 0.1. `out` holds a random start. */
export function randomProblem({ rank, lengths, seed = rank, value, ...shape }: Shape): RowProblem {
  const random = createRandom(seed);
  const columns = shape.columns ?? Math.max(...lengths) + 3;
  const all = Array.from({ length: columns }, (_, column) => column);
  const rowOf = Int32Array.from(lengths.flatMap((length, row) => new Array(length).fill(row)));
  const columnOf = Int32Array.from(lengths.flatMap((length) => random.shuffle(all).slice(0, length)));
  const values = Float32Array.from(rowOf, () => (value ? value(random) : random.below(7) - 1));
  return {
    ratings: createSparseRows(rowOf, columnOf, values, lengths.length),
    fixed: randomFactors(random, columns, rank),
    out: randomFactors(random, lengths.length, rank),
    penalty: 0.1,
  };
}

export function rowsOf(factors: Factors): number[][] {
  const { rows, rank } = factors;
  const values = factors.read();
  return Array.from({ length: rows }, (_, row) => [...values.subarray(row * rank, (row + 1) * rank)]);
}
