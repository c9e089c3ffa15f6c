import { clip, type Dataset, meanOf, scaleOf } from '../../data/dataset.ts';

/** How to read a dataset's values as likes and dislikes, whatever their scale. */
export interface Liking {
  /** Whether the values are stars. If not, any value above 0 is a like, and a negative one is "not for me". */
  graded: boolean;
  /** Stars: the least value that is a like. Otherwise the median value. */
  pivot: number;
  /** The standard deviation of the values. */
  spread: number;
}

const MAX_SAMPLED = 20_000;
/** Where few ratings reach the top quarter of the scale, this share of them still count as likes. */
const LEAST_LIKED_SHARE = 0.25;
const WORST = -0.7;

export function likingOf(data: Dataset): Liking {
  const { values } = data.ratings;
  const size = Math.min(values.length, MAX_SAMPLED);
  const sample = Float32Array.from({ length: size }, (_, at) => values[Math.floor((at * values.length) / size)]).sort();
  const mean = meanOf(sample);
  const spread = Math.sqrt(meanOf(Array.from(sample, (value) => (value - mean) ** 2))) || 1;
  const { min, max } = scaleOf(data);
  if (data.feedback === 'implicit' || min === max) return { graded: false, pivot: sample[size >> 1], spread };
  const topQuarter = min + 0.75 * (max - min);
  const upper = sample[Math.floor((1 - LEAST_LIKED_SHARE) * (size - 1))];
  const cut = upper > min ? Math.min(topQuarter, upper) : topQuarter;
  return { graded: true, pivot: sample.find((value) => value >= cut) ?? cut, spread };
}

export const isLike = ({ graded, pivot }: Liking, value: number): boolean =>
  graded ? value >= pivot : value > 0 || value === pivot;

/** About 1 for a like, more for a strong one, and below 0 for a dislike. */
export function preferenceOf(liking: Liking, value: number): number {
  const { graded, pivot, spread } = liking;
  if (graded) return clip(1 + (0.6 * (value - pivot)) / spread, { min: WORST, max: 1.3 });
  if (!isLike(liking, value)) return value < 0 ? WORST : 0;
  return pivot > 0 ? clip(Math.log2(1 + value / pivot), { min: 0.4, max: 3 }) : 1;
}
