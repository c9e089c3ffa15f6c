import type { CatalogueMetric, FullList, ListMetric } from './metric.ts';

export const coverage: CatalogueMetric = {
  label: 'Coverage',
  help: 'The share of the catalogue that appears in anyone’s list.',
  input: 'lists',
  better: 'high',
  overall: ({ timesListed }) => timesListed.filter((times) => times > 0).length / timesListed.length,
};

/** The mean of −log2(the share of users who have the item): self-information, as in Zhou et al. (2010). */
export const novelty: ListMetric<FullList> = {
  label: 'Novelty',
  help: 'How little known the listed items are, in bits: each bit halves the share of users who have them.',
  input: 'lists',
  better: 'high',
  compute({ items, shareOf }) {
    let bits = 0;
    for (let place = 0; place < items.length; place++) bits -= Math.log2(shareOf(items[place]));
    return bits / items.length;
  },
};

/** Σ (2j − n − 1) x_j / (n Σ x), where x_1 ≤ … ≤ x_n count the lists that hold each item. */
export const gini: CatalogueMetric = {
  label: 'Gini',
  help: 'How unevenly the lists treat the catalogue: 0 if every item is listed as often, near 1 if a few take all.',
  input: 'lists',
  better: 'low',
  overall({ timesListed }) {
    const n = timesListed.length;
    const weighted = timesListed.toSorted().reduce((sum, times, at) => sum + (2 * at + 1 - n) * times, 0);
    return weighted / (n * timesListed.reduce((sum, times) => sum + times, 0));
  },
};
