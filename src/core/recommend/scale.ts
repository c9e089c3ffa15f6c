import { clip, type Scale } from '../data/dataset.ts';
import type { TrainedModel } from '../models/model.ts';

/** The same place on another scale. */
export const rescale = (value: number, from: Scale, to: Scale): number =>
  to.min + ((value - from.min) / (from.max - from.min)) * (to.max - to.min);

const HALF_STARS: Scale = { min: 0.5, max: 5 };

/** Whether the values are stars already. On any other scale the ten half stars are spread evenly. */
export const isInStars = ({ min, max }: Scale): boolean => max === 5 && min >= 0 && min <= 1;

/**
 * The scale that ratings with this range were given on. A class in which nobody gave under 2 stars still had 1 to
 * choose, and one in which nobody went above 4.5 still had 5.
 */
export function usualScale({ min, max }: Scale): Scale {
  if (min < 0 || max > 10) return { min, max };
  const isStars = max <= 5 && (max > 4 || min > 1);
  return { min: Math.min(min, 1), max: isStars ? 5 : max > 9 ? 10 : max };
}

const MAX_STEPS = 11;

/** The values of a short scale that five stars cannot show, such as 1 to 7; null for any other. */
export function wholeSteps(scale: Scale): number[] | null {
  const { min, max } = scale;
  const fitsStars = isInStars(scale) || (min === 1 && max === 10);
  if (fitsStars || !Number.isInteger(min) || !Number.isInteger(max) || max - min >= MAX_STEPS) return null;
  return Array.from({ length: max - min + 1 }, (_, step) => min + step);
}

export const valueOfStars = (stars: number, scale: Scale): number =>
  isInStars(scale) ? clip(stars, scale) : Number(rescale(stars, HALF_STARS, scale).toPrecision(6));

export const starsOfValue = (value: number, scale: Scale): number =>
  isInStars(scale) ? value : rescale(value, scale, HALF_STARS);

const MAX_SAMPLED = 2001;
const typicalValues = new WeakMap<Float32Array, number>();

/** What a like counts for on data without stars: the median value. "Not for me" is its negative. */
export function likeValue({ data }: Pick<TrainedModel, 'data'>): number {
  const { values } = data.ratings;
  if (!typicalValues.has(values)) {
    const size = Math.min(values.length, MAX_SAMPLED);
    const sample = Float32Array.from({ length: size }, (_, at) => values[Math.floor((at * values.length) / size)]);
    typicalValues.set(values, Math.abs(sample.sort()[size >> 1] ?? 0) || 1);
  }
  return typicalValues.get(values) ?? 1;
}
