import MiniSearch from 'minisearch';
import { itemOf } from '../data/dataset.ts';
import type { TrainedModel } from '../models/model.ts';
import { otherNames, titleKey, titleWords } from './titles.ts';

/** Two swapped letters count as two edits. Numbers must be right. */
const editsAllowed = (word: string): number => (/\d/.test(word) || word.length < 3 ? 0 : word.length < 5 ? 1 : 2);

/** Finds the model's items by title, year or id, forgiving typos, accents and "The". The best match comes first. */
export function createSearch({ data, itemCounts }: TrainedModel): (query: string, most: number) => number[] {
  const index = new MiniSearch({ fields: ['words', 'joined', 'code'], tokenize: (text) => text.split(' ') });
  const keys = data.itemIds.map((id, item) => {
    const { title, year } = itemOf(data, item);
    const joined = [title, ...otherNames(title)].map(titleKey);
    const words = [...titleWords(title), year ?? ''].join(' ');
    index.add({ id: item, words, joined: joined.join(' '), code: title === id ? '' : titleKey(id) });
    return joined;
  });

  return (query, most) => {
    const words = titleWords(query);
    const key = titleKey(query);
    const options = {
      combineWith: 'AND' as const,
      fuzzy: editsAllowed,
      prefix: (_: string, at: number, all: string[]) => at === all.length - 1,
      fields: ['words'],
    };
    const matches = [
      ...index.search(words.join(' '), options),
      ...index.search(key, { ...options, fields: ['joined'] }),
      ...index.search(key, { fields: ['code'], boost: { code: 0.01 } }),
    ];
    const found = matches.length > 0 ? matches : index.search(words.join(' '), { ...options, combineWith: 'OR' });
    // Among near matches people mean the well-known one, so fame counts for more than the text's own score.
    const merit = ({ id, score, terms }: (typeof found)[number]): number => {
      const asTyped = words.every((word) => terms.some((term) => term.includes(word)));
      const closeness = keys[id].includes(key) ? 6 : keys[id][0].startsWith(key) ? 4 : asTyped ? 3 : 0;
      return closeness + Math.log1p(itemCounts[id]) + Math.log(score);
    };
    const ranked = found.map((match) => [match.id as number, merit(match)]).sort((a, b) => b[1] - a[1]);
    return [...new Set(ranked.map(([item]) => item))].slice(0, most);
  };
}
