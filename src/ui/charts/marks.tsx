import type { ReactNode } from 'react';
import { placeLabels } from '../../core/chart-layout.ts';
import { spreadApart } from './axis.ts';
import { clearPlace, LABEL_HEIGHT, labelLines, labelWidth, type Path, type Pixel } from './labels.ts';
import type { Scales } from './Plot.tsx';

/** A level to compare with, such as a baseline's score. */
export interface Reference {
  label: string;
  value: number;
}

/** The pixels that the labels of these references need on the right of the plot. */
export function marginFor(references: readonly Reference[]): number | undefined {
  const widest = Math.max(0, ...references.flatMap(({ label }) => labelLines(label).map(labelWidth)));
  return widest > 0 ? widest + 10 : undefined;
}

export const referencePaths = (references: readonly Reference[], { y, area }: Scales): Path[] =>
  references.map(({ value }) => [area.x, area.x + area.width].map((x) => ({ x, y: y(value) })));

/** Dotted lines across the plot, with their labels in the right margin, where no curve can run through them. */
export function ReferenceLines({
  references,
  scales: { y, area },
}: {
  references: readonly Reference[];
  scales: Scales;
}): ReactNode {
  const right = area.x + area.width;
  const labels = references.map(({ label }) => labelLines(label));
  const tallest = LABEL_HEIGHT * Math.max(1, ...labels.map((lines) => lines.length));
  const wanted = references.map(({ value }) => y(value));
  const heights = spreadApart(wanted, tallest, area.y + tallest / 2 - 8, area.y + area.height);
  return labels.map((lines, at) => (
    <g key={at} className="chart-reference">
      <line x1={area.x} x2={right} y1={wanted[at]} y2={wanted[at]} />
      <text className="chart-label">
        {lines.map((line, row) => (
          <tspan key={row} x={right + 8} y={heights[at] + LABEL_HEIGHT * (row - (lines.length - 1) / 2)} dy="0.35em">
            {row < lines.length - 1 ? `${line} ` : line}
          </tspan>
        ))}
      </text>
    </g>
  ));
}

interface LabelledProps {
  label?: string;
  area: Scales['area'];
  /** What the label must not lie on. Where there is no room, it is left out. */
  avoid: readonly Path[];
  /** The reference lines, which it covers only for want of another place. */
  levels: readonly Path[];
}

function ClearLabel({ label = '', area, avoid, levels, centres }: LabelledProps & { centres: Pixel[] }): ReactNode {
  const place =
    label && (clearPlace(label, centres, area, [...avoid, ...levels]) ?? clearPlace(label, centres, area, avoid));
  return (
    place && (
      <text className="chart-label strong" {...place} dy="0.35em" textAnchor="middle">
        {label}
      </text>
    )
  );
}

/** A ring round a point, with its label in the nearest clear place. */
export function Ring({ x, y, ...labelled }: Pixel & LabelledProps): ReactNode {
  const half = labelWidth(labelled.label ?? '') / 2;
  const around = (rise: number): Pixel[] => [0, -half, half].map((shift) => ({ x: x + shift, y: y - rise }));
  const beside = [1, -1].map((side) => ({ x: x + side * (half + 12), y }));
  return (
    <g>
      <circle className="chart-ring" cx={x} cy={y} r={8} />
      <ClearLabel {...labelled} centres={[...[18, -18].flatMap(around), ...beside, ...[28, -28].flatMap(around)]} />
    </g>
  );
}

/** Measures a height, with its label on the left. */
export function Bracket({ x, ends, ...labelled }: { x: number; ends: [number, number] } & LabelledProps): ReactNode {
  const [top, bottom] = [Math.min(...ends) + 11, Math.max(...ends) - 5];
  if (bottom - top < LABEL_HEIGHT) return null;
  const left = x - 6 - labelWidth(labelled.label ?? '') / 2;
  // The ring's label may stand just under the top.
  const heights = [0.5, 0.65, 0.8].map((share) => top + share * (bottom - top)).filter((y) => y > top + 26);
  return (
    <g>
      <path className="chart-whisker" d={`M${x - 4} ${top}h8M${x} ${top}V${bottom}M${x - 4} ${bottom}h8`} />
      <ClearLabel {...labelled} centres={heights.map((y) => ({ x: left, y }))} />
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
