import type { CatalogueMetric } from './metric.ts';

export const coverage: CatalogueMetric = {
  label: 'Coverage',
  help: 'The share of the catalogue that appears in anyone’s list.',
  input: 'lists',
  better: 'high',
  overall: ({ timesListed }) => timesListed.filter((times) => times > 0).length / timesListed.length,
};
