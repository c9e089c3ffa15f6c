import { secondRowsBytes } from '../costs.ts';
import { STRENGTH, type StrengthParams } from '../item-weights/spec.ts';
import { NEIGHBOURS } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

export const rp3betaSpec: ModelSpec<StrengthParams & { beta: number; alpha: number; neighbours: number }> = {
  label: 'RP3beta',
  help: 'A random walk from the user’s items, through their other users, to more items. It ranks, and predicts no rating.',
  suits: ['explicit', 'implicit'],
  predictsValues: false,
  servesWithoutUsers: true,
  params: {
    beta: {
      kind: 'number',
      label: 'Beta',
      help: 'Each item’s score is divided by its popularity to this power. More lists rarer items.',
      min: 0,
      max: 2,
      slider: { min: 0, max: 1 },
      search: { ends: [0, 1], grid: [0, 0.2, 0.4, 0.6, 0.8], steps: [1.5, 1.15] },
      default: 0.5,
    },
    alpha: {
      kind: 'number',
      label: 'Alpha',
      help: 'The power to which the chance of each step is raised.',
      min: 0,
      max: 3,
      slider: { min: 0, max: 2 },
      search: { ends: [0.2, 1.5], steps: [1.5, 1.2] },
      default: 0.8,
    },
    neighbours: { ...NEIGHBOURS, slider: { min: 1, max: 1000, log: true }, default: 200 },
    ...STRENGTH,
  },
  bytes: (size, { neighbours }) => 32 * size.items * Math.min(size.items, neighbours) + 2 * secondRowsBytes(size),
  cost: ({ ratings, users, items }, { neighbours }) => ({
    fit: 100 * ratings + (3 * ratings ** 2) / users + items * (0.3 * items + 300 * neighbours),
    lists: ratings * neighbours + users * items,
  }),
  load: async () => (await import('./fit.ts')).rp3beta,
};
