import { type NeighbourParams, neighbourSpec } from '../neighbours/spec.ts';
import type { ModelSpec } from '../spec.ts';

export const itemKnnSpec: ModelSpec<NeighbourParams> = {
  label: 'Similar items',
  help: 'Looks at the user’s own ratings of the most similar items.',
  suits: ['explicit', 'implicit'],
  predictsValues: true,
  servesWithoutUsers: true,
  ...neighbourSpec('users'),
  load: async () =>
    (await import('../recency.ts')).withHalfLife((await import('./fit.ts')).itemKnn, { predictsRatings: true }),
};
