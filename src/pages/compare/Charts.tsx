import { memo, type ReactNode } from 'react';
import { formatNumber, formatPercent, formatScore } from '../../core/format.ts';
import type { Interval } from '../../core/metrics/estimate.ts';
import { BarChart } from '../../ui/charts/BarChart.tsx';
import { ChartCard } from '../../ui/charts/ChartCard.tsx';
import { GREY, seriesColour } from '../../ui/charts/colours.ts';
import { ScatterChart } from '../../ui/charts/ScatterChart.tsx';
import { labelOf } from '../../wording/compare/columns.ts';
import type { Compared, Row } from '../../wording/compare/rows.ts';
import * as say from '../../wording/compare/sentences.ts';

const KINDS = [
  { name: 'Winner', colour: 2, has: (row: Row) => row.isWinner },
  { name: 'Model', colour: 0, has: (row: Row) => !row.isWinner && row.kind === 'model' },
  { name: 'Baseline', colour: GREY, has: (row: Row) => !row.isWinner && row.kind === 'baseline' },
  { name: 'File', colour: 1, has: (row: Row) => row.kind === 'file' },
];

/** The best models crowd the top of the plot, and their labels need room. */
const withHeadroom = (scores: number[]): number => 1.15 * Math.max(...scores) - 0.15 * Math.min(...scores);

/** Light and heavy users share an axis, so that their charts can be read against each other. */
function activityRange(rows: Row[]): { min: number; max: number } {
  const ends = rows
    .flatMap(({ byActivity }) => [byActivity.light, byActivity.heavy])
    .flatMap(({ score, interval }) => interval ?? score ?? []);
  const [min, max] = [Math.min(...ends), Math.max(...ends)];
  const margin = 0.05 * (max - min || 1);
  return { min: min - margin, max: max + margin };
}

export const Charts = memo(function Charts({ result, rows }: { result: Compared; rows: Row[] }): ReactNode {
  const { measure } = result;
  const label = labelOf(result);
  const kinds = KINDS.filter(({ has }) => rows.some(has));
  const axis = { label, format: (score: number) => formatScore(score, 3), formatTick: formatNumber };
  const intervals = (
    title: string,
    description: string,
    figureOf: (row: Row) => { score: number | null; interval?: Interval | null },
    range?: { min: number; max: number },
  ): ReactNode => (
    <ChartCard>
      <BarChart
        title={title}
        description={description}
        category="Model"
        value={{ ...axis, ...range }}
        horizontal
        dots
        legend={kinds.map(({ name, colour }) => ({ name, colour: seriesColour(colour), mark: 'dot' }))}
        bars={rows.map((row) => {
          const { score: value, interval } = figureOf(row);
          const [low, high] = interval ?? [];
          return { label: row.name, value, low, high, colour: kinds.find(({ has }) => has(row))?.colour };
        })}
      />
    </ChartCard>
  );
  return (
    <div className="grid compare-charts">
      {intervals(`Test ${label} of each model`, say.describeScores(result), ({ test }) => ({
        score: test[measure],
        interval: test.intervals[measure],
      }))}
      {say.hasCoverage(result) && (
        <ChartCard>
          <ScatterChart
            title="Accuracy against coverage"
            description={say.describeCoverage(result)}
            labelled
            height={340}
            x={{
              label: 'Coverage',
              min: 0,
              format: formatPercent,
              formatTick: (share) => `${Math.round(100 * share)}%`,
            }}
            y={{ ...axis, max: withHeadroom(rows.flatMap(({ test }) => test[measure] ?? [])) }}
            series={kinds.map(({ name, colour, has }) => ({
              name,
              colour,
              points: rows.filter(has).map(({ id, name, test }) => ({
                id,
                label: name,
                x: test.coverage ?? Number.NaN,
                y: test[measure] ?? Number.NaN,
              })),
            }))}
          />
        </ChartCard>
      )}
      {say.hasActivity(result) && (
        <>
          {intervals(
            'Light users',
            say.describeActivity(result),
            ({ byActivity }) => byActivity.light,
            activityRange(rows),
          )}
          {intervals(
            'Heavy users',
            'The same scores for the more active half.',
            ({ byActivity }) => byActivity.heavy,
            activityRange(rows),
          )}
        </>
      )}
    </div>
  );
});
