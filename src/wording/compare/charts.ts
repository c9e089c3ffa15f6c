import { linearTicks, placeLabels } from '../../core/chart-layout.ts';
import { formatNumber, formatScore } from '../../core/format.ts';
import type { Interval } from '../../core/metrics/estimate.ts';
import type { MeasureName } from '../../core/metrics/registry.ts';
import { html, type Markup } from './markup.ts';
import type { Row } from './rows.ts';

/* The report's charts. Their colours are classes of its style sheet. */

const WIDTH = 680;
const ROW_HEIGHT = 22;
const LONGEST_NAME = 20;

const shortName = ({ name }: Row): string =>
  [...name].length > LONGEST_NAME ? `${[...name].slice(0, LONGEST_NAME - 1).join('')}…` : name;

const classOf = ({ isWinner, kind }: Row): string => (isWinner ? 'winner' : kind);

/** Puts values between two pixels, with a margin at each end. */
function scaleOf(values: number[], from: number, to: number): { at(value: number): number; ticks: number[] } {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = 0.06 * (most - least) || 0.1 * Math.abs(most) || 0.5;
  const [low, high] = [least - margin, most + margin];
  return {
    at: (value) => from + ((value - low) / (high - low)) * (to - from),
    ticks: linearTicks(low, high).filter((tick) => tick >= 0),
  };
}

const svg = (label: string, height: number, marks: Markup): Markup =>
  html`<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${label}">${marks}</svg>`;

export interface Panel {
  title: string;
  of(row: Row): { score: number | null; interval?: Interval | null };
}

/** A line for each row, with a dot and its interval in each panel. */
export function intervalChart(label: string, rows: readonly Row[], panels: readonly Panel[]): Markup {
  const [left, top] = [150, 22];
  const bottom = top + rows.length * ROW_HEIGHT;
  const width = (WIDTH - left) / panels.length;
  const yOf = (at: number): number => top + (at + 0.5) * ROW_HEIGHT;
  const drawPanel = ({ title, of }: Panel, index: number): Markup => {
    const [start, end] = [left + index * width, left + (index + 1) * width - 66];
    const figures = rows.map(of);
    const values = figures.flatMap(({ score, interval }) => (score === null ? [] : [score, ...(interval ?? [])]));
    const x = scaleOf(values.length > 0 ? values : [0], start, end);
    const ticks = x.ticks.filter((_, at) => panels.length === 1 || x.ticks.length < 5 || at % 2 === 0);
    return html`<text class="title" x="${(start + end) / 2}" y="12" text-anchor="middle">${title}</text>
      ${ticks.map(
        (tick) => html`<path class="grid" d="M${x.at(tick)} ${top}V${bottom}"/>
          <text class="tick" x="${x.at(tick)}" y="${bottom + 14}" text-anchor="middle">${formatNumber(tick)}</text>`,
      )}
      ${figures.map(
        ({ score, interval }, at) => html`<g class="${classOf(rows[at])}">
          ${interval && html`<path class="whisker" d="M${x.at(interval[0])} ${yOf(at)}H${x.at(interval[1])}"/>`}
          ${score !== null && html`<circle cx="${x.at(score)}" cy="${yOf(at)}" r="4.5"/>`}
          <text x="${end + 8}" y="${yOf(at) + 4}">${formatScore(score)}</text></g>`,
      )}`;
  };
  const names = rows.map(
    (row, at) =>
      html`<g class="${classOf(row)}"><text x="${left - 10}" y="${yOf(at) + 4}" text-anchor="end">${shortName(row)}</text></g>`,
  );
  return svg(label, bottom + 22, html`${names}${panels.map(drawPanel)}`);
}

export function coverageChart(label: string, rows: readonly Row[], measure: MeasureName): Markup {
  const area = { x: 62, y: 8, width: WIDTH - 70, height: 250 };
  const [right, bottom] = [area.x + area.width, area.y + area.height];
  const scored = rows.flatMap((row) => {
    const { coverage, [measure]: score } = row.test;
    return coverage === null || score === null ? [] : { row, percent: 100 * coverage, score };
  });
  const x = scaleOf([0, ...scored.map(({ percent }) => percent)], area.x, right);
  const y = scaleOf(
    scored.map(({ score }) => score),
    bottom,
    area.y,
  );
  const points = scored.map(({ row, percent, score }) => ({
    row,
    x: x.at(percent),
    y: y.at(score),
    text: shortName(row),
  }));
  const labels = placeLabels(points, area);
  return svg(
    `${label} against coverage`,
    bottom + 38,
    html`${x.ticks.map(
      (tick) => html`<path class="grid" d="M${x.at(tick)} ${area.y}V${bottom}"/>
        <text class="tick" x="${x.at(tick)}" y="${bottom + 14}" text-anchor="middle">${formatNumber(tick)}%</text>`,
    )}
    ${y.ticks.map(
      (tick) => html`<path class="grid" d="M${area.x} ${y.at(tick)}H${right}"/>
        <text class="tick" x="${area.x - 6}" y="${y.at(tick) + 4}" text-anchor="end">${formatNumber(tick)}</text>`,
    )}
    <text class="title" x="${(area.x + right) / 2}" y="${bottom + 33}" text-anchor="middle">Coverage</text>
    <text class="title" transform="translate(12 ${(area.y + bottom) / 2}) rotate(-90)" text-anchor="middle">${label}</text>
    ${points.map(({ row, x, y, text }, at) => {
      const place = labels[at];
      return html`<g class="${classOf(row)}">
        ${place.isApart && html`<path class="leader" d="M${x} ${y}L${place.x} ${place.y}"/>`}
        <circle cx="${x}" cy="${y}" r="4.5"/>
        <text x="${place.x}" y="${place.y + 4}" text-anchor="${place.anchor}">${text}</text></g>`;
    })}`,
  );
}
