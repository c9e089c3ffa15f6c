import type { ReactNode } from 'react';
import { formatScore } from '../../core/format.ts';
import { categoryAxis, isNumber } from './axis.ts';
import { ChartFrame, type ChartProps } from './ChartFrame.tsx';
import { rampColour } from './colours.ts';
import { Inspector, type Selectable } from './Inspector.tsx';
import type { LegendEntry } from './Legend.tsx';
import { LETTER_WIDTH, Plot, type Scales } from './Plot.tsx';

export interface HeatCell {
  /** Places in `x.labels` and `y.labels`. */
  column: number;
  row: number;
  /** Null is drawn as a cross, as for a trial that failed. */
  value: number | null;
  id?: string;
  /** Stars the cell, and says why in its tooltip. */
  mark?: string;
}

interface HeatmapProps extends ChartProps, Selectable {
  x: { label: string; labels: readonly string[] };
  /** From the top down. */
  y: { label: string; labels: readonly string[] };
  value: { label: string; format?(value: number): string };
  /** Which end is drawn darkest. */
  better: 'lower' | 'higher';
  cells: readonly HeatCell[];
}

const LEGEND_STEPS = [0, 0.25, 0.5, 0.75, 1];

/** Colour follows a value's rank among the rest, so one diverged cell cannot wash out the others. */
export function Heatmap({ cells, value, better, selected, onSelect, ...props }: HeatmapProps): ReactNode {
  const { label, format = (score: number) => formatScore(score, 3) } = value;
  const x = categoryAxis(props.x.label, props.x.labels);
  const y = categoryAxis(props.y.label, props.y.labels);
  const bestFirst = [...new Set(cells.map((cell) => cell.value).filter(isNumber))].sort((a, b) =>
    better === 'lower' ? a - b : b - a,
  );
  const last = bestFirst.length - 1;
  const colours = new Map(bestFirst.map((score, at) => [score, rampColour(1 - at / Math.max(1, last))]));
  const steps = last < 0 ? [] : LEGEND_STEPS.map((step) => bestFirst[Math.round(step * last)]);
  const legend = [...new Map(steps.map((score) => [format(score), colours.get(score)?.fill ?? '']))].map(
    ([name, colour], at): LegendEntry => ({ name: at === 0 ? `${label} ${name}` : name, colour, mark: 'box' }),
  );
  const textOf = (cell?: HeatCell): string => (isNumber(cell?.value) ? format(cell.value) : cell ? '×' : '');

  const draw = (scales: Scales): ReactNode => {
    const width = scales.area.width / props.x.labels.length;
    const height = scales.area.height / props.y.labels.length;
    const boxOf = ({ column, row }: HeatCell): Record<'x' | 'y' | 'width' | 'height', number> => ({
      x: scales.x(column - 0.5) + 0.5,
      y: scales.y(row - 0.5) + 0.5,
      width: Math.max(1, width - 1),
      height: Math.max(1, height - 1),
    });
    const chosen = cells.find(({ id }) => id !== undefined && id === selected);
    return (
      <>
        {cells.map((cell) => {
          const colour = colours.get(cell.value ?? Number.NaN) ?? {
            fill: 'var(--surface-sunken)',
            text: 'var(--text)',
          };
          const star = cell.mark ? '★' : '';
          const text = [`${star}${textOf(cell)}`, star].find(
            ({ length }) => length * LETTER_WIDTH < width && height > 13,
          );
          return (
            <g key={`${cell.column} ${cell.row}`}>
              <rect {...boxOf(cell)} rx={2} fill={colour.fill} />
              <text
                className="chart-cell"
                x={scales.x(cell.column)}
                y={scales.y(cell.row)}
                dy="0.35em"
                textAnchor="middle"
                style={{ fill: colour.text }}
              >
                {text}
              </text>
            </g>
          );
        })}
        {chosen && <rect className="chart-chosen" {...boxOf(chosen)} rx={2} />}
        <Inspector
          title={props.title}
          area={scales.area}
          count={cells.length}
          positionOf={(at) => [scales.x(cells[at].column), scales.y(cells[at].row)]}
          linesOf={(at) => [
            `${label}: ${textOf(cells[at])}${cells[at].mark ? ` (${cells[at].mark})` : ''}`,
            `${x.label}: ${x.format(cells[at].column)}`,
            `${y.label}: ${y.format(cells[at].row)}`,
          ]}
          onChoose={onSelect && ((at) => cells[at].id !== undefined && onSelect(cells[at].id))}
        />
      </>
    );
  };

  return (
    <ChartFrame
      {...props}
      legend={legend}
      table={() => ({
        columns: [y.label, ...props.x.labels.map((name) => `${x.label} ${name}`)],
        rows: props.y.labels.map((name, row) => {
          const inRow = cells.filter((cell) => cell.row === row);
          return [name, ...x.ticks.map((column) => textOf(inRow.find((cell) => cell.column === column)))];
        }),
      })}
    >
      <Plot x={x} y={y} grid="none" downwards draw={draw} />
    </ChartFrame>
  );
}
