import { labelByHash, partAt, partitionBy, pmod } from './labels.ts';
import { BY_PERCENT, type Percents, type Splitter } from './splitter.ts';

const HASH_RANGE = 1_000_000;

export const random: Splitter<{ parts: Percents }> = {
  ...BY_PERCENT,
  label: 'Random',
  help: 'Each rating falls in a part by the seed, whatever the order of the rows.',
  example: 'random:60,20,20',
  needsTimes: false,
  seeded: true,
  split(data, { parts: [train, validation] }, seed) {
    const [trainEnd, validationEnd] = [train, train + validation].map((end) => Math.round((end * HASH_RANGE) / 100));
    return partitionBy(
      data,
      labelByHash(data, seed, (hash) => partAt(pmod(hash, HASH_RANGE), trainEnd, validationEnd)),
      seed,
    );
  },
};
