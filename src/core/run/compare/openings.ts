import { DAY } from '../../data/period.ts';
import type { DatasetSummary } from '../../data/summary.ts';
import { estimateFitBytes } from '../../memory.ts';
import { memoryBudget } from '../../memory-budget.ts';
import { hasRatingScale } from '../../metrics/measure.ts';
import type { ModelName } from '../../models/registry.ts';
import { MODELS, type ModelSettings, type Params, resolveSettings } from '../../models/settings.ts';
import { SPLITS } from '../../splits/registry.ts';
import type { ComparePlan } from './plan.ts';

/** Where a model's search starts, and the changes that no step along a number leads to. Each is kept if it pays. */
export interface Opening {
  first: ModelSettings;
  changes: Partial<Params>[];
}

const PLAIN_COSINE = { neighbours: 200, shrinkage: 0 };
/** The defaults of these models suit ratings. */
const ON_INTERACTIONS: Partial<Record<ModelName, Partial<Params>>> = {
  'item-knn': PLAIN_COSINE,
  'user-knn': PLAIN_COSINE,
  svd: { rank: 32 },
};
/** Of the time that the data spans. */
const HALF_LIFE_SHARE = 0.25;
const FEWEST_ITEMS = 500;

export function openingOf(
  model: ModelName,
  data: DatasetSummary,
  { protocol }: ComparePlan,
  memory = memoryBudget(),
): Opening {
  const { params, predictsValues } = MODELS[model];
  const { period, scale, feedback } = data;
  const start: Partial<Params> = {
    // Its defaults are there to match Spark's, rather than to be quick.
    ...(model === 'implicit' && { solver: 'cg', iterations: 10 }),
    ...(!hasRatingScale(feedback, scale) && ON_INTERACTIONS[model]),
  };
  const first = withinMemory(resolveSettings({ model, ...start }), data, memory);
  const changes: Partial<Params>[] = [];
  if (params.strength && scale.min < scale.max) changes.push({ strength: 'equal' });
  if (params.method) changes.push({ method: 'similarity', lambda: undefined });
  const mayAge = params.halfLife && !first.halfLife && !(predictsValues && feedback === 'explicit');
  if (period && mayAge && SPLITS[protocol.split.kind].chronological) {
    const days = (HALF_LIFE_SHARE * (period.last - period.first)) / DAY;
    changes.push({ halfLife: Math.min(10_000, Math.max(0.01, Number(days.toPrecision(1)))) });
  }
  return { first, changes };
}

function withinMemory(settings: ModelSettings, data: DatasetSummary, memory: number): ModelSettings {
  let { maxItems } = settings;
  if (maxItems === undefined) return settings;
  while (maxItems > FEWEST_ITEMS && estimateFitBytes(data, { ...settings, maxItems }) > memory)
    maxItems -= FEWEST_ITEMS;
  return { ...settings, maxItems };
}
