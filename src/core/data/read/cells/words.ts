import { listOf } from '../../../format.ts';
import type { Plan } from '../report.ts';

/* Values that are written as words: ticks, thumbs and the usual five-step answers. */

const YES_OR_NO: [value: number, words: RegExp][] = [
  [1, /^(yes|y|true|x|✓|✔|like|liked|up|👍|seen|watched|ja|oui|s[ií])$/],
  [0, /^(no|n|false|dislike|disliked|down|👎|nein|non)$/],
];
const FIVE_STEPS: [value: number, words: RegExp][] = [
  [5, /^(loved?( it)?|excellent|great|amazing|very good|very satisfied|strongly (agree|like))$/],
  [4, /^(liked?( it)?|good|satisfied|agree)$/],
  [3, /^((it was )?(ok|okay)|neutral|average|fair|meh|so-so)$/],
  [2, /^(disliked?( it)?|did ?n[o'’]t like( it)?|poor|bad|dissatisfied|disagree)$/],
  [1, /^(hated?( it)?|terrible|awful|very (poor|bad|dissatisfied)|strongly (disagree|dislike))$/],
];

/** What people write in a matrix, among ratings, for something they cannot rate. */
export const NOT_SEEN =
  /^(x|(i )?(have ?n[o'’]?t|not|never|did ?n[o'’]?t) (seen?|watch(ed)?|read|rated)( it)?|unseen|unrated)$/i;

const valueIn = (scale: typeof YES_OR_NO, word: string): number | undefined =>
  scale.find(([, words]) => words.test(word))?.[0];

/** The value of each word in the cells, or null unless nine in ten of them are words of one known scale. */
export function findWords(cells: readonly string[]): NonNullable<Plan['words']> | null {
  const said = cells.filter((cell) => cell.length === 1 || !NOT_SEEN.test(cell)).map((cell) => cell.toLowerCase());
  const distinct = [...new Set(said)];
  if (distinct.length > 20) return null;
  const [best] = [YES_OR_NO, FIVE_STEPS]
    .map((scale) =>
      distinct.flatMap((word) => {
        const value = valueIn(scale, word);
        return value === undefined ? [] : [{ word, value }];
      }),
    )
    .sort((a, b) => b.length - a.length);
  const known = said.filter((cell) => best.some(({ word }) => word === cell)).length;
  return known > said.length * 0.9 ? best.sort((a, b) => a.value - b.value) : null;
}

export const describeWords = (words: NonNullable<Plan['words']>): string =>
  `The values are words, and were read as numbers: ${listOf(words.map(({ word, value }) => `"${word}" as ${value}`))}.`;
