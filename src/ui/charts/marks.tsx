import type { ReactNode } from 'react';
import { placeLabels } from '../../core/chart-layout.ts';
import { spreadApart } from './axis.ts';
import type { Scales } from './Plot.tsx';

/** A level to compare with, such as a baseline's score. */
export interface Reference {
  label: string;
  value: number;
}

const LABEL_HEIGHT = 14;

/** Dotted lines across the plot. Their labels stand in the right `margin`, or else inside, on the side clear of `marked`. */
export function ReferenceLines({
  references,
  scales: { y, area },
  margin,
  marked = 0,
}: {
  references: readonly Reference[];
  scales: Scales;
  margin?: boolean;
  /** The pixel at which a point has a label of its own. */
  marked?: number;
}): ReactNode {
  const right = area.x + area.width;
  const atLeft = !margin && marked > area.x + area.width / 2;
  const wanted = references.map(({ value }) => y(value) + (margin ? 4 : -5));
  const heights = spreadApart(wanted, LABEL_HEIGHT, area.y + 2, area.y + area.height);
  return references.map(({ label, value }, at) => (
    <g key={at} className="chart-reference">
      <line x1={area.x} x2={right} y1={y(value)} y2={y(value)} />
      <text
        x={margin ? right + 8 : atLeft ? area.x + 2 : right - 2}
        y={heights[at]}
        textAnchor={margin || atLeft ? 'start' : 'end'}
        className="chart-label"
      >
        {label}
      </text>
    </g>
  ));
}

/** A ring round a point, with a label that keeps inside the plot. */
export function Ring({ x, y, label, area }: { x: number; y: number; label?: string; area: Scales['area'] }): ReactNode {
  const along = (x - area.x) / area.width;
  // A best point has the other lines on one side of it, so the label goes towards the nearer edge if it fits there.
  const [above, under] = [y - area.y, area.y + area.height - y];
  const below = above < 26 || (under < above && under > 26);
  return (
    <g>
      <circle className="chart-ring" cx={x} cy={y} r={8} />
      {label && (
        <text
          className="chart-label strong"
          x={x}
          y={below ? y + 22 : y - 14}
          textAnchor={along < 0.15 ? 'start' : along > 0.85 ? 'end' : 'middle'}
        >
          {label}
        </text>
      )}
    </g>
  );
}

/** Measures a height, with its label on the left. It is left out where the label would not fit. */
export function Bracket({ x, ends, label }: { x: number; ends: [number, number]; label: string }): ReactNode {
  const [top, bottom] = [Math.min(...ends) + 11, Math.max(...ends) - 5];
  if (bottom - top < LABEL_HEIGHT) return null;
  return (
    <g>
      <path className="chart-whisker" d={`M${x - 4} ${top}h8M${x} ${top}V${bottom}M${x - 4} ${bottom}h8`} />
      <text className="chart-label strong" x={x - 8} y={(top + bottom) / 2} dy="0.35em" textAnchor="end">
        {label}
      </text>
    </g>
  );
}

/** A point. One that lies beyond the y axis is an arrow at its edge, `beyond` being 1 above it and -1 below. */
export function Dot({
  x,
  y,
  colour,
  radius = 3.5,
  beyond = 0,
}: {
  x: number;
  y: number;
  colour: string;
  radius?: number;
  beyond?: number;
}): ReactNode {
  if (beyond === 0) return <circle cx={x} cy={y} r={radius} fill={colour} />;
  return <path d={`M${x} ${y - 7 * beyond}l5 ${9 * beyond}h-10z`} fill={colour} />;
}

export const beyondOf = (value: number, [low, high]: [number, number]): number =>
  Number(value > high) - Number(value < low);

/** A name beside each point, clear of the others. */
export function PointLabels({
  points,
  area,
}: {
  points: readonly { x: number; y: number; text: string }[];
  area: Scales['area'];
}): ReactNode {
  return placeLabels(points, area).map(({ x, y, anchor, isApart }, at) => (
    <g key={at}>
      {isApart && <line className="chart-diagonal" x1={points[at].x} y1={points[at].y} x2={x} y2={y} />}
      <text className="chart-label" x={x} y={y + 4} textAnchor={anchor}>
        {points[at].text}
      </text>
    </g>
  ));
}
