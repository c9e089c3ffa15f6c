import { factorBytes, factorCost, secondRowsBytes } from '../costs.ts';
import type { ModelSpec } from '../spec.ts';

export const blendSpec: ModelSpec = {
  label: 'Blend',
  help: 'What people like you choose, adjusted by how much you would like it. It picks its own settings.',
  suits: ['explicit', 'implicit'],
  predictsValues: true,
  readsCatalogue: true,
  params: {},
  bytes: (size) => factorBytes(size, 32, 8) + secondRowsBytes(size),
  cost: (size) => ({ fit: factorCost(size, { rank: 32, iterations: 150 }).fit, lists: 300 * size.users * size.items }),
  load: async (library) => (await import('./fit.ts')).blendOf(library),
};
