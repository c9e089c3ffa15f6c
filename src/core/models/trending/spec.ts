import { HALF_LIFE, TREND_HALF_LIFE } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

const FROM_EVENTS = {
  baseline: true,
  predictsValues: false,
  bytes: ({ ratings }) => 8 * ratings,
  cost: ({ ratings, users }) => ({ fit: 60 * ratings, lists: 1000 * users }),
} satisfies Partial<ModelSpec>;

export const trendingSpec: ModelSpec<{ halfLife: number }> = {
  ...FROM_EVENTS,
  label: 'Trending',
  help: 'Lists what the most people have had lately, the same for everyone.',
  suits: ['explicit', 'implicit'],
  appliesTo: ({ hasTimes }) => hasTimes,
  params: {
    halfLife: {
      ...HALF_LIFE,
      search: { ends: [1, 365], grid: [1, 3, 7, 30, 90], steps: [3, 1.7] },
      default: TREND_HALF_LIFE,
    },
  },
  load: async () => (await import('./fit.ts')).trending,
};

export const buyAgainSpec: ModelSpec<{ halfLife: number }> = {
  ...FROM_EVENTS,
  label: 'Buy again',
  help: 'Lists the user’s own items by how often they had them, then what is trending. It needs lists that allow seen items.',
  suits: ['implicit'],
  appliesTo: ({ events, feedback }) => events !== undefined && feedback === 'implicit',
  params: { halfLife: { ...HALF_LIFE, default: undefined } },
  load: async () => (await import('./fit.ts')).buyAgain,
};
