import type { AlsParams } from './shared-parameters.ts';
import type { DataSize, ModelSpec } from './spec.ts';

/** A second set of rows: residuals, likes or a reduction. */
export const secondRowsBytes = ({ ratings }: DataSize): number => 28 * ratings;

/** At least the kernel's copy, the model's, the saved file's, and one side's starting values. */
export const factorBytes = ({ users, items }: DataSize, rank: number, copies = 3.5): number =>
  (users + items) * 4 * rank * copies;

export const alsBytes = (size: DataSize, { rank, reduce }: AlsParams): number =>
  factorBytes(size, rank) + (reduce ? secondRowsBytes(size) : 0);

/** Each iteration takes the ratings' outer products, and a small solve for each user and item. */
export function factorCost(
  { ratings, users, items }: DataSize,
  { rank, iterations, solver, nonnegative }: Pick<AlsParams, 'rank' | 'iterations'> & Partial<AlsParams>,
): ReturnType<ModelSpec['cost']> {
  const perRating = solver === 'cg' ? 20 + 2.5 * rank : 15 + 0.07 * rank ** 2;
  const perRow = 60 + 12 * rank * (nonnegative ? rank / 8 : 1);
  return {
    fit: iterations * (ratings * perRating + (users + items) * perRow),
    lists: users * items * 0.2 * (rank + 8),
  };
}
