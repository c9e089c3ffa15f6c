import { factorBytes, factorCost, secondRowsBytes } from '../costs.ts';
import { RANK } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

export const svdSpec: ModelSpec<{ rank: number }> = {
  label: 'Truncated SVD',
  help: 'The best low-rank picture of the sparse matrix, blanks included.',
  suits: ['explicit', 'implicit'],
  predictsValues: true,
  servesWithoutUsers: true,
  params: { rank: { ...RANK, default: 10 } },
  bytes: (size, { rank }) => factorBytes(size, rank, 8) + secondRowsBytes(size),
  cost: (size, { rank }) => factorCost(size, { rank, iterations: 20, solver: 'cg' }),
  load: async () => (await import('./fit.ts')).svd,
};
