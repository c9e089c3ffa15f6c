import type { ReactNode } from 'react';
import { formatScore } from '../../core/format.ts';
import { measureLabel } from '../../core/metrics/measure.ts';
import { MEASURES } from '../../core/metrics/registry.ts';
import type { ParamName } from '../../core/models/settings.ts';
import { bestTrial } from '../../core/search/trial.ts';
import { type HeatCell, Heatmap } from '../../ui/charts/Heatmap.tsx';
import {
  focusOf,
  keyOf,
  labelOf,
  referencesOf,
  sliceAt,
  type TrialViewProps,
  valueLabel,
  valuesOf,
} from './plot-data.ts';

/** The measure for each pair of values of two parameters. */
export function TrialHeatmap({
  rows,
  columns,
  ...view
}: TrialViewProps & Record<'rows' | 'columns', ParamName>): ReactNode {
  const { measure, k, scattered, onSelect } = view;
  const trials = view.trials.filter(({ params }) => params[rows] !== undefined && params[columns] !== undefined);
  const { best, focus } = focusOf(view);
  const { slice, held } = scattered
    ? { slice: trials, held: ' Each cell shows its best trial.' }
    : sliceAt(trials, focus, [rows, columns]);
  const [rowValues, columnValues] = [valuesOf(slice, rows), valuesOf(slice, columns)];
  const cells = rowValues.flatMap((rowValue, row) => {
    const inRow = slice.filter(({ params }) => params[rows] === rowValue);
    return valuesOf(inRow, columns).map((columnValue): HeatCell => {
      const inCell = inRow.filter(({ params }) => params[columns] === columnValue);
      const trial = inCell.find((each) => each === focus) ?? bestTrial(inCell, measure) ?? inCell[0];
      const mark = trial === best ? 'best' : undefined;
      return {
        row,
        column: columnValues.indexOf(columnValue),
        value: trial.validation[measure],
        id: keyOf(trial),
        mark,
      };
    });
  });
  const baselines = referencesOf(view).map(({ label, value }) => `${label} ${formatScore(value, 3)}`);
  return (
    <Heatmap
      title={`${labelOf(rows)} by ${labelOf(columns).toLowerCase()}`}
      description={`Validation ${measureLabel(measure, k)}: darker is better.${held}${baselines.length > 0 ? ` Baselines: ${baselines.join(', ')}.` : ''}`}
      x={{ label: labelOf(columns), labels: columnValues.map(valueLabel) }}
      y={{ label: labelOf(rows), labels: rowValues.map(valueLabel) }}
      value={{ label: measureLabel(measure, k) }}
      better={MEASURES[measure].better === 'high' ? 'higher' : 'lower'}
      height={Math.min(480, Math.max(280, 60 + 22 * rowValues.length))}
      cells={cells}
      selected={focus && keyOf(focus)}
      onSelect={onSelect}
    />
  );
}
