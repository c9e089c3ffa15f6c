import type { ReactNode } from 'react';
import { formatSeconds } from '../../core/format.ts';
import { describeDirection, measureLabel } from '../../core/metrics/measure.ts';
import { describeParams } from '../../core/models/describe.ts';
import { varyingIn } from '../../core/search/findings.ts';
import { GREY } from '../../ui/charts/colours.ts';
import { ScatterChart, type ScatterSeries } from '../../ui/charts/ScatterChart.tsx';
import { focusOf, keyOf, referencesOf, scoreAxis, sliceAt, type TrialViewProps, valuesOf } from './plot-data.ts';
import { TrialDots } from './TrialDots.tsx';

/** What each second of training buys: a line for each rank, along its iterations. */
export function TimeCurves(view: TrialViewProps): ReactNode {
  const { trials, measure, k, onSelect } = view;
  const title = `${measureLabel(measure, k)} against time spent`;
  const x = { label: 'Time to fit', log: true, format: formatSeconds };
  const names = varyingIn(trials);
  if (view.scattered || !names.includes('iterations')) {
    return <TrialDots {...view} title={title} x={x} xOf={({ seconds }) => seconds} />;
  }
  const { best, focus } = focusOf(view);
  const { slice, held } = sliceAt(trials, focus, ['rank', 'iterations']);
  const series = valuesOf(slice, 'rank').map(
    (rank, at): ScatterSeries => ({
      name: rank ? `rank ${rank}` : 'Validation',
      colour: at % GREY,
      joined: true,
      points: slice
        .filter(({ params }) => params.rank === rank)
        .sort((a, b) => (a.params.iterations ?? 0) - (b.params.iterations ?? 0))
        .map((trial) => ({
          x: trial.seconds ?? Number.NaN,
          y: trial.validation[measure] ?? Number.NaN,
          id: keyOf(trial),
          label: describeParams(trial.params, names),
          mark: trial === best ? 'best' : undefined,
        })),
    }),
  );
  return (
    <ScatterChart
      {...{ title, x, series, onSelect }}
      description={`More rank or more iterations? Each line follows one rank as it trains longer. ${describeDirection(measure)}${held}`}
      y={scoreAxis(view)}
      references={referencesOf(view)}
      selected={focus && keyOf(focus)}
    />
  );
}
