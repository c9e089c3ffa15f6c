import { type NeighbourParams, neighbourSpec } from '../neighbours/spec.ts';
import type { ModelSpec } from '../spec.ts';

export const userKnnSpec: ModelSpec<NeighbourParams> = {
  label: 'Similar users',
  help: 'Asks the most similar users who rated the item.',
  suits: ['explicit', 'implicit'],
  predictsValues: true,
  ...neighbourSpec('items'),
  load: async () =>
    (await import('../recency.ts')).withHalfLife((await import('./fit.ts')).userKnn, { predictsRatings: true }),
};
