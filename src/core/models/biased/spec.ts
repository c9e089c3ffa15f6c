import { factorBytes, factorCost, secondRowsBytes } from '../costs.ts';
import { type AlsParams, DAMPING, ITERATIONS, LAMBDA, RANK, REDUCE, SOLVING } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

type BiasedParams = AlsParams & { biases: 'joint' | 'first'; damping: number };

/** Biases removed first is the variant that Spark can run, and Spark always scales. */
const scalingOf = ({ lambdaScaling, biases }: Partial<BiasedParams>): AlsParams['lambdaScaling'] =>
  lambdaScaling ?? (biases === 'first' ? 'count' : 'none');

export const biasedSpec: ModelSpec<BiasedParams> = {
  label: 'ALS with biases',
  help: 'The mean, a bias for each user and item, and factors for what is left.',
  suits: ['explicit'],
  predictsValues: true,
  servesWithoutUsers: true,
  params: {
    rank: { ...RANK, default: 20 },
    lambda: { ...LAMBDA, default: (given) => (scalingOf(given) === 'none' ? 15 : 0.15) },
    iterations: { ...ITERATIONS, default: 15 },
    lambdaScaling: { ...SOLVING.lambdaScaling, default: scalingOf },
    solver: SOLVING.solver,
    nonnegative: {
      ...SOLVING.nonnegative,
      unused: {
        when: ({ biases }) => biases !== 'first',
        reason: 'Biases that are solved with the factors must be free to go below 0. Set biases to first, or use als.',
      },
    },
    biases: {
      kind: 'choice',
      label: 'Biases',
      help: 'Solve the biases jointly with the factors, or remove them first and fit the rest.',
      choices: ['joint', 'first'],
      default: 'joint',
    },
    damping: { ...DAMPING, default: 4 },
    reduce: { ...REDUCE, default: undefined },
  },
  bytes: (size, { rank }) => factorBytes(size, rank) + secondRowsBytes(size),
  cost: factorCost,
  load: async () => (await import('./fit.ts')).biased,
};
