import { popular } from '../core/models/baselines/fit.ts';
import { finished } from '../core/models/one-step.ts';
import type { ModelSpec } from '../core/models/spec.ts';

/** Predicts its one parameter for every pair, so the best value is the mean rating. */
export const toySpec: ModelSpec<{ level: number }> = {
  label: 'Toy',
  help: 'Predicts one number.',
  suits: ['explicit'],
  predictsValues: true,
  params: {
    level: {
      kind: 'number',
      label: 'Level',
      help: 'What it predicts.',
      min: 0,
      max: 10,
      slider: { min: 0, max: 10 },
      search: { ends: [1, 5], steps: [2, 1.2] },
      default: 2,
    },
  },
  bytes: () => 0,
  cost: () => ({ fit: 1, lists: 1 }),
  load: async () => ({
    restore: popular.restore,
    async start(set, settings, seed, job) {
      const lists = (await popular.start(set, settings, seed, job)).model();
      return finished({
        ...lists,
        predict: (users) => new Float32Array(users.length).fill(Reflect.get(settings, 'level')),
      });
    },
  }),
};
