import type { ItemKind, Scale } from '../data/dataset.ts';
import type { BlendMeta } from '../models/blend/fit.ts';
import type { Tuning } from '../models/blend/tune.ts';
import { hasFactorTables } from '../models/export-factors.ts';
import { canLeaveHistories, describeContents } from '../models/without-histories.ts';
import { usualMinCount } from './by-id.ts';
import { catalogueColumns } from './conditions.ts';
import { genreCounts } from './genres.ts';
import { ratingScale } from './list.ts';
import type { Recommender } from './recommender.ts';
import { knowsSimilarity } from './similar.ts';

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
  /** Whether its scores are a product of two tables that can be exported. */
  exportsFactors: boolean;
  knowsSimilarity: boolean;
  /** The fewest ratings that a listed item has, unless a filter says otherwise. */
  minCount: number;
  /** The catalogue's columns that a condition can name, besides genre and year. */
  columns: string[];
  /** A sentence on what its file holds, and whether it can be saved with less. */
  contents: string;
  canLeaveHistories: boolean;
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
    exportsFactors: hasFactorTables(trained),
    knowsSimilarity: knowsSimilarity(trained),
    minCount: usualMinCount(trained),
    columns: catalogueColumns(data.catalogue).filter((name) => name !== 'genre' && name !== 'year'),
    contents: describeContents({ ratings: data.ratings.values.length, users: data.userIds.length }),
    canLeaveHistories: data.userIds.length > 0 && canLeaveHistories(model.settings),
    genres: [...genreCounts(entries).keys()].slice(0, 200).sort(),
    years: years.length > 0 ? { from: Math.min(...years), to: Math.max(...years) } : null,
    tuning: model.settings.model === 'blend' ? (model.state().meta as BlendMeta).tuning : null,
  };
}
