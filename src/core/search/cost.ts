import type { Experiment } from '../experiment/experiment.ts';
import { estimateFitBytes, workersThatFit } from '../memory.ts';
import { MODELS, type ModelSettings } from '../models/settings.ts';
import type { DataSize } from '../models/spec.ts';
import { warmStartGroups } from './search.ts';
import { plannedTrials, pointOf, startingPoints } from './space.ts';
import { type Trial, trialKey } from './trial.ts';

/** Auto-tune tries a step each way at once. */
const AUTO_GROUPS = 2;
const AUTO_USUAL_RANK = 32;

const autoFits = (experiment: Experiment): ModelSettings[] =>
  startingPoints(experiment).map((start) => pointOf({ ...start, rank: AUTO_USUAL_RANK }));

/** How many workers a sweep should use: no more than there are cores, fits to run, or room for. */
export function workersFor(size: DataSize, experiment: Experiment, cores: number, budget?: number): number {
  const planned = plannedTrials(experiment);
  const fits = planned ? warmStartGroups(planned).map(({ trials }) => trials[0]) : autoFits(experiment);
  const bytesOf = (settings: ModelSettings): number => estimateFitBytes(size, settings);
  const largest = fits.reduce((a, b) => (bytesOf(b) > bytesOf(a) ? b : a));
  return workersThatFit(size, largest, Math.min(cores, planned ? fits.length : AUTO_GROUPS), budget);
}

/** Auto-tune takes about as long as this many fits at its usual rank. */
const AUTO_FITS = 8;
/** What a page spends on a trial besides its arithmetic, and on starting the workers. */
const [TRIAL_SECONDS, START_SECONDS] = [0.04, 0.8];

/** About how long the trials that are not yet `finished` will take. Those that are correct it for this machine. */
export function estimateSeconds(
  size: DataSize,
  experiment: Experiment,
  { finished, ranking, cores }: { finished: readonly Trial[]; ranking: boolean; cores: number },
): number {
  const folds = experiment.search?.folds ?? 1;
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const costOf = (params: ModelSettings): { fit: number; lists: number } => MODELS[params.model].cost(size, params);
  const timed = finished.filter((trial) => trial.seconds !== undefined);
  const foreseen = sum(timed.map(({ params }) => 1e-9 * folds * costOf(params).fit));
  const pace = foreseen > 0 ? sum(timed.map(({ seconds = 0 }) => seconds)) / foreseen : 1;

  const done = new Set(finished.map(({ params }) => trialKey(params)));
  const left = plannedTrials(experiment)?.filter((params) => !done.has(trialKey(params)));
  const groups = left
    ? warmStartGroups(left).map(({ trials }) => trials)
    : autoFits(experiment).flatMap((fit) => Array<ModelSettings[]>(AUTO_FITS).fill([fit]));
  // The validation rows are scored, and the training rows too.
  const scoring = (params: ModelSettings): number =>
    size.ratings * (30 + (params.rank ?? 100)) + (ranking ? 2 * costOf(params).lists : 0);
  const work = sum(groups.map((trials) => costOf(trials[trials.length - 1]).fit + sum(trials.map(scoring))));
  return (
    START_SECONDS +
    TRIAL_SECONDS * groups.flat().length +
    (1e-9 * pace * folds * work) / Math.max(1, Math.min(cores, groups.length))
  );
}
