import type { ReactNode } from 'react';
import { formatPercent, formatScore } from '../../../core/format.ts';
import { measureLabel } from '../../../core/metrics/measure.ts';
import { MODELS } from '../../../core/models/settings.ts';
import type { Drawn } from '../../../lessons/engine/measurements.ts';
import { TEST_ROUNDS } from '../../../lessons/format/loop.ts';
import { type Bar, BarChart } from '../../../ui/charts/BarChart.tsx';
import { LineChart, type LineSeries } from '../../../ui/charts/LineChart.tsx';
import { Stats } from '../../../ui/Layout.tsx';
import { Result } from '../Waiting.tsx';
import { BASELINE_COLOUR, useMeasured, type ViewProps } from './view.ts';

const SALES = 'Sales a week, per 100 customers';
const formatSales = (sales?: number | null): string => formatScore(sales, 1);

/** The shop week by week. Once it explores, the same shop without exploration is drawn beside it. */
export function LoopView({ run }: ViewProps): ReactNode {
  const measured = useMeasured(run, async (measure, job) => {
    const { loop } = run.experiment;
    const unexplored = loop?.explore && { ...run, experiment: { ...run.experiment, loop: { ...loop, explore: 0 } } };
    return {
      own: await measure('loop', run, job),
      without: unexplored ? await measure('loop', unexplored, job) : null,
    };
  });
  return (
    <Result of={measured}>
      {({ own, without }) => {
        const stat = (label: string, figure: string, format: (value: number) => string, note: string) => ({
          label,
          value: format(own.figures.get(figure) ?? 0),
          note: without ? `${format(without.figures.get(figure) ?? 0)} without exploring` : note,
        });
        const seriesOf = (name: 'coverage' | 'gini'): LineSeries[] => {
          const line = ({ points }: Drawn['loop']) => points.map((point) => ({ x: point.round, y: point[name] }));
          const before = without && { name: 'Without exploring', colour: BASELINE_COLOUR, points: line(without) };
          return [{ name: 'This shop', points: line(own) }, ...(before ? [{ ...before, dashed: true }] : [])];
        };
        return (
          <>
            <Stats
              items={[
                stat('Coverage', 'loop.coverage', formatPercent, 'In the last week'),
                stat('Gini of sales', 'loop.gini', formatScore, 'After the last week'),
                stat('Weekly sales', 'loop.sales', formatSales, 'Per 100 customers, on average'),
              ]}
            />
            <LineChart
              title="The shop, week by week"
              description="Coverage is the share of the products that the model picks for anyone. Gini is how unevenly all sales so far are spread: higher means that fewer products take more."
              height={240}
              x={{ label: 'Week', whole: true }}
              y={{ label: 'Coverage', min: 0, format: (value) => formatPercent(value, 0) }}
              series={seriesOf('coverage')}
              beside={{
                y: { label: 'Gini of sales', format: (value) => formatScore(value, 2) },
                series: seriesOf('gini'),
              }}
            />
          </>
        );
      }}
    </Result>
  );
}

export function AbTestView({ run }: ViewProps): ReactNode {
  const measured = useMeasured(run, async (measure, job) => ({ ...(await measure('abTest', run, job)), ...run }));
  return (
    <Result of={measured}>
      {({ offline, online, figures, experiment: { model, loop, evaluation } }) => {
        const labels = {
          current: `A: ${MODELS[model.model].label}`,
          challenger: `B: ${MODELS[(loop?.challenger ?? model).model].label}`,
        };
        const barsOf = (arms: typeof offline): Bar[] =>
          (['current', 'challenger'] as const).map((arm, colour) => {
            const { value, interval: [low, high] = [] } = arms[arm];
            return { label: labels[arm], value, low, high, colour };
          });
        const [low, high] = [figures.get('online.low') ?? 0, figures.get('online.high') ?? 0];
        const verdict =
          low > 0 || high < 0
            ? `${low > 0 ? 'B' : 'A'} sells more, by more than luck explains.`
            : 'The difference could be luck.';
        return (
          <>
            <BarChart
              horizontal
              title="Offline: who predicts the log?"
              description={`Both models are scored on what was bought in the last week. ${formatPercent(figures.get('offline.fromLists') ?? 0, 0)} of that came from the lists that were shown. Whiskers are 95% intervals.`}
              category="Model"
              value={{ label: measureLabel('ndcg', evaluation.k), format: formatScore }}
              bars={barsOf(offline)}
            />
            <BarChart
              horizontal
              title="A/B test: who sells more?"
              description={`For ${TEST_ROUNDS} more weeks, each model serves a random half of the customers. ${verdict}`}
              category="Model"
              value={{ label: SALES, format: formatSales }}
              bars={barsOf(online)}
            />
          </>
        );
      }}
    </Result>
  );
}
