import { formatNumber, formatScore } from '../src/core/format.ts';
import type { Outcome } from './task.ts';

/** One line of a part's table: its cells by heading, and whether it met its target, if it has one. */
export interface Row {
  cells: Record<string, string | number>;
  met?: boolean;
}

export interface Part {
  /** What is measured, and the target. */
  title: string;
  run(): Promise<Row[]>;
}

export const time = (seconds: number): string =>
  seconds < 1 ? `${formatNumber(seconds * 1000, 3)} ms` : `${formatNumber(seconds, 3)} s`;

export const times = (ratio: number): string => `${ratio.toFixed(ratio < 20 ? 2 : 0)}×`;

export const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(2)} GB`;

export const timeAndAccuracy = ({ seconds, accuracy }: Outcome): string =>
  `${time(seconds)} (${formatScore(accuracy)})`;

/** A Markdown table, aligned so that it also reads in a terminal. */
export function tableOf(rows: Row[]): string {
  const lines = rows.map(({ cells, met }): Row['cells'] => ({
    ...cells,
    ...(met !== undefined && { Target: met ? 'met' : 'MISSED' }),
  }));
  const headings = [...new Set(lines.flatMap(Object.keys))];
  const body = lines.map((line) => headings.map((heading) => `${line[heading] ?? ''}`));
  const widths = headings.map((heading, at) => Math.max(heading.length, ...body.map((cells) => cells[at].length)));
  return [headings, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`)
    .join('\n');
}
