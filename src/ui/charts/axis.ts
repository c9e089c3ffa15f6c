import { linearTicks, tidy } from '../../core/chart-layout.ts';
import { formatNumber } from '../../core/format.ts';

export interface Axis {
  label: string;
  /** A 0, such as lambda's, is drawn one step before the smallest other value. */
  log?: boolean;
  /** Ticks at whole numbers only. */
  whole?: boolean;
  /** Fixes either end. Points beyond an end are drawn at it, as arrows. */
  min?: number;
  max?: number;
  ticks?: readonly number[];
  format?(value: number): string;
  /** For the ticks alone, where `format` is too long for them. */
  formatTick?(value: number): string;
  /** For errors: values far above the rest, and above every reference line, do not stretch the axis. */
  trim?: boolean;
}

/** An axis once it has met its values. */
export interface FittedAxis {
  label: string;
  log: boolean;
  domain: [number, number];
  ticks: number[];
  format(value: number): string;
  formatTick?(value: number): string;
  /** Where a value is drawn: itself, but for a 0 on a log axis. */
  place(value: number): number;
}

const MARGIN = 0.04;
export const isNumber = (value: number | null | undefined): value is number => Number.isFinite(value);

export function fitAxis(
  axis: Axis,
  values: readonly (number | null | undefined)[],
  references: readonly number[] = [],
): FittedAxis {
  const { label, log = false, format = formatNumber } = axis;
  const usable = [...values, ...references].filter(isNumber).sort((a, b) => a - b);
  const smallest = usable.find((value) => value > 0) ?? 1;
  const zero = log && usable[0] <= 0 ? 10 ** Math.floor(Math.log10(smallest / 3)) : null;
  const place = (value: number): number => (zero === null ? value : Math.max(value, zero));
  const shown = (axis.trim ? withoutDiverged(usable, references) : usable).map(place);
  const domain = domainOf(axis, axis.min ?? shown[0] ?? 1, axis.max ?? shown.at(-1) ?? 1);
  const ticks = axis.ticks?.map(place) ?? (log ? logTicks(...domain) : linearTicks(...domain, axis.whole));
  return {
    label,
    log,
    domain,
    ticks: [...new Set(ticks)].filter(
      (tick) => tick >= domain[0] && tick <= domain[1] && (!axis.whole || Number.isInteger(tick)),
    ),
    format: (value) => format(value === zero ? 0 : value),
    formatTick: axis.formatTick,
    place,
  };
}

/** Cuts at twice the highest reference line, or at the first leap that dwarfs all that lies under it. */
function withoutDiverged(ascending: number[], references: readonly number[]): number[] {
  const highest = Math.max(0, ...references);
  const cut = ascending.findIndex((value, at) => {
    if (at <= references.length || value <= highest) return false;
    if (highest > 0 && value > 2 * highest) return true;
    const below = ascending[at - 1];
    return at >= ascending.length / 2 && value > 1.5 * below && value - below > 2 * (below - ascending[0]);
  });
  return cut < 0 ? ascending : ascending.slice(0, cut);
}

/** Leaves a margin at each end that was not fixed. */
function domainOf({ log, min, max }: Axis, low: number, high: number): [number, number] {
  const [to, from] = log ? [Math.log, Math.exp] : [Number, Number];
  const span = to(high) - to(low);
  const margin = span > 0 ? span * MARGIN : Math.abs(to(low)) * 0.1 || 1;
  const start = min ?? from(Math.min(to(low), to(high)) - margin);
  const end = max !== undefined && max > start ? max : from(Math.max(to(low), to(high)) + margin);
  return [start, end];
}

function logTicks(low: number, high: number): number[] {
  const decades = Math.log10(high / low);
  if (decades < 0.7) return linearTicks(low, high);
  const mantissas = decades > 2.5 ? [1] : [1, 2, 5];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power += Math.ceil(decades / 8)) {
    ticks.push(...mantissas.map((mantissa) => tidy(mantissa * 10 ** power)));
  }
  return ticks;
}

/** An axis whose places 0, 1, 2 … stand for the labels. */
export function categoryAxis(label: string, labels: readonly string[]): FittedAxis {
  return {
    label,
    log: false,
    domain: [-0.5, Math.max(1, labels.length) - 0.5],
    ticks: labels.map((_, at) => at),
    format: (at) => labels[at] ?? '',
    place: (at) => at,
  };
}

/** Moves labels apart, keeping their order, until each has `gap` to itself between `top` and `bottom`. */
export function spreadApart(positions: readonly number[], gap: number, top: number, bottom: number): number[] {
  const order = positions.map((_, at) => at).sort((a, b) => positions[a] - positions[b]);
  const spread = [...positions];
  let edge = top - gap;
  for (const at of order) edge = spread[at] = Math.max(spread[at], edge + gap);
  edge = bottom + gap;
  for (const at of order.reverse()) edge = spread[at] = Math.min(spread[at], edge - gap);
  return spread;
}
