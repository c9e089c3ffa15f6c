import type { ReactNode } from 'react';
import {
  CartesianGrid,
  ComposedChart,
  type PlotArea,
  usePlotArea,
  useXAxisScale,
  useYAxisScale,
  XAxis,
  YAxis,
  ZIndexLayer,
} from 'recharts';
import type { FittedAxis } from './axis.ts';

/** Turns values into pixels. */
export interface Scales {
  x(value: number): number;
  y(value: number): number;
  area: PlotArea;
}

interface PlotProps {
  x: FittedAxis;
  y: FittedAxis;
  grid?: 'x' | 'y' | 'both' | 'none';
  /** Puts the start of the y axis at the top, as in a list. */
  downwards?: boolean;
  /** Pixels kept free on the right, for labels. */
  right?: number;
  /** Recharts' own lines and areas. */
  children?: ReactNode;
  /** Marks that are drawn over them. */
  draw?(scales: Scales): ReactNode;
}

export const LETTER_WIDTH = 7.2;
const MAX_LETTERS = 20;
const ABOVE_LINES = 700;
const FILL_PARENT = { width: '100%', height: '100%' };
const AXIS_LINE = { stroke: 'var(--border-strong)' };

const shorten = (text: string): string => (text.length > MAX_LETTERS ? `${text.slice(0, MAX_LETTERS - 1)}…` : text);

/** Two axes and a grid, which every chart stands on. */
export function Plot({ x, y, grid = 'y', downwards, right = 12, children, draw }: PlotProps): ReactNode {
  const letters = Math.max(3, ...y.ticks.map((tick) => shorten(y.format(tick)).length));
  const xText = x.formatTick ?? x.format;
  // Recharts' own text ignores the page's colours, and measures itself at every render, so all the text is plain SVG.
  return (
    <ComposedChart
      responsive
      style={FILL_PARENT}
      margin={{ top: 10, right, bottom: 0, left: 0 }}
      accessibilityLayer={false}
    >
      {grid !== 'none' && (
        <CartesianGrid stroke="var(--chart-grid)" horizontal={grid !== 'x'} vertical={grid !== 'y'} syncWithTicks />
      )}
      <XAxis
        {...axisProps(x)}
        dataKey="x"
        height={x.label ? 46 : 26}
        axisLine={AXIS_LINE}
        minTickGap={8}
        interval="equidistantPreserveStart"
        tickFormatter={(tick) => xText(tick)}
        tick={(tick) => (
          <text x={tick.x} y={tick.y} dy="0.71em" textAnchor="middle">
            {xText(tick.payload.value)}
          </text>
        )}
      />
      <YAxis
        {...axisProps(y)}
        width={Math.ceil(letters * LETTER_WIDTH) + (y.label ? 34 : 12)}
        axisLine={false}
        reversed={downwards}
        interval={y.ticks.length > 16 ? 'equidistantPreserveStart' : 0}
        tick={(tick) => (
          <text x={tick.x} y={tick.y} dy="0.35em" textAnchor="end">
            {shorten(y.format(tick.payload.value))}
          </text>
        )}
      />
      {children}
      <Marks x={x} y={y} draw={draw} />
    </ComposedChart>
  );
}

const axisProps = ({ log, domain, ticks }: FittedAxis) =>
  ({ type: 'number', scale: log ? 'log' : 'linear', domain, ticks, allowDataOverflow: true, tickLine: false }) as const;

function Marks({ x, y, draw }: Pick<PlotProps, 'x' | 'y' | 'draw'>): ReactNode {
  const [xScale, yScale, area] = [useXAxisScale(), useYAxisScale(), usePlotArea()];
  if (!xScale || !yScale || !area || area.width <= 0) return null;
  const within = ({ domain, place }: FittedAxis, value: number): number =>
    Math.min(domain[1], Math.max(domain[0], place(value)));
  return (
    <ZIndexLayer zIndex={ABOVE_LINES}>
      <text className="chart-axis-label" x={area.x + area.width / 2} y={area.y + area.height + 41} textAnchor="middle">
        {x.label}
      </text>
      <text
        className="chart-axis-label"
        transform={`translate(13 ${area.y + area.height / 2}) rotate(-90)`}
        textAnchor="middle"
      >
        {y.label}
      </text>
      {draw?.({ x: (value) => xScale(within(x, value)) ?? 0, y: (value) => yScale(within(y, value)) ?? 0, area })}
    </ZIndexLayer>
  );
}
