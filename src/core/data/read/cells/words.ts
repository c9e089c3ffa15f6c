import { listOf } from '../../../format.ts';
import type { Plan } from '../report.ts';

/* Values that are written as words: ticks, thumbs and the usual five-step answers. */

const YES_OR_NO: [value: number, words: RegExp][] = [
  [1, /^(yes|y|true|x|✓|✔|like|liked|up|👍|seen|watched|ja|oui|s[ií])$/],
  [0, /^(no|n|false|dislike|disliked|down|👎|nein|non)$/],
];
const QUALITY = '(satisfied|likely|interested|important|useful|helpful)';
const LACK = '(dissatisfied|unsatisfied|unlikely|uninterested|unimportant)';
/** Places on a line from 1 to 5. Those between the whole steps belong to scales that are finer, or lean one way. */
const STEPS: [value: number, words: RegExp][] = [
  [
    5,
    new RegExp(
      `^(loved?( it)?|excellent|outstanding|amazing|always|(very|extremely) ${QUALITY}|strongly (agree|like))$`,
    ),
  ],
  [4.6, /^(very good|great|really liked?( it)?)$/],
  [4, new RegExp(`^(liked?( it)?|good|agree|often|${QUALITY})$`)],
  [3.6, new RegExp(`^(above average|(somewhat|slightly|fairly) (agree|like|${QUALITY}))$`)],
  [3, /^((it was )?(ok|okay)|neutral|average|meh|so-so|sometimes|undecided|neither .+ nor .+)$/],
  [2.8, /^fair$/],
  [2.4, new RegExp(`^(below average|(somewhat|slightly|fairly) (disagree|dislike|${LACK}))$`)],
  [2, new RegExp(`^(disliked?( it)?|did ?n[o'’]t like( it)?|poor|bad|disagree|rarely|seldom|${LACK})$`)],
  [
    1,
    new RegExp(
      `^(hated?( it)?|terrible|awful|never|very (poor|bad)|(very|extremely) ${LACK}|not at all ${QUALITY}|strongly (disagree|dislike))$`,
    ),
  ],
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
  const [best] = [YES_OR_NO, STEPS]
    .map((scale) =>
      distinct.flatMap((word) => {
        const value = valueIn(scale, word);
        return value === undefined ? [] : [{ word, value }];
      }),
    )
    .sort((a, b) => b.length - a.length);
  const known = said.filter((cell) => best.some(({ word }) => word === cell)).length;
  return known > said.length * 0.9 ? numbered(best.sort((a, b) => a.value - b.value)) : null;
}

/** Each word takes its nearest whole step. Where two would share one, as from "Poor" to "Excellent", they count off. */
function numbered(words: NonNullable<Plan['words']>): NonNullable<Plan['words']> {
  const places = [...new Set(words.map(({ value }) => value))];
  const apart = new Set(places.map(Math.round)).size === places.length;
  const lowest = Math.max(1, 6 - places.length);
  return words.map(({ word, value }) => ({ word, value: apart ? Math.round(value) : lowest + places.indexOf(value) }));
}

export const describeWords = (words: NonNullable<Plan['words']>): string =>
  `The values are words, and were read as numbers: ${listOf(words.map(({ word, value }) => `"${word}" as ${value}`))}.`;
