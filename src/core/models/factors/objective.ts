import type { Ratings } from '../../data/dataset.ts';
import type { Dense } from '../model.ts';
import { type Factorisation, predictPairs } from './factor-model.ts';

const CHUNK_ROWS = 1 << 20;

/** Σ loss(r, prediction) over the ratings; by default the squared error. */
export function sumLoss(
  parts: Factorisation,
  { users, items, values }: Ratings,
  loss = (value: number, prediction: number): number => (value - prediction) ** 2,
): number {
  let sum = 0;
  for (let start = 0; start < values.length; start += CHUNK_ROWS) {
    const end = start + CHUNK_ROWS;
    const predictions = predictPairs(parts, users.subarray(start, end), items.subarray(start, end));
    for (let row = 0; row < predictions.length; row++) sum += loss(values[start + row], predictions[row]);
  }
  return sum;
}

/** Σ n ‖row‖², with n = 1 where no counts are given. */
export function sumSquares({ values, rank }: Dense, counts?: Int32Array): number {
  let sum = 0;
  for (let row = 0; row * rank < values.length; row++) {
    let squares = 0;
    for (let at = row * rank; at < (row + 1) * rank; at++) squares += values[at] * values[at];
    sum += (counts?.[row] ?? 1) * squares;
  }
  return sum;
}

/** λ (Σ n_u ‖x_u‖² + Σ n_i ‖y_i‖²); `counts` is null where lambda is not scaled. */
export function factorPenalty(
  { users, items }: Factorisation,
  lambda: number,
  counts: { userCounts: Int32Array; itemCounts: Int32Array } | null,
): number {
  return lambda * (sumSquares(users.factors, counts?.userCounts) + sumSquares(items.factors, counts?.itemCounts));
}
