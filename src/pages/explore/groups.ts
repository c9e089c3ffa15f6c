import type { ItemMap } from '../../core/explore/item-map.ts';
import type { ColourBy } from '../../state/recommend/explore.ts';
import { GREY } from '../../ui/charts/colours.ts';

export interface Group {
  name: string;
  /** A place in the palette. */
  colour: number;
  has(point: number): boolean;
}

export const genreGroup = ({ points, genres }: ItemMap, genre: string): Group => ({
  name: genre,
  colour: Math.max(0, genres.indexOf(genre)),
  has: (point) => points[point].genres.includes(genre),
});

/** A cluster is named after its best-known item. */
export function groupsOf(map: ItemMap, by: ColourBy): Group[] {
  if (by === 'genre') return map.genres.map((genre) => genreGroup(map, genre));
  return [...new Set(map.clusters)].map((cluster, colour) => ({
    name: `Like ${map.points[map.clusters.indexOf(cluster)].label}`,
    colour,
    has: (point) => map.clusters[point] === cluster,
  }));
}

/** Each point takes the colour of the first group that has it. */
export const coloursOf = (count: number, groups: readonly Group[]): Uint8Array =>
  new Uint8Array(count).map((_, point) => groups.find(({ has }) => has(point))?.colour ?? GREY);
