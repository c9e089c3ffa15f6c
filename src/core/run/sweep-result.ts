import { InputError } from '../errors.ts';
import type { Experiment } from '../experiment/experiment.ts';
import type { MeasureName } from '../metrics/registry.ts';
import type { Scores } from '../metrics/scores.ts';
import type { SweepContext } from '../search/engine.ts';
import { edgeNote, edgesOf, noiseNote, simplerWithinNoise, trialWarnings, varyingIn } from '../search/findings.ts';
import { bestTrial, type Trial } from '../search/trial.ts';
import type { Dates } from '../splits/splitter.ts';
import type { RunResult } from './run.ts';

export interface SweepResult extends Pick<RunResult, 'counts' | 'dates' | 'refitted' | 'baselines'> {
  measure: MeasureName;
  trials: Trial[];
  /** The rolling windows, where they took the place of the validation part. */
  windows?: Dates[];
  best: Trial;
  /** The winner's scores on the test part, which nothing before it has seen. */
  test: Scores;
  /** What qualifies the winner: a simpler model within noise, the grid's edge. */
  notes: string[];
  warnings: string[];
  seconds: { search: number };
}

export function winnerOf(trials: readonly Trial[], measure: MeasureName): Trial {
  const winner = bestTrial(trials, measure);
  if (!winner) throw new InputError(`No trial has a score. ${trials.find(({ error }) => error)?.error ?? ''}`.trim());
  return winner;
}

/** `run` is the winner's own fit and test, here or on Spark. */
export function concludeSweep(
  experiment: Experiment,
  trials: Trial[],
  { measure, counts, dates, refitted, validation, test, baselines, warnings }: RunResult,
  context: Pick<SweepContext, 'dates' | 'baselines' | 'warnings'>,
  seconds: SweepResult['seconds'],
): SweepResult {
  const winner = winnerOf(trials, measure);
  // Without folds that fit is the winner's own model, now scored by the measures that the search had no need of.
  const isRescored = !experiment.search?.folds && validation[measure] !== null;
  const best = isRescored ? { ...winner, validation } : winner;
  const simpler = simplerWithinNoise(trials, best, measure);
  const edges = edgesOf(experiment, best);
  return {
    measure,
    trials: trials.map((trial) => (trial === winner ? best : trial)),
    best,
    test,
    counts,
    ...(dates && { dates }),
    ...(experiment.search?.folds && context.dates && { windows: context.dates }),
    ...(refitted && { refitted }),
    baselines: isRescored ? baselines : { ...baselines, validation: context.baselines },
    notes: [
      ...(simpler ? [noiseNote(simpler, best, measure, varyingIn(trials))] : []),
      ...(edges.length > 0 ? [edgeNote(edges)] : []),
    ],
    warnings: [...new Set([...context.warnings, ...warnings, ...trialWarnings(trials, best)])],
    seconds,
  };
}
