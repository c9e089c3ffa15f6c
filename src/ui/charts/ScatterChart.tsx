import type { ReactNode } from 'react';
import { tokenValue } from '../theme.ts';
import { type Axis, fitAxis, isNumber } from './axis.ts';
import { CanvasLayer } from './CanvasLayer.tsx';
import { ChartFrame, type ChartProps } from './ChartFrame.tsx';
import { seriesColour, seriesToken } from './colours.ts';
import { Inspector, type Selectable } from './Inspector.tsx';
import type { LegendEntry } from './Legend.tsx';
import {
  beyondOf,
  Dot,
  marginFor,
  PointLabels,
  type Reference,
  ReferenceLines,
  Ring,
  referencePaths,
} from './marks.tsx';
import { Plot, type Scales } from './Plot.tsx';
import { useTrimmedAxis } from './use-trimmed-axis.tsx';

export interface ScatterPoint {
  x: number;
  y: number;
  id?: string;
  /** Names the point in the tooltip and the table. */
  label?: string;
  /** Rings the point, with this label. */
  mark?: string;
  /** Moves the dot sideways, in the units of x, so that equal values do not hide each other. */
  jitter?: number;
}

export interface ScatterSeries {
  name: string;
  points: readonly ScatterPoint[];
  /** A place in the palette, from 0; by default the series' own. */
  colour?: number;
  /** Joins its points, in their order. */
  joined?: boolean;
  /** Leaves a joined series without dots, and with nothing to point at. */
  bare?: boolean;
}

interface ScatterChartProps extends ChartProps, Selectable {
  x: Axis;
  y: Axis;
  series: readonly ScatterSeries[];
  references?: readonly Reference[];
  /** Draws the line y = x, under this name. */
  diagonal?: string;
  /** Writes each point's label beside it. */
  labelled?: boolean;
}

/** A series with more points than this is painted on a canvas. */
const MAX_IN_SVG = 400;

export function ScatterChart({
  series,
  references = [],
  diagonal,
  labelled,
  selected,
  onSelect,
  ...props
}: ScatterChartProps): ReactNode {
  const groups = series.map((group, at) => ({
    ...group,
    colour: group.colour ?? at,
    points: group.points.filter((point) => isNumber(point.x) && isNumber(point.y)),
  }));
  const points = groups.flatMap((group) =>
    (group.bare ? [] : group.points).map((point) => ({ ...point, name: point.label ?? group.name })),
  );
  const across = ({ x, jitter = 0 }: ScatterPoint): number => x + jitter;
  const x = fitAxis(props.x, points.map(across));
  const [y, note] = useTrimmedAxis(props.y, points, references);
  const crowds = groups.filter((group) => !group.bare && group.points.length > MAX_IN_SVG);
  const legend = groups.map(
    ({ name, colour, joined }): LegendEntry => ({ name, colour: seriesColour(colour), mark: joined ? 'line' : 'dot' }),
  );
  if (diagonal) legend.push({ name: diagonal, colour: 'var(--text-muted)', mark: 'dashed' });

  const draw = (scales: Scales): ReactNode => {
    const at = (point: ScatterPoint): { x: number; y: number } => ({
      x: scales.x(across(point)),
      y: scales.y(point.y),
    });
    const paint = (context: CanvasRenderingContext2D): void => {
      for (const { colour, points } of crowds) {
        context.fillStyle = tokenValue(seriesToken(colour));
        context.globalAlpha = Math.max(0.12, Math.min(0.6, 12 / Math.sqrt(points.length)));
        for (const point of points.map(at)) context.fillRect(point.x - 1.5, point.y - 1.5, 3, 3);
      }
    };
    const ends = [Math.max(x.domain[0], y.domain[0]), Math.min(x.domain[1], y.domain[1])];
    const path = (through: readonly ScatterPoint[]): string =>
      through
        .map(at)
        .map(({ x, y }) => `${x},${y}`)
        .join(' ');
    const avoid = groups.flatMap(({ joined, points }) =>
      joined ? [points.map(at)] : points.map((point) => [at(point)]),
    );
    const clear = { area: scales.area, avoid, levels: referencePaths(references, scales) };
    return (
      <>
        {crowds.length > 0 && <CanvasLayer area={scales.area} paint={paint} />}
        {diagonal && ends[0] < ends[1] && (
          <polyline className="chart-diagonal" points={path(ends.map((end) => ({ x: end, y: end })))} />
        )}
        <ReferenceLines references={references} scales={scales} />
        {groups.map((group) =>
          crowds.includes(group) ? null : (
            <g key={group.name}>
              {group.joined && (
                <polyline
                  points={path(group.points)}
                  fill="none"
                  stroke={seriesColour(group.colour)}
                  strokeWidth={2.75}
                />
              )}
              {!group.bare &&
                group.points.map((point, index) => (
                  <Dot
                    key={point.id ?? index}
                    {...at(point)}
                    radius={4}
                    colour={seriesColour(group.colour)}
                    beyond={beyondOf(y.place(point.y), y.domain)}
                  />
                ))}
            </g>
          ),
        )}
        {points
          .filter(({ id, mark }) => mark !== undefined || (id !== undefined && id === selected))
          .map((point) => (
            <Ring key={point.id ?? point.mark} {...at(point)} label={point.mark} {...clear} />
          ))}
        {labelled && (
          <PointLabels points={points.map((point) => ({ ...at(point), text: point.name }))} area={scales.area} />
        )}
        <Inspector
          title={props.title}
          area={scales.area}
          count={points.length}
          positionOf={(index) => [at(points[index]).x, at(points[index]).y]}
          linesOf={(index) => [
            points[index].name,
            `${x.label}: ${x.format(points[index].x)}`,
            `${y.label}: ${y.format(points[index].y)}`,
          ]}
          onChoose={onSelect && ((index) => points[index].id !== undefined && onSelect(points[index].id))}
        />
      </>
    );
  };

  return (
    <ChartFrame
      {...props}
      legend={legend.length > 1 ? legend : []}
      note={note}
      table={() => ({
        columns: ['Point', x.label, y.label],
        rows: points.map((point) => [point.name, x.format(point.x), y.format(point.y)]),
      })}
    >
      <Plot x={x} y={y} right={marginFor(references)} grid="both" draw={draw} />
    </ChartFrame>
  );
}
