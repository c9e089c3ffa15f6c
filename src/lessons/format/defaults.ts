import { InputError } from '../../core/errors.ts';
import type { ModelName } from '../../core/models/registry.ts';
import type { Params } from '../../core/models/settings.ts';
import { type ModelSettings, paramsOf, resolveSettings } from '../../core/models/settings.ts';

const SOLVING = { lambdaScaling: 'count', solver: 'exact', nonnegative: false } as const;

/**
 * What a lesson means by a parameter that it leaves out. These never change, even when the lab's own
 * defaults do, so that a hand-in gives the same figures in every release.
 */
const FIXED: Partial<Record<ModelName, Partial<Params> & { lambdas?: Record<Params['lambdaScaling'], number> }>> = {
  als: { rank: 10, iterations: 10, ...SOLVING, lambdas: { count: 0.1, none: 5 } },
  biased: {
    rank: 20,
    iterations: 15,
    biases: 'joint',
    damping: 4,
    ...SOLVING,
    lambdaScaling: 'none',
    lambdas: { count: 0.15, none: 14 },
  },
  bayesian: { rank: 16, iterations: 150 },
  implicit: { rank: 32, iterations: 15, alpha: 1, confidence: 'log', ...SOLVING, lambdas: { count: 0.1, none: 30 } },
  'user-knn': { neighbours: 40, shrinkage: 100 },
  'item-knn': { neighbours: 40, shrinkage: 100 },
  ease: { lambda: 300, strength: 'graded', maxItems: 2000 },
  rp3beta: { beta: 0.5, alpha: 0.8, neighbours: 200, strength: 'graded' },
  hybrid: { rank: 32, lambda: 1, iterations: 10, contentWeight: 5, contentLambda: 1 },
  content: { method: 'ridge', lambda: 10 },
  svd: { rank: 10 },
  mean: {},
  'item-mean': {},
  bias: { damping: 5 },
  popular: {},
  trending: { halfLife: 7 },
  'buy-again': {},
};

/** Checks a model's settings and fills in the lesson format's defaults. */
export function withFixedDefaults(given: ModelSettings): ModelSettings {
  const fixed = FIXED[given.model];
  if (!fixed) {
    throw new InputError(
      `A lesson cannot use the model ${given.model}: it picks its own settings, so answers could not be checked later.`,
    );
  }
  const lambda = fixed.lambdas?.[given.lambdaScaling ?? fixed.lambdaScaling ?? 'count'];
  const defaults: Partial<Params> = { lambda, ...fixed };
  const filled = Object.fromEntries(paramsOf(given).map((name) => [name, given[name] ?? defaults[name]]));
  return resolveSettings({ ...given, ...filled });
}
