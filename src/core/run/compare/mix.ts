import { isAbort, messageOf } from '../../errors.ts';
import { formatScore } from '../../format.ts';
import { comparePaired } from '../../metrics/estimate.ts';
import { MEASURES, type MeasureName, needsLists } from '../../metrics/registry.ts';
import { formatParts, isMixable } from '../../models/mix/parts.ts';
import { MODELS, type ModelSettings } from '../../models/settings.ts';
import { type Trial, trialLoss } from '../../search/trial.ts';
import type { CompareEngine } from './engine.ts';
import { memoryProblem, type Stage } from './tune.ts';

const MIXED_MODELS = 3;

/** Mixes the best models, and keeps the mix only if it beats the best single one by more than noise. */
export async function tryMix(engine: Pick<CompareEngine, 'mix'>, stage: Stage): Promise<void> {
  const { plan, board, options, job } = stage;
  const [leader] = board.ranked();
  const parts = partsOf(stage);
  if (parts.length < 2) return board.leaveOut('mix', 'There are not two models to mix.');
  const mixOf = formatParts(parts.map((settings) => ({ settings, weight: 1 })));
  const problem = memoryProblem({ model: 'mix', parts: mixOf }, stage);
  if (problem) return board.leaveOut('mix', problem);

  board.update('mix', { state: 'tuning' });
  job.onProgress?.({ label: 'Mixing the best models' });
  const known = [...(options.known?.trials ?? [])].find((trial) => trial.mixOf === mixOf);
  let trial: Trial;
  try {
    trial = known ?? { ...(await engine.mix(parts, plan.measure, job)), mixOf };
  } catch (error) {
    if (isAbort(error) || job.signal?.aborted) throw error;
    return board.leaveOut('mix', messageOf(error));
  }
  options.onTrial?.(trial, !known);
  const { measure } = plan;
  const isKept = beatsBeyondNoise(trial, leader.best, measure);
  if (!isKept) {
    const [own, other] = [trial, leader.best].map(({ validation }) => formatScore(validation[measure]));
    board.leaveOut(
      'mix',
      `It gains no more than noise: its validation ${MEASURES[measure].label} is ${own}, and that of ${MODELS[leader.model].label} alone is ${other}.`,
    );
  }
  board.add(trial);
  if (isKept) board.update('mix', { state: 'tuned' });
}

/** By the paired test on validation data, its interval widened so many times. A measure without one is taken at its word. */
export function beatsBeyondNoise(trial: Trial, other: Trial, measure: MeasureName, widening = 1): boolean {
  if (!(trialLoss(trial, measure) < trialLoss(other, measure))) return false;
  const [own, theirs] = [trial, other].map(({ estimates }) => estimates?.[measure]);
  if (!own || !theirs) return true;
  const { difference, interval, differs } = comparePaired(own, theirs);
  return differs && interval !== null && Math.abs(difference) > (widening * (interval[1] - interval[0])) / 2;
}

/** The best few models, and for lists the baselines, which know what the models do not: what is new, or is bought again. */
function partsOf({ board, plan }: Stage): ModelSettings[] {
  const mixable = board.ranked().filter(({ model }) => isMixable(model));
  const models = mixable.filter(({ baseline }) => !baseline).slice(0, MIXED_MODELS);
  const baselines = mixable.filter(({ baseline }) => baseline).slice(0, needsLists(plan.measure) ? 2 : 1);
  return [...models, ...baselines].map(({ best }) => best.params);
}
