import { Fragment, type ReactNode } from 'react';
import { Area, Line } from 'recharts';
import { type Axis, type FittedAxis, fitAxis, isNumber } from './axis.ts';
import { ChartFrame, type ChartProps, type ChartTable } from './ChartFrame.tsx';
import { seriesColour } from './colours.ts';
import { Inspector, type Selectable } from './Inspector.tsx';
import { DASHES, type LegendEntry } from './Legend.tsx';
import { Bracket, beyondOf, Dot, marginFor, type Reference, ReferenceLines, Ring, referencePaths } from './marks.tsx';
import { Plot, type Scales } from './Plot.tsx';
import { useTrimmedAxis } from './use-trimmed-axis.tsx';

export interface LinePoint {
  x: number;
  /** Null leaves a gap in the line. */
  y: number | null;
  /** The edges of a band round the line. */
  low?: number;
  high?: number;
  id?: string;
  /** Rings the point, with this label. */
  mark?: string;
}

export interface LineSeries {
  /** Unique in its chart. */
  name: string;
  points: readonly LinePoint[];
  /** A place in the palette, from 0, or a CSS colour; by default the series' own place. */
  colour?: number | string;
  /** Training is dashed, and validation solid. */
  dashed?: boolean;
  /** Thin and pale, to stand behind the rest. */
  faint?: boolean;
  /** A shaded area alone: its points have `low` and `high`, and no `y`. A `mark` spans it as a bracket. */
  band?: boolean;
  /** Leaves it out of the legend. */
  unlisted?: boolean;
}

export interface LineChartProps extends ChartProps, Selectable {
  x: Axis;
  y: Axis;
  series: readonly LineSeries[];
  references?: readonly Reference[];
  /** A second plot, with the same x and a y of its own. A series of the same name is one and the same. */
  beside?: Pick<LineChartProps, 'y' | 'series'>;
}

const MAX_DOTS = 40;
const BAND_OPACITY = 0.14;
const FAINT_OPACITY = 0.6;

type Drawn = LineSeries & { stroke: string };

const drawn = (series: readonly LineSeries[]): Drawn[] =>
  series.map(({ colour, ...line }, at) => ({
    ...line,
    stroke: typeof colour === 'string' ? colour : seriesColour(colour ?? at),
  }));
const pointsOf = (series: readonly LineSeries[]): LinePoint[] => series.flatMap((line) => line.points);

export function LineChart({
  series,
  references = [],
  beside,
  selected,
  onSelect,
  ...props
}: LineChartProps): ReactNode {
  const [lines, besideLines] = [drawn(series), drawn(beside?.series ?? [])];
  const all = [...lines, ...besideLines.filter(({ name }) => !lines.some((line) => line.name === name))];
  const x = fitAxis(
    props.x,
    pointsOf(series).map((point) => point.x),
  );
  const [y, note] = useTrimmedAxis(props.y, pointsOf(series), references);
  const levels = references.map(({ value }) => value);
  const shared = { x, selected, onSelect };
  const second = beside && (
    <Lines
      {...shared}
      title={`${props.title}: ${beside.y.label}`}
      y={fitAxis(
        beside.y,
        pointsOf(besideLines).map((point) => point.y),
        levels,
      )}
      lines={besideLines}
      references={references.map(({ value }) => ({ value, label: '' }))}
    />
  );
  return (
    <ChartFrame
      {...props}
      legend={legendOf(all)}
      note={note}
      beside={second}
      table={() => tableOf(all, references, x, y)}
    >
      <Lines {...shared} title={props.title} y={y} lines={lines} references={references} />
    </ChartFrame>
  );
}

interface LinesProps extends Selectable {
  title: string;
  x: FittedAxis;
  y: FittedAxis;
  lines: Drawn[];
  references: readonly Reference[];
}

function Lines({ title, x, y, lines, references, selected, onSelect }: LinesProps): ReactNode {
  const plotted = lines.flatMap((line) =>
    line.points.flatMap((point) => (isNumber(point.y) ? [{ ...point, y: point.y, line }] : [])),
  );
  const brackets = lines.flatMap(({ band, points }) => (band ? points.filter(({ mark }) => mark) : []));

  const draw = (scales: Scales): ReactNode => {
    const curves = lines.map(({ points }) =>
      points.flatMap((point) => (isNumber(point.y) ? { x: scales.x(point.x), y: scales.y(point.y) } : [])),
    );
    const clear = { area: scales.area, avoid: curves, levels: referencePaths(references, scales) };
    return (
      <>
        <ReferenceLines references={references} scales={scales} />
        {brackets.map(({ x: at, low = 0, high = 0, mark }) => (
          <Bracket key={at} x={scales.x(at)} ends={[scales.y(low), scales.y(high)]} label={mark} {...clear} />
        ))}
        {plotted.map((point, at) => {
          const beyond = beyondOf(y.place(point.y), y.domain);
          const { stroke, dashed, faint, points } = point.line;
          const dotted = points.length === 1 || (!faint && points.length <= MAX_DOTS);
          const ringed = point.mark !== undefined || (point.id !== undefined && point.id === selected && !dashed);
          const place = { x: scales.x(point.x), y: scales.y(point.y) };
          return (
            <Fragment key={at}>
              {(dotted || ringed || (beyond !== 0 && !faint)) && (
                <Dot {...place} colour={stroke} beyond={beyond} radius={dashed ? 2.5 : 3.5} />
              )}
              {ringed && <Ring {...place} label={point.mark} {...clear} />}
            </Fragment>
          );
        })}
        <Inspector
          title={title}
          area={scales.area}
          count={plotted.length}
          positionOf={(at) => [scales.x(plotted[at].x), scales.y(plotted[at].y)]}
          linesOf={(at) => [
            plotted[at].line.name,
            `${x.label}: ${x.format(plotted[at].x)}`,
            `${y.label}: ${cellOf(plotted[at], y)}`,
          ]}
          onChoose={onSelect && ((at) => plotted[at].id !== undefined && onSelect(plotted[at].id))}
        />
      </>
    );
  };

  return (
    <Plot x={x} y={y} right={marginFor(references)} draw={draw}>
      {lines.map((line) => (
        <Curve key={line.name} line={line} x={x} y={y} />
      ))}
    </Plot>
  );
}

function Curve({ line, x, y }: { line: Drawn; x: FittedAxis; y: FittedAxis }): ReactNode {
  // A line towards 1e30 would overflow the browser's drawing, so it aims at a nearer point outside the plot.
  const ceiling = y.log ? Number.POSITIVE_INFINITY : y.domain[1] + 100 * (y.domain[1] - y.domain[0]);
  const place = (value?: number | null): number | null => (isNumber(value) ? Math.min(ceiling, y.place(value)) : null);
  const data = line.points.map((point) => ({
    x: x.place(point.x),
    y: place(point.y),
    band: isNumber(point.low) && isNumber(point.high) ? [place(point.low), place(point.high)] : null,
  }));
  const still = { data, dot: false, activeDot: false, isAnimationActive: false };
  return (
    <>
      {data.some(({ band }) => band) && (
        <Area {...still} dataKey="band" stroke="none" fill={line.stroke} fillOpacity={BAND_OPACITY} />
      )}
      <Line
        {...still}
        dataKey="y"
        stroke={line.stroke}
        strokeWidth={line.faint ? 1.75 : 2.75}
        strokeOpacity={line.faint ? FAINT_OPACITY : 1}
        strokeDasharray={line.dashed ? DASHES : undefined}
        strokeLinejoin="round"
      />
    </>
  );
}

function legendOf(lines: Drawn[]): LegendEntry[] {
  if (lines.length < 2) return [];
  return lines
    .filter((line) => !line.unlisted)
    .map((line) => {
      const { name, stroke: colour, dashed, faint } = line;
      if (line.band) return { name, colour, mark: 'box', opacity: 2 * BAND_OPACITY };
      return { name, colour, mark: dashed ? 'dashed' : 'line', opacity: faint ? FAINT_OPACITY : 1 };
    });
}

function cellOf(point: LinePoint | undefined, { format }: FittedAxis): string {
  if (!isNumber(point?.y)) return '–';
  const { y, low, high } = point;
  return isNumber(low) && isNumber(high) ? `${format(y)} (${format(low)} to ${format(high)})` : format(y);
}

function tableOf(
  series: readonly LineSeries[],
  references: readonly Reference[],
  x: FittedAxis,
  y: FittedAxis,
): ChartTable {
  const lines = series.filter((line) => !line.band);
  const byPlace = lines.map(({ points }) => new Map(points.map((point) => [point.x, point])));
  const places = [...new Set(byPlace.flatMap((points) => [...points.keys()]))].sort((a, b) => a - b);
  return {
    columns: [x.label, ...lines.map(({ name }) => name), ...references.map(({ label }) => label)],
    rows: places.map((place) => [
      x.format(place),
      ...byPlace.map((points) => cellOf(points.get(place), y)),
      ...references.map(({ value }) => y.format(value)),
    ]),
  };
}
