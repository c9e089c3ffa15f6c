import type { ItemKind, Scale } from '../data/dataset.ts';
import type { BlendMeta } from '../models/blend/fit.ts';
import type { Tuning } from '../models/blend/tune.ts';
import { genreCounts } from './genres.ts';
import { ratingScale } from './list.ts';
import type { Recommender } from './recommender.ts';

/** What a page must know of a model to lay out its controls. */
export interface ModelFacts {
  catalogueId: string;
  itemKind: ItemKind;
  /** Null where people like or dislike, and give no stars. */
  scale: Scale | null;
  users: number;
  firstUser: string | undefined;
  /** False for a model from Spark, which comes without its ratings. */
  hasRatings: boolean;
  hasFactors: boolean;
  genres: string[];
  years: { from: number; to: number } | null;
  /** What a blend chose for itself. */
  tuning: Tuning | null;
}

export function factsOf({ trained, catalogueId }: Recommender): ModelFacts {
  const { model, data } = trained;
  const entries = data.catalogue?.slice(0, data.ratings.itemCount) ?? [];
  const years = [...new Set(entries.flatMap(({ year }) => year ?? []))];
  return {
    catalogueId,
    itemKind: data.itemKind,
    scale: ratingScale(trained),
    users: data.userIds.length,
    firstUser: data.userIds[0],
    hasRatings: data.ratings.values.length > 0,
    hasFactors: model.factors !== undefined,
    genres: [...genreCounts(entries).keys()].slice(0, 200).sort(),
    years: years.length > 0 ? { from: Math.min(...years), to: Math.max(...years) } : null,
    tuning: model.settings.model === 'blend' ? (model.state().meta as BlendMeta).tuning : null,
  };
}
