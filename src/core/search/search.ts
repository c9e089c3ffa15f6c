import type { Experiment } from '../experiment/experiment.ts';
import { countOf } from '../format.ts';
import type { Job } from '../job.ts';
import type { ModelSettings } from '../models/settings.ts';
import { autoTune } from './auto.ts';
import type { SweepContext, SweepEngine, WarmStartGroup } from './engine.ts';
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
  { known = [], onTrial, training = false }: SearchOptions = {},
  job: Job = {},
): Promise<Trial[]> {
  const { measure } = context;
  const planned = plannedTrials(experiment);
  const finished = new Map(Array.from(known, (trial) => [trialKey(trial.params), trial]));
  const announced = new Set<string>();
  const announce = (trial: Trial, fresh: boolean): void => {
    const key = trialKey(trial.params);
    finished.set(key, trial);
    if (announced.has(key)) return;
    announced.add(key);
    onTrial?.(trial, fresh);
    const label = planned
      ? `Trial ${announced.size} of ${planned.length}`
      : `Auto-tune: ${countOf(announced.size, 'trial')}`;
    job.onProgress?.({ label, fraction: planned ? announced.size / planned.length : undefined });
  };

  /** The trials of a group that are to be had. A stored trial ends its group just as a fresh one would. */
  const reachable = ({ trials, dropAbove = Number.POSITIVE_INFINITY }: WarmStartGroup): ModelSettings[] => {
    const first = finished.get(trialKey(trials[0]));
    return first && !first.error && trialLoss(first, measure) > dropAbove ? trials.slice(0, 1) : trials;
  };
  const found = (trials: ModelSettings[]): Trial[] => trials.flatMap((params) => finished.get(trialKey(params)) ?? []);

  const runGroups = async (groups: WarmStartGroup[]): Promise<Trial[][]> => {
    job.signal?.throwIfAborted();
    const pending = groups.flatMap((group): WarmStartGroup[] => {
      for (const trial of found(reachable(group))) announce(trial, false);
      const trials = reachable(group).filter((params) => !finished.has(trialKey(params)));
      return trials.length === 0
        ? []
        : [{ trials, dropAbove: trials[0] === group.trials[0] ? group.dropAbove : undefined }];
    });
    if (pending.length > 0) await engine.run(pending, { measure, training }, (trial) => announce(trial, true), job);
    return groups.map((group) => found(reachable(group)));
  };

  if (!planned) return autoTune(experiment, context, runGroups);
  await runGroups(warmStartGroups(planned));
  return found(planned);
}

/** What a search has so far, from `known` alone. It is complete if it would run nothing more. */
export async function replay(
  experiment: Experiment,
  context: SweepContext,
  known: Iterable<Trial>,
): Promise<{ trials: Trial[]; complete: boolean }> {
  const trials: Trial[] = [];
  const halt = new Error('The search needs a trial that is not known.');
  try {
    const engine = { run: () => Promise.reject(halt) };
    const onTrial = (trial: Trial): void => void trials.push(trial);
    return { trials: await search(engine, experiment, context, { known, onTrial }), complete: true };
  } catch (error) {
    if (error !== halt) throw error;
    return { trials, complete: false };
  }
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
