import type { ReactNode } from 'react';
import { capitalise, formatCount, formatNumber, formatPercent, formatScore } from '../../../core/format.ts';
import { measureLabel } from '../../../core/metrics/measure.ts';
import { MODELS, PARAM_NAMES, type ParamName, parameterOf } from '../../../core/models/settings.ts';
import { inGridOrder } from '../../../core/search/space.ts';
import { BarChart } from '../../../ui/charts/BarChart.tsx';
import { LineChart } from '../../../ui/charts/LineChart.tsx';
import { Stats } from '../../../ui/Layout.tsx';
import { valueLabel } from '../../tune/plot-data.ts';
import { TrialCurves } from '../../tune/TrialCurves.tsx';
import { Result } from '../Waiting.tsx';
import { baselinesOf, useMeasured, type ViewProps } from './view.ts';

export function ShapeView({ run }: ViewProps): ReactNode {
  return (
    <Result of={useMeasured(run, (measure, job) => measure('data', run, job))}>
      {({ summary: { ratings, users, items, itemKind }, statistics }) => (
        <>
          <Stats
            items={[
              { label: 'Ratings', value: formatCount(ratings) },
              { label: 'Users', value: formatCount(users) },
              { label: `${capitalise(itemKind)}s`, value: formatCount(items) },
              { label: 'Rated only once', value: formatCount(statistics.items.singles) },
            ]}
          />
          <LineChart
            title="The long tail"
            description={`Every ${itemKind}, from the most rated to the least. The top tenth hold ${formatPercent(statistics.items.topTenthShare, 0)} of the ratings; the middle one has ${formatNumber(statistics.items.median)}.`}
            height={240}
            x={{ label: `${capitalise(itemKind)}s, most rated first`, whole: true }}
            y={{ label: 'Ratings', min: 0, whole: true }}
            series={[
              { name: 'Ratings', points: statistics.items.points.map(({ place, count }) => ({ x: place, y: count })) },
            ]}
          />
        </>
      )}
    </Result>
  );
}

export function ErrorsView({ run }: ViewProps): ReactNode {
  return (
    <Result of={useMeasured(run, (measure, job) => measure('raw', run, job))}>
      {({ details }) =>
        details ? (
          <BarChart
            title="Error by how well an item is known"
            description="Validation ratings, grouped by how many training ratings their item has. Those with none are cold."
            height={240}
            category="Training ratings of the item"
            value={{ label: 'RMSE', format: (value) => formatScore(value, 2) }}
            bars={details.byItemCount.map(({ label, rmse, rows }) => ({
              label,
              value: rmse,
              detail: `${formatCount(rows)} ratings`,
            }))}
          />
        ) : (
          <p className="muted small">There is no error to show: the model predicts no ratings, or none are held out.</p>
        )
      }
    </Result>
  );
}

export function CurveView({ run }: ViewProps): ReactNode {
  const measured = useMeasured(run, async (measure, job) => {
    const curve = await measure('curve', run, job);
    return { ...curve, baselines: await baselinesOf(curve.measure, run, measure, job) };
  });
  return (
    <Result of={measured}>
      {({ measure, points, baselines }) => (
        <LineChart
          title="Learning, iteration by iteration"
          description="The dashed line is the score on the training ratings, and the solid one on ratings that the model never saw."
          x={{ label: 'Iteration', whole: true }}
          y={{ label: measureLabel(measure, run.experiment.evaluation.k), trim: true, format: formatScore }}
          series={[
            {
              name: 'Training',
              colour: 1,
              dashed: true,
              points: points.map(({ iteration, train }) => ({ x: iteration, y: train })),
            },
            {
              name: 'Validation',
              colour: 0,
              points: points.map(({ iteration, validation }) => ({ x: iteration, y: validation })),
            },
          ]}
          references={baselines
            .filter(({ model }) => model !== 'item-mean')
            .map(({ model, value }) => ({ label: MODELS[model].label, value }))}
        />
      )}
    </Result>
  );
}

export function SweepView({ run }: ViewProps): ReactNode {
  const { search, evaluation } = run.experiment;
  const lengthOf = (name: ParamName): number => search?.space[name]?.length ?? 0;
  const swept = inGridOrder(PARAM_NAMES)
    .filter(lengthOf)
    .sort((a, b) => lengthOf(b) - lengthOf(a));
  return (
    <Result of={useMeasured(run, (measure, job) => measure('sweep', run, job))}>
      {({ measure, trials, best }) => (
        <>
          <TrialCurves trials={trials} measure={measure} k={evaluation.k} against={swept[0] ?? 'rank'} />
          <Stats
            items={[
              ...swept.map((name) => ({
                label: `Best ${parameterOf(name).label.toLowerCase()}`,
                value: valueLabel(best.params[name]),
              })),
              {
                label: `Its validation ${measureLabel(measure, evaluation.k)}`,
                value: formatScore(best.validation[measure]),
              },
            ]}
          />
        </>
      )}
    </Result>
  );
}

export function PeekView({ run }: ViewProps): ReactNode {
  return (
    <Result of={useMeasured(run, (measure, job) => measure('peek', run, job))}>
      {({ points }) => (
        <LineChart
          title="What peeking promises, and what it delivers"
          description="The model that wins on a small set of ratings, scored on that same set and then on fresh ones. Each point averages many such sets."
          x={{ label: 'Ratings in the set peeked at', log: true, ticks: points.map(({ size }) => size) }}
          y={{ label: 'RMSE', format: formatScore }}
          series={[
            { name: 'On fresh ratings', points: points.map(({ size, real }) => ({ x: size, y: real })) },
            {
              name: 'On the set that chose it',
              dashed: true,
              points: points.map(({ size, promised }) => ({ x: size, y: promised })),
            },
          ]}
        />
      )}
    </Result>
  );
}
