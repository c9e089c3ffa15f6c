import type { CatalogueItem, ItemKind } from '../data/dataset.ts';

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

/** What is left of "Birdman: Or (The Unexpected Virtue of Ignorance)" is no title. */
const UNFINISHED = /([:,;–-]|[\s:,](or|and|&))$/i;

/** A title less the brackets that end it, which hold its other names. Brackets elsewhere are part of the title. */
function splitTitle(title: string): { main: string; aliases: string[] } {
  const [, rest, alias] = /^(.*\S)\s*\((?:a\.k\.a\. )?([^()]*[^()\s])\s*\)$/.exec(title) ?? [];
  if (!rest || UNFINISHED.test(rest)) return { main: title, aliases: [] };
  const { main, aliases } = splitTitle(rest);
  return { main, aliases: [...aliases, alias] };
}

/** "Seven (a.k.a. Se7en)" also goes by "Seven" and by "Se7en". */
export function otherNames(title: string): string[] {
  const { main, aliases } = splitTitle(title.trim());
  return aliases.length === 0 ? [] : [main, ...aliases];
}

/** "Star Wars: Episode V - The Empire Strikes Back" is sold under its first part and under its last. */
export const titleParts = (title: string): string[] => splitTitle(title).main.split(/: | - /);

/** A bracket shorter than this is a part or an edition, "(Part 1)", and no other name. */
const SHORTEST_ALIAS = 8;

/**
 * "Amelie (Le Fabuleux destin d'Amélie Poulain)" is "Amelie" where room is short. Only films and books have other
 * names: a product's or a song's brackets tell it from the next.
 */
export function shortTitle(title: string, kind: ItemKind): string {
  if (kind !== 'film' && kind !== 'book') return title;
  const { main, aliases } = splitTitle(title);
  const kept = aliases.filter((alias) => alias.length < SHORTEST_ALIAS && !title.includes(`a.k.a. ${alias}`));
  return [main, ...kept.map((alias) => `(${alias})`)].join(' ');
}

/** "Alien (1979)" is the title "Alien" and the year 1979. */
export function splitYear(text: string): { title: string; year?: number } {
  const [, title, year] = /^(.*\S)\s*\((\d{4})\)\s*$/.exec(text) ?? [];
  return title ? { title, year: Number(year) } : { title: text };
}

/** "Alien (1979)" */
export const fullTitle = ({ title, year }: Pick<CatalogueItem, 'title' | 'year'>): string =>
  year === undefined ? title : `${title} (${year})`;
