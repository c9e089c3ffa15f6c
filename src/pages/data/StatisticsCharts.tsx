import { type ReactNode, useEffect } from 'react';
import { rowNoun } from '../../core/data/row-noun.ts';
import type { Activity, Bin, DatasetStatistics, LongTail, TimeUnit } from '../../core/data/statistics.ts';
import type { DatasetSummary } from '../../core/data/summary.ts';
import { capitalise, countOf, formatCount, formatNumber, formatPercent } from '../../core/format.ts';
import { describe, useDescribing, useStatistics } from '../../state/data/statistics.ts';
import { Button } from '../../ui/Button.tsx';
import { BarChart } from '../../ui/charts/BarChart.tsx';
import { LineChart } from '../../ui/charts/LineChart.tsx';
import { DataTable } from '../../ui/DataTable.tsx';
import { Card } from '../../ui/Layout.tsx';
import { TaskStatus } from '../shared/TaskStatus.tsx';
import type { StatisticsProps } from './DataStatistics.tsx';
import { MatrixChart } from './MatrixChart.tsx';
import './statistics.css';

const HEIGHT = 240;

export default function StatisticsCharts({ data, summary }: StatisticsProps): ReactNode {
  const task = useDescribing();
  const known = useStatistics();
  useEffect(() => void describe(data), [data]);
  if (known?.id !== data.id) {
    return (
      <Card>
        <TaskStatus task={task} />
        {!task.progress && <Button onClick={() => describe(data)}>Draw the charts</Button>}
      </Card>
    );
  }
  const { values, users, items, activity, picture, mostRated } = known.statistics;
  const row = rowNoun(summary);
  return (
    <div className="grid data-statistics">
      <Card>
        <Values bins={values} summary={summary} row={row} />
      </Card>
      <Card>
        <MatrixChart picture={picture} summary={summary} height={HEIGHT} />
      </Card>
      <Card>
        <Tail tail={users} whose="user" row={row} />
      </Card>
      <Card>
        <Tail tail={items} whose={summary.itemKind} row={row} />
      </Card>
      {activity && (
        <Card>
          <OverTime activity={activity} row={row} />
        </Card>
      )}
      <MostRated items={mostRated} summary={summary} row={row} />
    </div>
  );
}

/** `row` is what one row is called: "rating" or "interaction". */
type Worded<Props> = Props & { row: string };

const countAxis = (row: string): { label: string; whole: true; format(count: number): string } => ({
  label: `${capitalise(row)}s`,
  whole: true,
  format: formatCount,
});

const busiest = <T extends { count: number }>(bins: T[]): T =>
  bins.reduce((most, bin) => (bin.count > most.count ? bin : most));

/** On a short scale of whole numbers, a value that nobody gave still has its place. */
function withGaps(bins: Bin[]): Bin[] {
  const span = (bins.at(-1)?.from ?? 0) - bins[0].from;
  if (span > 20 || !bins.every(({ from, to }) => from === to && Number.isInteger(from))) return bins;
  return Array.from({ length: span + 1 }, (_, at) => bins[0].from + at).map(
    (value) => bins.find(({ from }) => from === value) ?? { from: value, to: value, count: 0 },
  );
}

function Values({ bins, summary, row }: Worded<{ bins: Bin[]; summary: DatasetSummary }>): ReactNode {
  const rangeOf = ({ from, to }: Bin): string =>
    from === to ? formatNumber(from) : `from ${formatNumber(from)} up to ${formatNumber(to)}`;
  const commonest = busiest(bins);
  return (
    <BarChart
      title="Values"
      description={
        bins.length === 1
          ? `Every value is ${rangeOf(commonest)}: the data says what happened, not how well it was liked.`
          : `The mean is ${formatNumber(summary.mean, 3)}, and ${formatPercent(commonest.count / summary.ratings, 0)} of the values are ${rangeOf(commonest)}.`
      }
      height={HEIGHT}
      category={commonest.from === commonest.to ? 'Value' : 'Value, from'}
      value={countAxis(row)}
      bars={withGaps(bins).map((bin) => ({
        label: formatNumber(bin.from),
        value: bin.count,
        detail: formatPercent(bin.count / summary.ratings),
      }))}
    />
  );
}

function Tail({ tail, whose, row }: Worded<{ tail: LongTail; whose: string }>): ReactNode {
  const { points, median, singles, topTenthShare } = tail;
  const lone = singles > 0 ? `, and ${countOf(singles, `${whose} has`, `${whose}s have`)} only one` : '';
  const busy =
    points.length < 10
      ? ''
      : `The busiest tenth of the ${whose}s hold ${formatPercent(topTenthShare, 0)} of the ${row}s. `;
  return (
    <LineChart
      title={`${capitalise(row)}s per ${whose}`}
      description={`${busy}The median ${whose} has ${formatNumber(median)}${lone}.`}
      height={HEIGHT}
      x={{ label: `${capitalise(whose)}s, busiest first`, whole: true, format: formatCount }}
      y={{ ...countAxis(row), label: `${capitalise(row)}s (log scale)`, log: true }}
      series={[{ name: `${capitalise(row)}s`, points: points.map(({ place, count }) => ({ x: place, y: count })) }]}
    />
  );
}

const DATE_PARTS: Record<TimeUnit, Intl.DateTimeFormatOptions> = {
  hour: { day: 'numeric', month: 'short', hour: '2-digit', minute: '2-digit' },
  day: { day: 'numeric', month: 'short', year: 'numeric' },
  month: { month: 'short', year: 'numeric' },
  year: { year: 'numeric' },
};

function OverTime({ activity: { unit, periods }, row }: Worded<{ activity: Activity }>): ReactNode {
  const dates = new Intl.DateTimeFormat('en-GB', { ...DATE_PARTS[unit], timeZone: 'UTC' });
  const bars = periods.map(({ start, count }) => ({ label: dates.format(start * 1000), value: count, count }));
  const peak = busiest(bars);
  return (
    <BarChart
      title="Activity over time"
      description={`From ${bars[0].label} to ${bars.at(-1)?.label}. The busiest ${unit} was ${peak.label}, with ${countOf(peak.count, row)}.`}
      height={HEIGHT + 100}
      category={`${capitalise(unit)} (UTC)`}
      value={countAxis(row)}
      bars={bars}
    />
  );
}

function MostRated({
  items,
  summary,
  row,
}: Worded<{ items: DatasetStatistics['mostRated']; summary: DatasetSummary }>): ReactNode {
  const title = `Most ${row === 'rating' ? 'rated' : 'popular'} ${summary.itemKind}s`;
  return (
    <Card title={title} description="Listing these to everyone is the baseline that a recommender has to beat.">
      <DataTable
        caption={title}
        rows={items}
        columns={[
          {
            header: capitalise(summary.itemKind),
            cell: ({ title: name, year }) => (year ? `${name} (${year})` : name),
          },
          { header: 'Users', numeric: true, cell: ({ count }) => formatCount(count) },
          {
            header: 'Mean',
            numeric: true,
            cell: ({ mean }) => (mean < 100 ? mean.toFixed(2) : formatCount(Math.round(mean))),
          },
        ]}
      />
    </Card>
  );
}
