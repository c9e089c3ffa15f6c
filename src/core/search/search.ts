import type { Experiment } from '../experiment/experiment.ts';
import { countOf } from '../format.ts';
import type { Job } from '../job.ts';
import type { MeasureName } from '../metrics/registry.ts';
import type { ModelSettings } from '../models/settings.ts';
import { autoTune } from './auto.ts';
import type { RunGroups, SweepContext, SweepEngine, TrialOptions, WarmStartGroup } from './engine.ts';
import { plannedTrials } from './space.ts';
import { type Trial, trialKey, trialLoss } from './trial.ts';

export interface SearchOptions {
  /** Trials already finished under the same protocol. None of them is run again. */
  known?: Iterable<Trial>;
  /** Called once for each of the search's trials as it becomes known. `fresh` is false for one from `known`. */
  onTrial?(trial: Trial, fresh: boolean): void;
  /** Also score the training rows. */
  training?: boolean;
}

/** Runs the experiment's search. The trials come back in the search's own order, whichever finished first. */
export async function search(
  engine: Pick<SweepEngine, 'run'>,
  experiment: Experiment,
  context: SweepContext,
  { known, onTrial, training = false }: SearchOptions = {},
  job: Job = {},
): Promise<Trial[]> {
  const planned = plannedTrials(experiment);
  let count = 0;
  const announce = (trial: Trial, fresh: boolean): void => {
    onTrial?.(trial, fresh);
    count++;
    const label = planned ? `Trial ${count} of ${planned.length}` : `Auto-tune: ${countOf(count, 'trial')}`;
    job.onProgress?.({ label, fraction: planned ? count / planned.length : undefined });
  };
  const runGroups = groupRunner(engine, { measure: context.measure, training }, { known, onTrial: announce }, job);
  if (!planned) return autoTune(experiment, context, runGroups);
  const trials = (await runGroups(warmStartGroups(planned))).flat();
  const byKey = new Map(trials.map((trial) => [trialKey(trial.params), trial]));
  return planned.flatMap((params) => byKey.get(trialKey(params)) ?? []);
}

/** Runs groups on the engine, but for the trials that are known or that it has run before. */
export function groupRunner(
  engine: Pick<SweepEngine, 'run'>,
  options: TrialOptions,
  { known = [], onTrial }: Pick<SearchOptions, 'known' | 'onTrial'>,
  job: Job = {},
): RunGroups {
  const finished = new Map(Array.from(known, (trial) => [trialKey(trial.params), trial]));
  const announced = new Set<string>();
  const announce = (trial: Trial, fresh: boolean): void => {
    const key = trialKey(trial.params);
    finished.set(key, trial);
    if (announced.has(key)) return;
    announced.add(key);
    onTrial?.(trial, fresh);
  };

  /** The trials of a group that are to be had. A stored trial ends its group just as a fresh one would. */
  const reachable = ({ trials, dropAbove = Number.POSITIVE_INFINITY }: WarmStartGroup): ModelSettings[] => {
    const first = finished.get(trialKey(trials[0]));
    return first && !first.error && trialLoss(first, options.measure) > dropAbove ? trials.slice(0, 1) : trials;
  };
  const found = (trials: ModelSettings[]): Trial[] => trials.flatMap((params) => finished.get(trialKey(params)) ?? []);

  return async (groups) => {
    job.signal?.throwIfAborted();
    const pending = groups.flatMap((group): WarmStartGroup[] => {
      for (const trial of found(reachable(group))) announce(trial, false);
      const trials = reachable(group).filter((params) => !finished.has(trialKey(params)));
      return trials.length === 0
        ? []
        : [{ trials, dropAbove: trials[0] === group.trials[0] ? group.dropAbove : undefined }];
    });
    if (pending.length > 0) await engine.run(pending, options, (trial) => announce(trial, true), job);
    return groups.map((group) => found(reachable(group)));
  };
}

/** The groups that a search would run first, after what is known. None if it is complete. */
async function firstUnknown(search: (engine: Pick<SweepEngine, 'run'>) => Promise<unknown>): Promise<WarmStartGroup[]> {
  const halt = new Error('The search needs a trial that is not known.');
  let next: WarmStartGroup[] = [];
  await search({
    run(groups) {
      next = groups;
      return Promise.reject(halt);
    },
  }).catch((error) => (error === halt ? undefined : Promise.reject(error)));
  return next;
}

/** The next step of a search that has come as far as `known`, so that the caller can decide whether to take it. */
export const nextGroups = (
  measure: MeasureName,
  known: Iterable<Trial>,
  search: (runGroups: RunGroups) => Promise<unknown>,
): Promise<WarmStartGroup[]> =>
  firstUnknown((engine) => search(groupRunner(engine, { measure, training: false }, { known })));

/** What a search has so far, from `known` alone. It is complete if it would run nothing more. */
export async function replay(
  experiment: Experiment,
  context: SweepContext,
  known: Iterable<Trial>,
): Promise<{ trials: Trial[]; complete: boolean }> {
  let trials: Trial[] = [];
  const next = await firstUnknown(async (engine) => {
    trials = await search(engine, experiment, context, { known, onTrial: (trial) => void trials.push(trial) });
  });
  return { trials, complete: next.length === 0 };
}

export function warmStartGroups(trials: readonly ModelSettings[]): WarmStartGroup[] {
  const groups = new Map<string, ModelSettings[]>();
  for (const params of trials) {
    const key = trialKey({ ...params, iterations: undefined });
    groups.set(key, [...(groups.get(key) ?? []), params]);
  }
  return Array.from(groups.values(), (group) => ({
    trials: group.sort((a, b) => (a.iterations ?? 0) - (b.iterations ?? 0)),
  }));
}
