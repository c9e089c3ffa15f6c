import { DAMPING } from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

const BASELINE = {
  baseline: true,
  servesWithoutUsers: true,
  params: {},
  bytes: () => 0,
  cost: ({ ratings, users, items }) => ({ fit: 50 * ratings, lists: users * items }),
} satisfies Partial<ModelSpec>;

export const meanSpec: ModelSpec = {
  ...BASELINE,
  label: 'Mean',
  help: 'Predicts the mean of all ratings.',
  suits: ['explicit'],
  predictsValues: true,
  load: async () => (await import('./fit.ts')).mean,
};

export const itemMeanSpec: ModelSpec = {
  ...BASELINE,
  label: 'Item mean',
  help: 'Predicts each item’s mean rating.',
  suits: ['explicit'],
  predictsValues: true,
  load: async () => (await import('./fit.ts')).itemMean,
};

export const biasSpec: ModelSpec<{ damping: number }> = {
  ...BASELINE,
  label: 'Biases',
  help: 'The mean, plus how generous the user is and how well liked the item is.',
  suits: ['explicit'],
  predictsValues: true,
  params: { damping: { ...DAMPING, default: 5 } },
  load: async () => (await import('./fit.ts')).bias,
};

export const popularSpec: ModelSpec = {
  ...BASELINE,
  label: 'Most popular',
  help: 'Lists the items with the most ratings, the same for everyone.',
  suits: ['explicit', 'implicit'],
  predictsValues: false,
  load: async () => (await import('./fit.ts')).popular,
};
