import type { ReactNode } from 'react';
import { formatScore } from '../../core/format.ts';
import { measureLabel } from '../../core/metrics/measure.ts';
import { MEASURES } from '../../core/metrics/scores.ts';
import { bestTrial } from '../../core/search/trial.ts';
import { type HeatCell, Heatmap } from '../../ui/charts/Heatmap.tsx';
import { focusOf, keyOf, referencesOf, sliceAt, type TrialViewProps, valueLabel, valuesOf } from './plot-data.ts';

/** The measure for each rank and lambda. */
export function TrialHeatmap(view: TrialViewProps): ReactNode {
  const { measure, k, scattered, onSelect } = view;
  const trials = view.trials.filter(({ params }) => params.rank !== undefined && params.lambda !== undefined);
  const { best, focus } = focusOf(view);
  const { slice, held } = scattered
    ? { slice: trials, held: ' Each cell shows its best trial.' }
    : sliceAt(trials, focus, ['rank', 'lambda']);
  const [ranks, lambdas] = [valuesOf(slice, 'rank'), valuesOf(slice, 'lambda')];
  const cells = ranks.flatMap((rank, row) => {
    const inRow = slice.filter(({ params }) => params.rank === rank);
    return valuesOf(inRow, 'lambda').map((lambda): HeatCell => {
      const inCell = inRow.filter(({ params }) => params.lambda === lambda);
      const trial = inCell.find((each) => each === focus) ?? bestTrial(inCell, measure) ?? inCell[0];
      const mark = trial === best ? 'best' : undefined;
      return { row, column: lambdas.indexOf(lambda), value: trial.validation[measure], id: keyOf(trial), mark };
    });
  });
  const baselines = referencesOf(view).map(({ label, value }) => `${label} ${formatScore(value, 3)}`);
  return (
    <Heatmap
      title="Rank by lambda"
      description={`Validation ${measureLabel(measure, k)}: darker is better.${held}${baselines.length > 0 ? ` Baselines: ${baselines.join(', ')}.` : ''}`}
      x={{ label: 'Lambda', labels: lambdas.map(valueLabel) }}
      y={{ label: 'Rank', labels: ranks.map(valueLabel) }}
      value={{ label: measureLabel(measure, k) }}
      better={MEASURES[measure].ranking ? 'higher' : 'lower'}
      height={Math.min(480, Math.max(280, 60 + 22 * ranks.length))}
      cells={cells}
      selected={focus && keyOf(focus)}
      onSelect={onSelect}
    />
  );
}
