import { secondRowsBytes } from '../costs.ts';
import { STRENGTH, type StrengthParams } from '../item-weights/spec.ts';
import { LAMBDA } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

export const easeSpec: ModelSpec<StrengthParams & { lambda: number; maxItems: number }> = {
  label: 'EASE',
  help: 'Learns, in one solve, how much having each item speaks for each other. It ranks, and predicts no rating.',
  suits: ['explicit', 'implicit'],
  predictsValues: false,
  servesWithoutUsers: true,
  params: {
    lambda: {
      ...LAMBDA,
      help: 'The penalty on large weights. More makes a simpler model.',
      slider: { min: 1, max: 100_000, log: true },
      search: { ends: [0.03, 30], grid: [0.1, 0.3, 1, 3, 10], relative: true, steps: [3, 1.6] },
      default: 300,
    },
    ...STRENGTH,
    maxItems: {
      kind: 'number',
      label: 'Most items',
      help: 'It keeps to so many of the most used items. Twice as many take eight times as long.',
      min: 1,
      max: 20_000,
      whole: true,
      slider: { min: 500, max: 20_000, log: true },
      default: 5000,
    },
  },
  /** The matrix in the kernel, in the model and in its saved file. */
  bytes: (size, { maxItems }) => 12 * Math.min(size.items, maxItems) ** 2 + secondRowsBytes(size),
  cost({ ratings, users, items }, { maxItems }) {
    const kept = Math.min(items, maxItems);
    return {
      fit: 0.03 * kept ** 3 + 10 * kept ** 2 + (2 * ratings ** 2) / users,
      lists: 0.15 * ratings * kept + users * (items + 2 * kept),
    };
  },
  load: async () => (await import('./fit.ts')).ease,
};
