import { DAY } from '../../data/period.ts';
import type { DatasetSummary } from '../../data/summary.ts';
import { estimateFitBytes } from '../../memory.ts';
import { memoryBudget } from '../../memory-budget.ts';
import type { ModelName } from '../../models/registry.ts';
import { MODELS, type ModelSettings, type Params, resolveSettings } from '../../models/settings.ts';
import { distinct } from '../../search/space.ts';
import { SPLITS } from '../../splits/registry.ts';
import type { ComparePlan } from './plan.ts';

/** Where a model's defaults are there to match Spark's, rather than to be quick or good. */
const START: Partial<Record<ModelName, Partial<Params>>> = {
  implicit: { solver: 'cg', iterations: 10 },
};

/** Choices that no step along a number leads to. */
const ALTERNATIVES: Partial<Record<ModelName, Partial<Params>[]>> = {
  ease: [{ strength: 'equal' }],
  rp3beta: [{ strength: 'equal' }],
  content: [{ method: 'similarity', lambda: undefined }],
};

/** Of the time that the data spans. */
const HALF_LIFE_SHARE = 0.25;
const FEWEST_ITEMS = 500;

/** The settings that a model's search tries first. It goes on from the best of them. */
export function openingsOf(
  model: ModelName,
  data: DatasetSummary,
  { protocol }: ComparePlan,
  memory = memoryBudget(),
): ModelSettings[] {
  const first = withinMemory(resolveSettings({ model, ...START[model] }), data, memory);
  const changes = [...(ALTERNATIVES[model] ?? [])];
  const { period } = data;
  if (period && SPLITS[protocol.split.kind].chronological && MODELS[model].params.halfLife && !first.halfLife) {
    const days = (HALF_LIFE_SHARE * (period.last - period.first)) / DAY;
    changes.unshift({ halfLife: Math.min(10_000, Math.max(0.01, Number(days.toPrecision(1)))) });
  }
  return distinct([first, ...changes.map((change) => resolveSettings({ ...first, ...change }))]);
}

function withinMemory(settings: ModelSettings, data: DatasetSummary, memory: number): ModelSettings {
  let { maxItems } = settings;
  if (maxItems === undefined) return settings;
  while (maxItems > FEWEST_ITEMS && estimateFitBytes(data, { ...settings, maxItems }) > memory)
    maxItems -= FEWEST_ITEMS;
  return { ...settings, maxItems };
}
