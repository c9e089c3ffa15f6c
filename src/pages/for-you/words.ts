import type { ItemKind, Scale } from '../../core/data/dataset.ts';
import { formatNumber } from '../../core/format.ts';
import type { Verdict } from '../../core/recommend/answers.ts';
import type { ModelFacts } from '../../core/recommend/facts.ts';
import { isInStars } from '../../core/recommend/scale.ts';

export const UNSEEN: Record<ItemKind, string> = {
  film: 'Haven’t seen',
  book: 'Haven’t read',
  artist: 'Haven’t heard',
  song: 'Haven’t heard',
  joke: 'Haven’t heard',
  product: 'Don’t know it',
  item: 'Don’t know it',
};

/** What one row of the data is called. */
export const rowWord = ({ scale }: ModelFacts): string => (scale ? 'rating' : 'user');

/** What one of my own answers is called. */
export const answerWord = ({ scale }: ModelFacts): string => (scale ? 'rating' : 'answer');

/** A shop's scale of 1 to 5 may be anything, so it is not called stars. */
export const namesStars = (scale: Scale, itemKind: ItemKind): boolean => isInStars(scale) && itemKind !== 'product';

export const valueText = (value: number, scale: Scale, itemKind: ItemKind): string =>
  namesStars(scale, itemKind)
    ? `${formatNumber(value, 2)} ${value === 1 ? 'star' : 'stars'}`
    : `${formatNumber(value, 3)} out of ${formatNumber(scale.max, 3)}`;

export function verdictText(verdict: Verdict, itemKind: ItemKind): string {
  if (verdict.kind === 'saved') return `On my ${savedListName(itemKind)}`;
  if (verdict.kind !== 'rated') return verdict.kind === 'unseen' ? UNSEEN[itemKind] : 'Hidden';
  if (verdict.scale) return valueText(verdict.value, verdict.scale, itemKind);
  return verdict.value > 0 ? 'Liked' : 'Not for me';
}

export const saidText = (verdict: Verdict, itemKind: ItemKind): string =>
  `${verdict.kind === 'saved' ? '' : 'You said: '}${verdictText(verdict, itemKind)}`;

/** "1995 · Comedy, Romance" */
export const detailsOf = ({ year, genres }: { year?: number; genres: string[] }): string =>
  [year, genres.slice(0, 3).join(', ')].filter(Boolean).join(' · ');

/** What the list of things saved for later is called. */
export const savedListName = (itemKind: ItemKind): string => (itemKind === 'film' ? 'watchlist' : 'saved list');
