import { throwIfHalted } from '../../kernel/halt.ts';
import { rowsAsEvents } from '../data/events.ts';
import { hashOfPairs, partByHash, partitionOfRows } from './labels.ts';
import { BY_PERCENT, type Percents, type Splitter } from './splitter.ts';

const HALT_ROWS = 1 << 20;

export const random: Splitter<{ parts: Percents }> = {
  ...BY_PERCENT,
  label: 'Random',
  help: 'Each rating falls in a part by the seed, whatever the order of the rows.',
  example: 'random:60,20,20',
  needsTimes: false,
  seeded: true,
  split(data, { parts }, seed) {
    const [hashOf, partOf] = [hashOfPairs(rowsAsEvents(data), seed), partByHash(parts)];
    const labels = new Uint8Array(data.ratings.values.length);
    for (let row = 0; row < labels.length; row++) {
      if (row % HALT_ROWS === 0) throwIfHalted();
      labels[row] = partOf(hashOf(row));
    }
    return partitionOfRows(data, labels, seed);
  },
};
