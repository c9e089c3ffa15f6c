import type { ReactNode } from 'react';
import { type Axis, categoryAxis, fitAxis, isNumber } from './axis.ts';
import { ChartFrame, type ChartProps } from './ChartFrame.tsx';
import { seriesColour } from './colours.ts';
import { Inspector } from './Inspector.tsx';
import type { LegendEntry } from './Legend.tsx';
import { marginFor, type Reference, ReferenceLines } from './marks.tsx';
import { LETTER_WIDTH, Plot, type Scales } from './Plot.tsx';

export interface Bar {
  label: string;
  value: number | null;
  /** An interval, drawn as a whisker. */
  low?: number;
  high?: number;
  /** A place in the palette, from 0. */
  colour?: number;
  /** More about it, for the tooltip and the table. */
  detail?: string;
}

interface BarChartProps extends ChartProps {
  bars: readonly Bar[];
  /** What the labels are: "Model". */
  category: string;
  value: Axis;
  /** One bar to a line, with its value beside it. Suits long labels. */
  horizontal?: boolean;
  /** Dots in the place of bars. A bar must start at 0, which hides small differences; a dot need not. */
  dots?: boolean;
  references?: readonly Reference[];
  legend?: readonly LegendEntry[];
}

const ROW_HEIGHT = 30;
const THICKEST = 64;

export function BarChart({ bars, category, horizontal, dots, references = [], ...props }: BarChartProps): ReactNode {
  const values = bars.flatMap(({ value, low, high }) => [value, low, high]).filter(isNumber);
  const fromZero = !dots && !props.value.log;
  const axis = fitAxis(
    { ...(fromZero && values.every((value) => value >= 0) && { min: 0 }), ...props.value },
    fromZero ? [0, ...values] : values,
    references.map(({ value }) => value),
  );
  const labels = categoryAxis(
    horizontal ? '' : category,
    bars.map(({ label }) => label),
  );
  const valueText = ({ value }: Bar): string => (isNumber(value) ? axis.format(value) : '–');
  const intervalText = ({ low, high }: Bar): string =>
    isNumber(low) && isNumber(high) ? `${axis.format(low)} to ${axis.format(high)}` : '';
  const columns: [string, (bar: Bar) => string][] = [
    [category, (bar) => bar.label],
    [axis.label, valueText],
    ['Interval', intervalText],
    ['Detail', (bar) => bar.detail ?? ''],
  ];
  const filled = columns.filter(([, text], at) => at < 2 || bars.some(text));

  const draw = (scales: Scales): ReactNode => {
    const { area } = scales;
    const [along, across] = horizontal ? [scales.x, scales.y] : [scales.y, scales.x];
    const point = (value: number, at: number, aside = 0): [number, number] =>
      horizontal ? [along(value), across(at) + aside] : [across(at) + aside, along(value)];
    const half = Math.min(THICKEST, (0.78 * (horizontal ? area.height : area.width)) / bars.length) / 2;
    return (
      <>
        {bars.map((bar, at) => {
          const { value, low, high } = bar;
          if (!isNumber(value)) return null;
          const fill = seriesColour(bar.colour ?? 0);
          const [x, y] = point(value, at);
          return (
            <g key={at}>
              {!dots && (
                <polygon
                  fill={fill}
                  points={[
                    point(0, at, -half),
                    point(value, at, -half),
                    point(value, at, half),
                    point(0, at, half),
                  ].join(' ')}
                />
              )}
              {isNumber(low) && isNumber(high) && (
                <path
                  className="chart-whisker"
                  d={`M${point(low, at, -4)}L${point(low, at, 4)}M${point(low, at)}L${point(high, at)}M${point(high, at, -4)}L${point(high, at, 4)}`}
                />
              )}
              {dots && <circle cx={x} cy={y} r={6} fill={fill} />}
              {horizontal && (
                <text className="chart-label" x={area.x + area.width + 8} y={y} dy="0.35em">
                  {valueText(bar)}
                </text>
              )}
            </g>
          );
        })}
        {horizontal ? (
          <UprightReferences references={references} scales={scales} />
        ) : (
          <ReferenceLines references={references} scales={scales} />
        )}
        <Inspector
          title={props.title}
          area={area}
          count={bars.length}
          along={horizontal ? 'y' : 'x'}
          positionOf={(at) => point(bars[at].value ?? 0, at)}
          linesOf={(at) =>
            [
              bars[at].label,
              `${axis.label}: ${valueText(bars[at])}`,
              intervalText(bars[at]),
              bars[at].detail ?? '',
            ].filter(Boolean)
          }
        />
      </>
    );
  };

  const right = Math.max(0, ...bars.map((bar) => valueText(bar).length)) * LETTER_WIDTH + 12;
  return (
    <ChartFrame
      height={horizontal ? bars.length * ROW_HEIGHT + 60 : undefined}
      {...props}
      table={() => ({
        columns: filled.map(([name]) => name),
        rows: bars.map((bar) => filled.map(([, text]) => text(bar))),
      })}
    >
      {horizontal ? (
        <Plot x={axis} y={labels} grid="x" downwards right={right} draw={draw} />
      ) : (
        <Plot x={labels} y={axis} right={marginFor(references)} draw={draw} />
      )}
    </ChartFrame>
  );
}

function UprightReferences({
  references,
  scales: { x, area },
}: {
  references: readonly Reference[];
  scales: Scales;
}): ReactNode {
  return references.map(({ label, value }, at) => (
    <g key={label} className="chart-reference">
      <line x1={x(value)} x2={x(value)} y1={area.y} y2={area.y + area.height} />
      <text className="chart-label" x={x(value) + 4} y={area.y + 2 + 14 * at}>
        {label}
      </text>
    </g>
  ));
}
