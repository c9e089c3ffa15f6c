import { factorCost, secondRowsBytes } from '../costs.ts';
import { LAMBDA } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

export const contentSpec: ModelSpec<{ lambda: number; method: 'similarity' | 'ridge' }> = {
  label: 'Content',
  help: 'Uses genres and year alone, so it can score items that nobody has rated.',
  suits: ['explicit', 'implicit'],
  predictsValues: true,
  readsCatalogue: true,
  servesWithoutUsers: true,
  scoresNewItems: true,
  appliesTo: ({ hasGenres }) => hasGenres,
  params: {
    lambda: {
      ...LAMBDA,
      default: 10,
      unused: {
        when: ({ method }) => method === 'similarity',
        reason: 'The similarity method fits nothing to penalise. Leave out lambda, or set method to ridge.',
      },
    },
    method: {
      kind: 'choice',
      label: 'Method',
      help: 'Score by similarity to what the user liked, or by a ridge regression for each user.',
      choices: ['similarity', 'ridge'],
      default: 'ridge',
    },
  },
  bytes: secondRowsBytes,
  cost: (size) => factorCost(size, { rank: 24, iterations: 30 }),
  load: async () => (await import('./fit.ts')).content,
};
