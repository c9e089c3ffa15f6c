import { kmeans } from 'ml-kmeans';
import { dotRow, rowOf } from '../models/dense.ts';
import type { Dense, TrainedModel } from '../models/model.ts';
import { bestIndices } from '../recommend/best.ts';
import { byPopularity } from '../recommend/filters.ts';
import { genreCounts } from '../recommend/genres.ts';
import { cardOf, type ItemCard } from '../recommend/list.ts';
import { shortTitle } from '../recommend/titles.ts';
import { principalDirections, project } from './pca.ts';

export interface MapItem extends ItemCard {
  /** Its title where room is short. */
  label: string;
}

export interface Direction {
  /** Its share of the variance. */
  share: number;
  /** Each point's place along it. */
  places: Float32Array;
  /** Well-known items, the most extreme first. */
  low: MapItem[];
  high: MapItem[];
}

/** Point p is `points[p]`, the most rated first. */
export interface ItemMap {
  points: MapItem[];
  clusters: Uint8Array;
  /** The genres that the factors tell apart best, the rarest first. */
  genres: string[];
  /** The leading directions. */
  directions: Direction[];
  /** Of every direction. */
  shares: number[];
  /** How many of the points the directions and the clusters were fitted to. */
  fitted: number;
  /** How many rated items have no point: their factors are all zero, or the map is full. */
  leftOut: number;
}

const MAX_POINTS = 30_000;
/** Rarely rated items only echo their few raters, so the axes and the clusters come from the best known. */
const MAX_FITTED = 2000;
const WELL_KNOWN = 300;
const DIRECTIONS = 6;
const AT_EACH_END = 5;
const MAX_GENRES = 60;
/** Of clusters, and of genres: as many as the palette has colours. */
const GROUPS = 7;

/** Each row divided by its length. A factor's length is mostly its item's fame, and its direction the taste. */
function atUnitLength(factors: Dense): Dense {
  const unit = { rank: factors.rank, values: factors.values.slice() };
  for (let row = 0; row < unit.values.length / unit.rank; row++) {
    const vector = rowOf(unit, row);
    const length = Math.sqrt(dotRow(unit, row, vector)) || 1;
    for (let k = 0; k < vector.length; k++) vector[k] /= length;
  }
  return unit;
}

export interface Mapped {
  map: ItemMap;
  /** A person's place along each of the map's directions; null if their vector has no direction. */
  locate(scorer: Float32Array): number[] | null;
}

/** `unitLength` is ignored below rank 3, where it would leave only a circle or two dots. */
export function mapItems(trained: TrainedModel, raw: Dense, unitLength: boolean): Mapped {
  const factors = unitLength && raw.rank > 2 ? atUnitLength(raw) : raw;
  const isPlaced = (item: number): boolean => rowOf(raw, item).some((value) => value !== 0);
  const items = byPopularity(trained.itemCounts).filter(isPlaced).subarray(0, MAX_POINTS);
  const fitted = items.subarray(0, MAX_FITTED);
  const pca = principalDirections(factors, fitted);
  const points = Array.from(items, (item): MapItem => {
    const card = cardOf(trained, item);
    return { ...card, label: shortTitle(card.title, trained.data.itemKind) };
  });

  const directions = Array.from({ length: Math.max(2, Math.min(DIRECTIONS, factors.rank)) }, (_, k): Direction => {
    const all = project(pca, factors, k);
    const places = Float32Array.from(items, (item) => all[item]);
    const known = places.subarray(0, WELL_KNOWN);
    const end = (along: Float32Array): MapItem[] =>
      bestIndices(along, Math.min(AT_EACH_END, known.length >> 1)).map((point) => points[point]);
    return { share: pca.shares[k] ?? 0, places, low: end(known.map((place) => -place)), high: end(known) };
  });

  // A person's vector has a length of its own kind, so it is given that of a typical item.
  const lengths = Float32Array.from(fitted, (item) => Math.hypot(...rowOf(factors, item))).sort();
  const typical = lengths[lengths.length >> 1] ?? 1;
  return {
    map: {
      points,
      directions,
      shares: pca.shares,
      fitted: fitted.length,
      leftOut: trained.itemCounts.filter(Boolean).length - items.length,
      clusters: clustersOf(factors, items, fitted),
      genres: tellingGenres(points.slice(0, fitted.length), directions),
    },
    locate(scorer) {
      if (!scorer.some(Boolean)) return null;
      const values = atUnitLength({ values: scorer, rank: factors.rank }).values.map((value) => value * typical);
      return directions.map((_, k) => project(pca, { values, rank: factors.rank }, k)[0]);
    },
  };
}

/** A genre of n items explains n ‖their mean place‖² of the scatter, since the places are centred. */
function tellingGenres(fitted: ItemCard[], directions: Direction[]): string[] {
  const genres = [...genreCounts(fitted)].slice(0, MAX_GENRES).map(([genre, count]) => {
    const members = [...fitted.keys()].filter((point) => fitted[point].genres.includes(genre));
    const sums = directions.map(({ places }) => members.reduce((sum, point) => sum + places[point], 0));
    return { genre, count, explained: Math.hypot(...sums) ** 2 / count };
  });
  return genres
    .sort((a, b) => b.explained - a.explained)
    .slice(0, GROUPS)
    .sort((a, b) => a.count - b.count)
    .map(({ genre }) => genre);
}

/** k-means on the fitted items; every item then joins its nearest centre. */
function clustersOf(factors: Dense, items: Int32Array, fitted: Int32Array): Uint8Array {
  const rows = Array.from(fitted, (item) => Array.from(rowOf(factors, item)));
  const count = Math.min(GROUPS, new Set(rows.slice(0, 100).map(String)).size >> 1);
  if (count < 2) return new Uint8Array(items.length);
  const { centroids } = kmeans(rows, count, { seed: 1, maxIterations: 20, initialization: 'kmeans++' });
  const centres = centroids.map((centre) => Float64Array.from(centre));
  const halves = centres.map((centre) => centre.reduce((sum, value) => sum + value ** 2 / 2, 0));
  // The nearest centre c is the one with the largest x · c − ‖c‖² / 2.
  return Uint8Array.from(items, (item) => {
    const closeness = centres.map((centre, at) => dotRow(factors, item, centre) - halves[at]);
    return bestIndices(closeness, 1)[0];
  });
}
