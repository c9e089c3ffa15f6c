import type { DatasetSummary } from '../../data/summary.ts';
import { countOf } from '../../format.ts';
import { estimateFitBytes } from '../../memory.ts';
import { memoryBudget } from '../../memory-budget.ts';
import { MEASURES, type MeasureName, needsLists } from '../../metrics/registry.ts';
import { MODELS, type ModelSettings } from '../../models/settings.ts';
import type { WarmStartGroup } from '../../search/engine.ts';
import { openingOf } from './openings.ts';
import type { ComparePlan } from './plan.ts';

// Work is the specs' estimate of seconds on one thread. No clock is read, so every machine makes the same choices.

/** What a model may spend while it leads. */
const FULL_WORK = 15;
/** On large data, a leader may still spend so many times the cost of its first trial. */
const FULL_TRIALS = 6;
/** Each time that a model is this share of the leader's score behind, its allowance halves. */
const HALVING_GAP = { pairs: 0.01, lists: 0.1 };
/** A model is left out if one fit takes both this much work, and so many times that of the quickest model. */
const TOO_SLOW = { work: 600, times: 20 };

export function workOf(data: DatasetSummary, measure: MeasureName, { trials }: WarmStartGroup): number {
  const costOf = (params: ModelSettings): { fit: number; lists: number } => MODELS[params.model].cost(data, params);
  const scoring = (params: ModelSettings): number =>
    20 * data.ratings + (needsLists(measure) ? costOf(params).lists : 0);
  return 1e-9 * trials.reduce((sum, params) => sum + scoring(params), costOf(trials[trials.length - 1]).fit);
}

/** The work that a model may take in all, given how far it is behind the leader. */
export function allowanceOf(measure: MeasureName, firstWork: number, loss: number, leaderLoss: number): number {
  const gap = loss === leaderLoss ? 0 : (loss - leaderLoss) / Math.abs(leaderLoss);
  return Math.max(FULL_WORK, FULL_TRIALS * firstWork) * 0.5 ** (gap / HALVING_GAP[MEASURES[measure].input]);
}

/** Why a model is not worth the wait beside the others, or null if it is. Alone, it always is. */
export function slownessOf(firstWork: number, quickestWork: number): string | null {
  if (firstWork < TOO_SLOW.work || firstWork < TOO_SLOW.times * quickestWork) return null;
  return `One fit would take about ${countOf(Math.round(firstWork / 60), 'minute')} on one thread, far longer than the others. Choose it alone to compare it anyway.`;
}

/** How many workers a comparison should use: no more than there are cores, or room for. */
export function compareWorkers(
  data: DatasetSummary,
  plan: ComparePlan,
  cores: number,
  memory = memoryBudget(),
): number {
  const needs = [...plan.baselines, ...plan.models]
    .map((model) => estimateFitBytes(data, openingOf(model, data, plan, memory).first))
    .filter((bytes) => bytes <= memory);
  return Math.max(1, Math.min(cores, needs.length, Math.floor(memory / Math.max(1, ...needs))));
}
