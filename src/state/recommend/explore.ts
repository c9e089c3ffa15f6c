import { create } from 'zustand';
import { navigate, useRoute } from '../app/route.ts';

export type ColourBy = 'cluster' | 'genre';

interface Explore {
  colourBy: ColourBy;
  /** The principal directions that run across and up, from 0. */
  axes: [across: number, up: number];
  unitLength: boolean;
  includeRare: boolean;
}

export const useExplore = create<Explore>(() => ({
  colourBy: 'cluster',
  axes: [0, 1],
  unitLength: true,
  includeRare: false,
}));

/** The id in `#/explore?item=ID`. */
export const useChosenId = (): string | null => useRoute(({ query }) => new URLSearchParams(query).get('item'));

export const chooseItem = (id: string | undefined): void =>
  navigate('explore', { query: id === undefined ? '' : String(new URLSearchParams({ item: id })), replace: true });
