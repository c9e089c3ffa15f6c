import type { Experiment } from '../experiment/experiment.ts';
import type { ModelSettings } from '../experiment/models.ts';
import { type DataSize, estimateFitBytes, workersThatFit } from '../memory.ts';
import { lanesOf } from './search.ts';
import { plannedTrials, startingPoints } from './space.ts';

/** Auto-tune tries a step each way at once. */
const AUTO_LANES = 2;
const AUTO_USUAL_RANK = 32;

/** How many workers a sweep should use: no more than there are cores, fits to run, or room for. */
export function workersFor(size: DataSize, experiment: Experiment, cores: number, budget?: number): number {
  const planned = plannedTrials(experiment);
  const fits = planned
    ? lanesOf(planned).map(({ trials }) => trials[0])
    : startingPoints(experiment).map((start) => (start.rank ? { ...start, rank: AUTO_USUAL_RANK } : start));
  const bytesOf = (settings: ModelSettings): number => estimateFitBytes(size, settings);
  const largest = fits.reduce((a, b) => (bytesOf(b) > bytesOf(a) ? b : a));
  return workersThatFit(size, largest, Math.min(cores, planned ? fits.length : AUTO_LANES), budget);
}
