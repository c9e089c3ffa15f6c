import { factorBytes, factorCost, secondRowsBytes } from '../costs.ts';
import { HALF_LIFE, RANK } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

export const svdSpec: ModelSpec<{ rank: number; halfLife: number }> = {
  label: 'Truncated SVD',
  help: 'The best low-rank picture of the sparse matrix, blanks included.',
  suits: ['explicit', 'implicit'],
  predictsValues: true,
  servesWithoutUsers: true,
  params: { rank: { ...RANK, default: 10 }, halfLife: { ...HALF_LIFE, default: undefined } },
  bytes: (size, { rank }) => factorBytes(size, rank, 8) + secondRowsBytes(size),
  cost: (size, { rank }) => factorCost(size, { rank, iterations: 20, solver: 'cg' }),
  load: async () =>
    (await import('../recency.ts')).withHalfLife((await import('./fit.ts')).svd, { predictsRatings: true }),
};
