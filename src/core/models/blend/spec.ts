import { factorBytes, factorCost } from '../costs.ts';
import type { ModelSpec } from '../spec.ts';

/** The sample that it tunes itself on, and what it keeps of its panel of users. */
const MAX_SAMPLE_BYTES = 140e6;

export const blendSpec: ModelSpec = {
  label: 'Blend',
  help: 'What people like you choose, adjusted by how much you would like it. It picks its own settings.',
  suits: ['explicit', 'implicit'],
  predictsValues: true,
  readsCatalogue: true,
  params: {},
  // The liked rows are a copy, but the kernel has let them go before it takes all the rows.
  bytes: (size) => factorBytes(size, 32, 8) + 10 * size.ratings + Math.min(MAX_SAMPLE_BYTES, 400 * size.ratings),
  cost: (size) => ({ fit: factorCost(size, { rank: 32, iterations: 150 }).fit, lists: 300 * size.users * size.items }),
  load: async (library) => (await import('./fit.ts')).blendOf(library),
};
