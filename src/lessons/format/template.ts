import { formatCount, formatNumber, formatPercent, formatScore } from '../../core/format.ts';

/** `{{formula}}`, `{{formula:2}}` for two decimals, or `{{formula:%}}` for a share in per cent. */
const SLOT = /\{\{([^{}]+?)(?::\s*(%|\d)\s*)?\}\}/g;

/** The formulas in a piece of prose, each with the number of line ends before it. */
export const slotsIn = (text: string): { formula: string; line: number }[] =>
  [...text.matchAll(SLOT)].map((slot) => ({
    formula: slot[1],
    line: text.slice(0, slot.index).split('\n').length - 1,
  }));

/** Writes each figure into its slot; one that is not known yet becomes an ellipsis. */
export const fillSlots = (text: string, resultOf: (formula: string) => number | undefined): string =>
  text.replace(SLOT, (_, formula: string, style?: string) => {
    const value = resultOf(formula);
    return value === undefined ? '…' : formatFigure(value, style);
  });

function formatFigure(value: number, style?: string): string {
  if (!Number.isFinite(value)) return formatScore(null);
  if (style === '%') return formatPercent(value);
  if (style === '0' || (!style && Number.isInteger(value))) return formatCount(Math.round(value) || 0);
  return style ? formatScore(value, Number(style)) : formatNumber(value);
}

/** `[[1]]`, `[[2]]`…: where the gaps of an exercise stand. Splitting by it leaves the numbers at the odd places. */
export const GAP = /\[\[(\d+)\]\]/;
