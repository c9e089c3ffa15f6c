import type { CatalogueItem } from '../data/dataset.ts';

const ARTICLES = new Set(['the', 'a', 'an', 'le', 'la', 'les', 'l', 'el', 'los', 'las', 'il', 'der', 'die', 'das']);
/** Letters that Unicode does not split into a plain letter and an accent. */
const PLAIN: Record<string, string> = { ø: 'o', æ: 'ae', œ: 'oe', ß: 'ss', ł: 'l', đ: 'd', ı: 'i', '&': ' and ' };

/** A title's words in lower case, without accents, punctuation, or an article at either end. */
export function titleWords(title: string): string[] {
  const words = title
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}|(?<=\p{L}{2})['’]/gu, '')
    .replace(/[øæœßłđı&]/g, (letter) => PLAIN[letter])
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
  if (words.length > 1 && ARTICLES.has(words[0])) return words.slice(1);
  return words.length > 1 && ARTICLES.has(words[words.length - 1]) ? words.slice(0, -1) : words;
}

/** Equal for "Matrix, The", "the matrix" and "The Mätrix". */
export const titleKey = (title: string): string => titleWords(title).join('') || title.trim();

/** "Seven (a.k.a. Se7en)" also goes by "Seven" and by "Se7en". */
export function otherNames(title: string): string[] {
  const bracketed = Array.from(title.matchAll(/\((?:a\.k\.a\. )?([^()]+)\)/g), ([, name]) => name);
  return bracketed.length === 0 ? [] : [title.replace(/\([^()]*\)/g, ''), ...bracketed];
}

/** "Alien (1979)" */
export const fullTitle = ({ title, year }: Pick<CatalogueItem, 'title' | 'year'>): string =>
  year === undefined ? title : `${title} (${year})`;
