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

export const valueText = (value: number, scale: Scale): string =>
  isInStars(scale)
    ? `${formatNumber(value, 2)} ${value === 1 ? 'star' : 'stars'}`
    : `${formatNumber(value, 3)} out of ${formatNumber(scale.max, 3)}`;

export function verdictText(verdict: Verdict, itemKind: ItemKind): string {
  if (verdict.kind !== 'rated') return verdict.kind === 'unseen' ? UNSEEN[itemKind] : 'Hidden';
  if (verdict.scale) return valueText(verdict.value, verdict.scale);
  return verdict.value > 0 ? 'Liked' : 'Not for me';
}

/** "1995 · Comedy, Romance" */
export const detailsOf = ({ year, genres }: { year?: number; genres: string[] }): string =>
  [year, genres.slice(0, 3).join(', ')].filter(Boolean).join(' · ');

/** "Amelie (Le Fabuleux destin d'Amélie Poulain)" is "Amelie" where room is short. */
export const shortTitle = (title: string): string => title.replace(/(?<=\S) \([^()]{8,}\)/g, '');
