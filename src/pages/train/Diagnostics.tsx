import { memo, type ReactNode } from 'react';
import type { ItemKind } from '../../core/data/dataset.ts';
import { countOf } from '../../core/format.ts';
import type { ErrorBucket, ErrorDetails } from '../../core/metrics/details.ts';
import { createRandom } from '../../core/random.ts';
import type { Result } from '../../state/train/train.ts';
import { ChartCard } from '../../ui/charts/ChartCard.tsx';
import { GREY } from '../../ui/charts/colours.ts';
import { LineChart, type LineSeries } from '../../ui/charts/LineChart.tsx';
import { ScatterChart, type ScatterSeries } from '../../ui/charts/ScatterChart.tsx';
import { ObjectiveCurve } from './LearningCurve.tsx';

const HEIGHT = 240;
/** With no more distinct values than this, they are stars or the like, and their dots need spreading. */
const FEW_VALUES = 21;
const CROWD = 100;

export const Diagnostics = memo(function Diagnostics({
  result,
  itemKind,
}: {
  result: Result;
  itemKind: ItemKind;
}): ReactNode {
  const { details, baselineDetails } = result.inspection;
  if (!details || details.sample.length === 0) return null;
  return (
    <>
      <ChartCard>
        <PredictedAgainstActual sample={details.sample} />
      </ChartCard>
      <ChartCard>
        <ErrorByCount whose="user" model={details.byUserCount} baseline={baselineDetails?.byUserCount} />
      </ChartCard>
      <ChartCard>
        <ErrorByCount whose={itemKind} model={details.byItemCount} baseline={baselineDetails?.byItemCount} />
      </ChartCard>
    </>
  );
});

export const ObjectiveCard = memo(function ObjectiveCard({
  points,
  steps,
  streaming,
}: Pick<Result, 'points' | 'steps'> & { streaming: boolean }): ReactNode {
  return (
    points[0]?.objective && (
      <ChartCard streaming={streaming}>
        <ObjectiveCurve points={points} steps={steps} height={HEIGHT} />
      </ChartCard>
    )
  );
});

function PredictedAgainstActual({ sample }: Pick<ErrorDetails, 'sample'>): ReactNode {
  const values = [...new Set(sample.map(({ actual }) => actual))].sort((a, b) => a - b);
  const stepped = values.length > 1 && values.length <= FEW_VALUES && sample.length >= CROWD;
  const spread = stepped ? 0.7 * Math.min(...values.slice(1).map((value, at) => value - values[at])) : 0;
  const random = createRandom(0);
  const series: ScatterSeries[] = [
    {
      name: 'A rating',
      points: sample.map(({ actual, predicted }) => ({
        x: actual,
        y: predicted,
        jitter: spread * (random.next() - 0.5),
      })),
    },
  ];
  if (stepped) {
    const points = values.map((value) => {
      const rows = sample.filter(({ actual }) => actual === value);
      return { x: value, y: rows.reduce((sum, { predicted }) => sum + predicted, 0) / rows.length };
    });
    series.unshift({ name: 'Mean prediction', points, joined: true, colour: 1 });
  }
  return (
    <ScatterChart
      title="Predicted against actual"
      description={`${countOf(sample.length, 'validation rating')}${stepped ? ', spread sideways to be seen' : ''}. A cloud flatter than the diagonal means that the model hedges towards the mean.`}
      height={HEIGHT}
      x={{ label: 'Actual' }}
      y={{ label: 'Predicted' }}
      series={series.map((group) => ({ colour: 0, ...group }))}
      diagonal="Perfect"
    />
  );
}

function ErrorByCount({
  whose,
  model,
  baseline = [],
}: {
  whose: string;
  model: ErrorBucket[];
  baseline?: ErrorBucket[];
}): ReactNode {
  const labels = model.map(({ label }) => label);
  const line = (buckets: ErrorBucket[]): LineSeries['points'] =>
    buckets.map(({ label, rmse }) => ({ x: labels.indexOf(label), y: rmse }));
  return (
    <LineChart
      title={`Error by ratings per ${whose}`}
      description={`Validation RMSE, by how much training knew of the ${whose}. Where the model is above the baseline, biases alone do better.`}
      height={HEIGHT}
      x={{
        label: `The ${whose}’s training ratings`,
        ticks: labels.map((_, at) => at),
        min: -0.4,
        max: labels.length - 0.6,
        format: (at) => labels[at] ?? '',
        formatTick: (at) => labels[at]?.replace(/–.*/, '+') ?? '',
      }}
      y={{ label: 'RMSE' }}
      series={[
        { name: 'This model', points: line(model) },
        { name: 'Biases (baseline)', points: line(baseline), colour: GREY },
      ]}
    />
  );
}
