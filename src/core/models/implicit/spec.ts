import { alsBytes, factorCost } from '../costs.ts';
import {
  type AlsParams,
  HALF_LIFE_UNLESS_REDUCED,
  ITERATIONS,
  LAMBDA,
  RANK,
  REDUCE,
  SOLVING,
} from '../shared-parameters.ts';
import type { ModelSpec } from '../spec.ts';

export const implicitSpec: ModelSpec<AlsParams & { alpha: number; confidence: 'linear' | 'log'; halfLife: number }> = {
  label: 'Implicit ALS',
  help: 'Learns who interacts with what, trusting larger values more. It ranks, and predicts no rating.',
  suits: ['explicit', 'implicit'],
  predictsValues: false,
  servesWithoutUsers: true,
  params: {
    rank: { ...RANK, search: { ...RANK.search, grid: [8, 16, 32, 64] }, default: 32 },
    lambda: { ...LAMBDA, default: ({ lambdaScaling }) => (lambdaScaling === 'none' ? 30 : 0.1) },
    iterations: { ...ITERATIONS, default: 15 },
    alpha: {
      kind: 'number',
      label: 'Alpha',
      help: 'How much more an interaction counts than a blank.',
      min: 0,
      max: 1e6,
      slider: { min: 0.01, max: 100, log: true },
      search: { ends: [0.1, 10], relative: true, steps: [3, 1.7] },
      default: 1,
    },
    ...SOLVING,
    confidence: {
      kind: 'choice',
      label: 'Confidence',
      help: 'Linear is 1 + alpha × value; log is 1 + alpha × ln(1 + value), which tames large counts.',
      choices: ['linear', 'log'],
      default: 'log',
    },
    reduce: { ...REDUCE, default: undefined },
    halfLife: HALF_LIFE_UNLESS_REDUCED,
  },
  bytes: alsBytes,
  cost: factorCost,
  load: async () => (await import('../recency.ts')).withHalfLife((await import('./fit.ts')).implicit),
};
