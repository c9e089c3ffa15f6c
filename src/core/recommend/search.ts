import MiniSearch, { type Query, type SearchResult } from 'minisearch';
import { itemOf } from '../data/dataset.ts';
import type { TrainedModel } from '../models/model.ts';
import { otherNames, titleKey, titleWords } from './titles.ts';

/** The best match comes first. `among` narrows the items before any is chosen. */
export type Search = (query: string, most: number, among?: (item: number) => boolean) => number[];

/** With two edits "Nolan" is "woman", so only long words get two. Numbers must be right. */
const editsAllowed = (word: string): number => (/\d/.test(word) || word.length < 4 ? 0 : word.length < 8 ? 1 : 2);

/** The word with each pair of neighbouring letters swapped: one slip, though it counts as two edits. */
const swapsOf = (word: string): string[] =>
  /\d/.test(word) || word.length < 3
    ? []
    : Array.from(word.slice(1), (_, at) => word.slice(0, at) + word[at + 1] + word[at] + word.slice(at + 2));

const forgiving = (word: string, prefix: boolean): Query => ({
  combineWith: 'OR',
  queries: [{ queries: [word], fuzzy: editsAllowed(word), prefix }, ...swapsOf(word).filter((swap) => swap !== word)],
});

/** Where no title has every word, one is offered that has most of the words and this share of their letters. */
const LEAST_SHARE = 2 / 3;

/** Finds the model's items by title, year or id, forgiving typos, accents and "The". */
export function createSearch({ data, itemCounts }: TrainedModel): Search {
  const index = new MiniSearch({ fields: ['words', 'joined', 'code'], tokenize: (text) => text.split(' ') });
  const keys = data.itemIds.map((id, item) => {
    const { title, year } = itemOf(data, item);
    const joined = [title, ...otherNames(title)].map(titleKey);
    const words = [...titleWords(title), year ?? ''].join(' ');
    index.add({ id: item, words, joined: joined.join(' '), code: title === id ? '' : titleKey(id) });
    return joined;
  });

  return (query, most, among = () => true) => {
    const words = titleWords(query);
    const key = titleKey(query);
    const find = (wanted: Query, field: string): SearchResult[] =>
      index.search(wanted, { fields: [field], boost: { code: 0.01 }, filter: ({ id }) => among(id) });
    const queries = words.map((word, at) => forgiving(word, at === words.length - 1));
    const withMostWords = (): SearchResult[] => {
      const holders = queries.map((wanted) => new Set(find(wanted, 'words').map(({ id }) => id)));
      return find({ combineWith: 'OR', queries }, 'words').filter(({ id }) => {
        const held = words.filter((_, at) => holders[at].has(id));
        return held.length > words.length / 2 && held.join('').length >= LEAST_SHARE * key.length;
      });
    };
    const matches = [
      ...find({ combineWith: 'AND', queries }, 'words'),
      ...find(forgiving(key, true), 'joined'),
      ...find(key, 'code'),
    ];
    // Among near matches people mean the well-known one, so fame counts for more than the text's own score.
    const merit = ({ id, score, terms }: SearchResult): number => {
      const asTyped = words.every((word) => terms.some((term) => term.includes(word)));
      const closeness = keys[id].includes(key) ? 6 : keys[id][0].startsWith(key) ? 4 : asTyped ? 3 : 0;
      return closeness + Math.log1p(itemCounts[id]) + Math.log(score);
    };
    const ranked = (matches.length > 0 ? matches : withMostWords())
      .map((match) => [match.id as number, merit(match)])
      .sort((a, b) => b[1] - a[1]);
    return [...new Set(ranked.map(([item]) => item))].slice(0, most);
  };
}
