import { alsBytes, factorCost } from '../costs.ts';
import { type AlsParams, ITERATIONS, LAMBDA, RANK, REDUCE, SOLVING } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

export const alsSpec: ModelSpec<AlsParams> = {
  label: 'ALS',
  help: 'Spark’s explicit ALS: a rating is the dot product of the user’s and the item’s factors.',
  suits: ['explicit'],
  predictsValues: true,
  servesWithoutUsers: true,
  params: {
    rank: { ...RANK, default: 10 },
    lambda: {
      ...LAMBDA,
      search: { ...LAMBDA.search, scalesWithValues: true },
      default: ({ lambdaScaling }) => (lambdaScaling === 'none' ? 6 : 0.1),
    },
    iterations: { ...ITERATIONS, default: 10 },
    ...SOLVING,
    reduce: { ...REDUCE, default: undefined },
  },
  bytes: alsBytes,
  cost: factorCost,
  load: async () => (await import('./fit.ts')).als,
};
