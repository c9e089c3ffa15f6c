import { formatCount } from '../../core/format.ts';

type Check = (value: number) => string | null;

export const wholeFrom =
  (min: number, max: number): Check =>
  (value) =>
    Number.isInteger(value) && value >= min && value <= max
      ? null
      : `Give a whole number from ${formatCount(min)} to ${formatCount(max)}.`;

export const isSeed = wholeFrom(-(2 ** 31), 2 ** 31 - 1);

export const isPercent: Check = (value) => (value > 0 && value <= 100 ? null : 'Give a number above 0, up to 100.');

/** 0.07 -> 7, without the float's noise. */
export const toPercent = (share: number): number => Number((share * 100).toPrecision(12));
export const toShare = (percent: number): number => Number((percent / 100).toPrecision(12));
