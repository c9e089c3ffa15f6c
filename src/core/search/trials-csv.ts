import { toCsv } from '../files/csv.ts';
import type { MeasureName } from '../metrics/registry.ts';
import { MEASURE_NAMES } from '../metrics/registry.ts';
import { optionName } from '../models/parameters.ts';
import { PARAM_NAMES } from '../models/settings.ts';
import type { Trial } from './trial.ts';

type Column = [header: string, cell: (trial: Trial) => string | number | null | undefined];

export const statusOf = (trial: Trial): 'failed' | 'dropped' | 'collapsed' | 'done' =>
  trial.error ? 'failed' : trial.dropped ? 'dropped' : trial.collapsed ? 'collapsed' : 'done';

/** One row a trial. A column that no trial has a value for is left out. */
export function trialsCsv(trials: readonly Trial[], measure: MeasureName): string {
  const folds = Math.max(0, ...trials.map((trial) => trial.folds?.length ?? 0));
  const all: Column[] = [
    ['model', ({ params }) => params.model],
    ...PARAM_NAMES.map((name): Column => [optionName(name), ({ params }) => params[name]?.toString()]),
    ...MEASURE_NAMES.map((name): Column => [`validation-${name}`, ({ validation }) => validation[name]]),
    [`validation-${measure}-low`, ({ validation }) => validation.intervals[measure]?.[0]],
    [`validation-${measure}-high`, ({ validation }) => validation.intervals[measure]?.[1]],
    [`training-${measure}`, ({ training }) => training?.[measure]],
    ...Array.from(
      { length: folds },
      (_, at): Column => [`fold-${at + 1}-${measure}`, (trial) => trial.folds?.[at]?.[measure]],
    ),
    ['seconds', ({ seconds }) => seconds],
    ['status', statusOf],
    ['error', ({ error }) => error],
  ];
  const columns = all.filter(([, cell]) => trials.some((trial) => (cell(trial) ?? null) !== null));
  return toCsv([columns.map(([header]) => header), ...trials.map((trial) => columns.map(([, cell]) => cell(trial)))]);
}
