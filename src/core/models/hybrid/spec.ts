import { factorBytes, factorCost, secondRowsBytes } from '../costs.ts';
import { HALF_LIFE, ITERATIONS, LAMBDA, RANK } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

type HybridParams = {
  rank: number;
  lambda: number;
  iterations: number;
  contentWeight: number;
  contentLambda: number;
  halfLife: number;
};

export const hybridSpec: ModelSpec<HybridParams> = {
  label: 'Hybrid',
  help: 'ALS that also learns from the catalogue’s words, genres and brands, so it lists items that nobody has had yet.',
  suits: ['explicit', 'implicit'],
  predictsValues: true,
  readsCatalogue: true,
  servesWithoutUsers: true,
  scoresNewItems: true,
  listsNewItems: true,
  appliesTo: ({ hasTitles, hasGenres, hasAttributes = false }) => hasTitles || hasGenres || hasAttributes,
  params: {
    rank: { ...RANK, search: { ...RANK.search, grid: [8, 16, 32, 64] }, default: 32 },
    lambda: {
      ...LAMBDA,
      help: 'The penalty on large factors, as a multiple of the default of biased (on ratings) or of implicit.',
      slider: { min: 0.01, max: 100, log: true },
      default: 1,
    },
    iterations: { ...ITERATIONS, default: 10 },
    contentWeight: {
      kind: 'number',
      label: 'Content weight',
      help: 'What the catalogue says of an item counts as much as so many of its ratings.',
      min: 0,
      max: 1e6,
      slider: { min: 0, max: 100 },
      search: { ends: [0, 100], steps: [3] },
      default: 5,
    },
    contentLambda: {
      kind: 'number',
      label: 'Content lambda',
      help: 'The penalty on what each word, genre or brand adds to an item’s factors.',
      min: 0.001,
      max: 1e6,
      slider: { min: 0.01, max: 100, log: true },
      search: { ends: [0.1, 30], steps: [3] },
      default: 1,
    },
    halfLife: { ...HALF_LIFE, default: undefined },
  },
  bytes: (size, { rank }) => factorBytes(size, rank, 4) + 48 * size.items * rank + secondRowsBytes(size),
  cost(size, { rank, iterations }) {
    const { fit, lists } = factorCost(size, { rank, iterations, solver: 'cg' });
    return { fit: fit + size.items * (10_000 + 600 * rank), lists };
  },
  load: async (library) =>
    (await import('../recency.ts')).withHalfLife(await (await import('./fit.ts')).hybridOf(library), {
      predictsRatings: true,
    }),
};
