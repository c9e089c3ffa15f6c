import { itemOf } from '../data/dataset.ts';
import { lazy } from '../lazy.ts';
import type { TrainedModel } from '../models/model.ts';
import { createSearch } from './search.ts';
import { otherNames, splitYear, titleKey, titleParts, titleWords } from './titles.ts';

const CANDIDATES = 10;
/** "It" is a word of many titles and near to none: the shorter name must be this share of the longer. */
const LEAST_LENGTH_SHARE = 0.6;

/** The item that a title may mean, though it is not written so. It is for the user to confirm, never to be assumed. */
export function createNearMatcher(trained: TrainedModel): (text: string) => number | undefined {
  const { data } = trained;
  const search = lazy(() => createSearch(trained));
  const years = new Set(data.itemIds.map((_, item) => itemOf(data, item).year));

  function nearest(title: string, among: (item: number) => boolean): number | undefined {
    const { length } = titleKey(title);
    const isAsLong = (name: string): boolean => {
      const own = titleKey(name).length;
      return Math.min(own, length) >= LEAST_LENGTH_SHARE * Math.max(own, length);
    };
    // Otherwise the search may find one part of a long title, while another happens to have the right length.
    const sharesAWord = (name: string): boolean =>
      titleWords(title).some((word) => titleKey(name).includes(word.slice(0, 3)));
    return search()(title, CANDIDATES, among).find((item) => {
      const name = itemOf(data, item).title;
      return [name, ...[...otherNames(name), ...titleParts(name)].filter(sharesAWord)].some(isAsLong);
    });
  }

  return (text) => {
    const { title, year } = splitYear(text);
    if (year === undefined) return nearest(title, () => true);
    if (![undefined, year - 1, year, year + 1].some((near) => years.has(near))) return undefined;
    const within = (slack: number) => (item: number) => Math.abs((itemOf(data, item).year ?? year) - year) <= slack;
    // A subtitle that the catalogue lacks is forgiven only in the very year.
    const [first, ...rest] = titleParts(title);
    return nearest(title, within(1)) ?? (rest.length > 0 ? nearest(first, within(0)) : undefined);
  };
}
