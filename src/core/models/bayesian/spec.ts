import { factorBytes, factorCost, secondRowsBytes } from '../costs.ts';
import { ITERATIONS, RANK } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

export const bayesianSpec: ModelSpec<{ rank: number; iterations: number }> = {
  label: 'Bayesian',
  help: 'Averages many sampled factorisations. It needs no lambda and knows its uncertainty.',
  suits: ['explicit'],
  predictsValues: true,
  servesWithoutUsers: true,
  params: { rank: { ...RANK, default: 16 }, iterations: { ...ITERATIONS, default: 150 } },
  bytes: (size, { rank }) => factorBytes(size, rank, 8) + secondRowsBytes(size),
  cost: (size, { rank, iterations }) => factorCost(size, { rank, iterations: 2 * iterations }),
  load: async () => (await import('./fit.ts')).bayesian,
};
