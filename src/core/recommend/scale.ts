import { clip, type Scale } from '../data/dataset.ts';
import type { TrainedModel } from '../models/model.ts';

/** The same place on another scale. */
export const rescale = (value: number, from: Scale, to: Scale): number =>
  to.min + ((value - from.min) / (from.max - from.min)) * (to.max - to.min);

const HALF_STARS: Scale = { min: 0.5, max: 5 };

/** Whether the values are stars already. On any other scale the ten half stars are spread evenly. */
export const isInStars = ({ min, max }: Scale): boolean => max === 5 && min >= 0 && min <= 1;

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
