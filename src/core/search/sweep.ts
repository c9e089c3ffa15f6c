import type { Dataset } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import type { Experiment, MeasureName } from '../experiment/experiment.ts';
import type { RunResult } from '../experiment/run.ts';
import type { Job } from '../job.ts';
import type { Scores } from '../metrics/scores.ts';
import type { SweepEngine } from './engine.ts';
import { edgeNote, edgesOf, noiseNote, simplerWithinNoise, trialWarnings, varyingIn } from './findings.ts';
import { type SearchOptions, search } from './search.ts';
import { modelsOf, plannedTrials } from './space.ts';
import { bestTrial, type Trial } from './trial.ts';

export interface SweepResult extends Pick<RunResult, 'counts' | 'baselines'> {
  measure: MeasureName;
  trials: Trial[];
  best: Trial;
  /** The winner's scores on the test part, which nothing before it has seen. */
  test: Scores;
  /** What qualifies the winner: a simpler model within noise, the grid's edge. */
  notes: string[];
  warnings: string[];
  seconds: { search: number };
}

/** A whole sweep: the search, then one look at the test part for its winner. */
export async function sweep(
  engine: SweepEngine,
  experiment: Experiment,
  options: SearchOptions = {},
  job: Job = {},
  testData?: Dataset,
): Promise<SweepResult> {
  plannedTrials(experiment);
  const start = performance.now();
  const context = await engine.context(modelsOf(experiment), job);
  const { measure } = context;
  const trials = await search(engine, experiment, context, options, job);
  const seconds = { search: (performance.now() - start) / 1000 };
  const winner = bestTrial(trials, measure);
  if (!winner) throw new InputError(`No trial has a score. ${trials.find(({ error }) => error)?.error ?? ''}`.trim());

  const { counts, validation, test, baselines, warnings } = await engine.test(winner.params, measure, job, testData);
  // Without folds the refit is the winner's own model, now scored by the measures that the search had no need of.
  const refitValidates = !experiment.search?.folds;
  const best = refitValidates ? { ...winner, validation } : winner;
  const simpler = simplerWithinNoise(trials, best, measure);
  const edges = edgesOf(experiment, best);
  return {
    measure,
    trials: trials.map((trial) => (trial === winner ? best : trial)),
    best,
    test,
    counts,
    baselines: refitValidates ? baselines : { ...baselines, validation: context.baselines },
    notes: [
      ...(simpler ? [noiseNote(simpler, best, measure, varyingIn(trials))] : []),
      ...(edges.length > 0 ? [edgeNote(edges)] : []),
    ],
    warnings: [...new Set([...context.warnings, ...warnings, ...trialWarnings(trials, best)])],
    seconds,
  };
}
