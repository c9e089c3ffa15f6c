import { itemOf } from '../data/dataset.ts';
import { idFinder } from '../data/ids.ts';
import { lazy } from '../lazy.ts';
import type { TrainedModel } from '../models/model.ts';
import { otherNames, splitYear, titleKey, titleParts } from './titles.ts';

/** Finds the model's items from what another file calls them. It never guesses at a misspelling. */
export interface Matcher {
  byId(id: string): number | undefined;
  byLink(site: 'imdb' | 'tmdb', id: string): number | undefined;
  /** The year may also end the title, in brackets. Without one, the most rated item of that title is meant. */
  byTitle(title: string, year?: number): number | undefined;
}

const linkNumber = (id: string): number => Number(id.replace(/^tt/i, ''));

export function createMatcher({ data, itemCounts }: Pick<TrainedModel, 'data' | 'itemCounts'>): Matcher {
  const entries = data.itemIds.map((_, item) => itemOf(data, item));

  const linksTo = (site: 'imdb' | 'tmdb'): (() => Map<number, number>) =>
    lazy(() => new Map(entries.flatMap((entry, item) => (entry[site] ? [[linkNumber(entry[site]), item]] : []))));
  const links = { imdb: linksTo('imdb'), tmdb: linksTo('tmdb') };

  const indexBy = (namesOf: (title: string) => string[]): (() => Map<string, number[]>) =>
    lazy(() => {
      const index = new Map<string, number[]>();
      entries.forEach(({ title }, item) => {
        for (const key of new Set(namesOf(title).map(titleKey))) index.get(key)?.push(item) ?? index.set(key, [item]);
      });
      return index;
    });
  const [whole, other, parts] = [(title: string) => [title], otherNames, titleParts].map(indexBy);

  function find(title: string, year: number | undefined): number | undefined {
    const keys = [title, ...otherNames(title)].map(titleKey);
    if (keys[0] === '') return undefined;
    const within = (years: number) => (item: number) =>
      Math.abs((entries[item].year ?? year ?? 0) - (year ?? 0)) <= years;
    // Catalogues differ by a year where a festival came before the release.
    for (const fits of year === undefined ? [() => true] : [within(0), within(1)]) {
      for (const index of [whole(), other()]) {
        // Without a year, "Mug (Large)" has nothing to show that it is "Mug (Small)" or "Bowl (Large)".
        const tried = year === undefined && index === other() ? keys.slice(0, 1) : keys;
        const found = tried.map((key) => index.get(key)?.filter(fits) ?? []).find((items) => items.length > 0);
        if (found) return found.reduce((best, item) => (itemCounts[item] > itemCounts[best] ? item : best));
      }
    }
    const sameYear = parts()
      .get(keys[0])
      ?.filter((item) => year !== undefined && entries[item].year === year);
    return sameYear?.length === 1 ? sameYear[0] : undefined;
  }

  return {
    byId: idFinder(data.itemIds),
    byLink: (site, id) => links[site]().get(linkNumber(id)),
    byTitle(title, year) {
      const stated = splitYear(title);
      return find(stated.title, year ?? stated.year);
    },
  };
}
