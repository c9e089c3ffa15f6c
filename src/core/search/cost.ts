import type { Experiment } from '../experiment/experiment.ts';
import { MODELS, type ModelSettings } from '../experiment/models.ts';
import { type DataSize, estimateFitBytes, workersThatFit } from '../memory.ts';
import { warmStartGroups } from './search.ts';
import { plannedTrials, startingPoints } from './space.ts';
import { type Trial, trialKey } from './trial.ts';

/** Auto-tune tries a step each way at once. */
const AUTO_GROUPS = 2;
const AUTO_USUAL_RANK = 32;

/** How many workers a sweep should use: no more than there are cores, fits to run, or room for. */
export function workersFor(size: DataSize, experiment: Experiment, cores: number, budget?: number): number {
  const planned = plannedTrials(experiment);
  const fits = planned
    ? warmStartGroups(planned).map(({ trials }) => trials[0])
    : startingPoints(experiment).map((start) => (start.rank ? { ...start, rank: AUTO_USUAL_RANK } : start));
  const bytesOf = (settings: ModelSettings): number => estimateFitBytes(size, settings);
  const largest = fits.reduce((a, b) => (bytesOf(b) > bytesOf(a) ? b : a));
  return workersThatFit(size, largest, Math.min(cores, planned ? fits.length : AUTO_GROUPS), budget);
}

/** Auto-tune takes about as long as this many fits at its usual rank. */
const AUTO_FITS = 5;

/** A rough cost of one fit on one thread: the ratings' outer products, and a small solve for each user and item. */
function fitSeconds({ ratings, users, items }: DataSize, settings: ModelSettings): number {
  const { model, rank = 16, iterations = MODELS[model].baseline ? 1 : 30, solver, nonnegative } = settings;
  const perRating = solver === 'cg' ? 20 + 2.5 * rank : 15 + 0.07 * rank ** 2;
  const perRow = 60 + 12 * rank * (nonnegative ? rank / 8 : 1);
  return 1e-9 * iterations * (ratings * perRating + (users + items) * perRow) * (model === 'bayesian' ? 2 : 1);
}

/** About how long the trials that are not yet `finished` will take. Those that are correct it for this machine. */
export function estimateSeconds(
  size: DataSize,
  experiment: Experiment,
  { finished, ranking, cores }: { finished: readonly Trial[]; ranking: boolean; cores: number },
): number {
  const folds = experiment.search?.folds ?? 1;
  const timed = finished.filter((trial) => trial.seconds !== undefined);
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const foreseen = sum(timed.map(({ params }) => folds * fitSeconds(size, params)));
  const pace = foreseen > 0 ? sum(timed.map(({ seconds = 0 }) => seconds)) / foreseen : 1;

  const done = new Set(finished.map(({ params }) => trialKey(params)));
  const left = plannedTrials(experiment)?.filter((params) => !done.has(trialKey(params)));
  const groups = left
    ? warmStartGroups(left).map(({ trials }) => trials)
    : startingPoints(experiment).flatMap((start) =>
        Array<ModelSettings[]>(AUTO_FITS).fill([{ ...start, rank: AUTO_USUAL_RANK }]),
      );
  const scoreSeconds = ({ rank = 16 }: ModelSettings): number =>
    1e-9 * (size.ratings * (30 + rank) + (ranking ? size.users * size.items * 0.2 * (rank + 8) : 0));
  const seconds = groups.map((trials) => fitSeconds(size, trials[trials.length - 1]) + sum(trials.map(scoreSeconds)));
  return (pace * folds * sum(seconds)) / cores;
}
