import { type CatalogueItem, clip, itemOf, type Scale, scaleOf } from '../data/dataset.ts';
import { shortFloat } from '../files/csv.ts';
import type { SparseVector, TrainedModel, UserScorer } from '../models/model.ts';
import { bestIndices } from './best.ts';
import { eligibleItems, type ListRules } from './filters.ts';
import { usualScale } from './scale.ts';

/** An item as lists and cards show it. */
export interface ItemCard extends CatalogueItem {
  /** Its index in the model. */
  item: number;
  /** How many ratings stand behind it. */
  count: number;
}

export interface Recommendation extends ItemCard {
  /** What orders the list. */
  score: number;
  /** The predicted rating within the scale; null where the model or the data has none. */
  stars: number | null;
  /** The prediction as the model gave it, which may lie outside the scale. */
  raw: number | null;
}

export type StarsMode = 'clip' | 'rescale';

export interface ListOptions extends ListRules {
  top: number;
  stars?: StarsMode;
  /** What a user that the model lacks gets. */
  unknown?: 'error' | 'popular';
}

export interface List {
  /** True where nothing is known of the person, so that the list is only the most rated items. */
  popular: boolean;
  /** Best first. Never padded: it is empty when nothing is left. */
  items: Recommendation[];
}

export const cardOf = ({ data, itemCounts }: TrainedModel, item: number): ItemCard => ({
  ...itemOf(data, item),
  item,
  count: itemCounts[item] ?? 0,
});

const scales = new WeakMap<TrainedModel, Scale | null>();

/** The scale of the model's stars; null for implicit data, and for data whose values are all the same. */
export function starScale(trained: TrainedModel): Scale | null {
  if (!scales.has(trained)) {
    const scale = scaleOf(trained.data);
    scales.set(trained, trained.data.feedback === 'explicit' && scale.max > scale.min ? scale : null);
  }
  return scales.get(trained) ?? null;
}

/** The scale on which a person rates: the stated one, or else the one that the data's range comes from. */
export function ratingScale(trained: TrainedModel): Scale | null {
  const scale = starScale(trained);
  return scale && (trained.data.statedScale ?? usualScale(scale));
}

/** Describes items as they stand for one person. A null scorer is someone who has rated nothing. */
export function appraiser(
  trained: TrainedModel,
  scorer: UserScorer | null,
  mode: StarsMode = 'clip',
): { scores: ArrayLike<number>; appraise(item: number): Recommendation } {
  const scale = starScale(trained);
  const scores = scorer?.scores() ?? trained.itemCounts;
  const predictions = scale && scorer?.predictions();
  const toStars = scale && predictions && (mode === 'rescale' ? rescaler(predictions, scale) : clipper(scale));
  const appraise = (item: number): Recommendation => {
    const raw = predictions && Number.isFinite(predictions[item]) ? predictions[item] : null;
    return { ...cardOf(trained, item), score: scores[item], raw, stars: raw !== null && toStars ? toStars(raw) : null };
  };
  return { scores, appraise };
}

/** The best items for a person, ranked on the raw score. A null scorer gets the most rated. */
export function listFor(trained: TrainedModel, scorer: UserScorer | null, options: ListOptions): List {
  const { scores, appraise } = appraiser(trained, scorer, options.stars);
  const eligible = eligibleItems(trained, options, options.top, options.minCount === 0 ? scores.length : undefined);
  return { popular: scorer === null, items: bestIndices(scores, options.top, eligible).map(appraise) };
}

export const foldIn = ({ model }: TrainedModel, ratings: SparseVector): UserScorer | null =>
  ratings.indices.length === 0 ? null : model.foldInUser(ratings);

/** A value below 0 says "not for me", so that item stays hidden. */
export const hiddenAmong = ({ indices, values }: SparseVector, { seen }: ListRules): Int32Array =>
  seen === 'allow' ? indices.filter((_, at) => values[at] < 0) : indices;

/** The list of someone who is not in the model, by fold-in, without what they rated. */
export const listForNewcomer = (trained: TrainedModel, ratings: SparseVector, options: ListOptions): List =>
  listFor(trained, foldIn(trained, ratings), {
    ...options,
    exclude: [...hiddenAmong(ratings, options), ...(options.exclude ?? [])],
  });

const clipper = (scale: Scale) => (raw: number) => clip(raw, scale);

/** Stretches the person's lowest and highest predictions to the ends of the scale. */
function rescaler(predictions: Float32Array, scale: Scale): (raw: number) => number {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const prediction of predictions) {
    if (prediction < low) low = prediction;
    if (prediction > high) high = prediction;
  }
  if (!(high > low)) return clipper(scale);
  return (raw) => clip(scale.min + ((raw - low) / (high - low)) * (scale.max - scale.min), scale);
}

/** An entry of a list, as the command's JSON and the library give it. */
export interface ListedItem {
  id: string;
  title: string;
  year: number | null;
  score: number;
  stars: number | null;
  count: number;
}

export const listedItemOf = ({ id, title, year, score, stars, count }: Recommendation): ListedItem => ({
  ...{ id, title, year: year ?? null, score: shortFloat(score) },
  ...{ stars: stars === null ? null : shortFloat(stars), count },
});
