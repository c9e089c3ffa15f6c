import { countEach, type Dataset, type Ratings } from '../data/dataset.ts';
import { rowsAsEvents } from '../data/events.ts';
import { sparkHashInt, sparkHashText } from '../murmur.ts';
import {
  forEachUser,
  hashOfPairs,
  heldRows,
  partByHash,
  partitionBy,
  partsOfRows,
  TEST,
  VALIDATION,
} from './labels.ts';
import { BY_PERCENT, type Partition, type Parts, type Percents, percentsText, type Splitter } from './splitter.ts';

/** Keep these draws apart from each other, and from those of the folds and of a subsample. */
const SALTS = { users: 3, items: 4 };
const GIVEN_SHARE = 0.8;
const GIVEN = 4;

export const users: Splitter<{ parts: Percents }> = {
  ...BY_PERCENT,
  label: 'New users',
  help: 'Whole users are held out. The model is told 80% of a newcomer’s ratings, and judged on the rest.',
  example: 'users:80,10,10',
  text: percentsText(['80', '10', '10']),
  needsTimes: false,
  seeded: true,
  split(data, { parts }, seed) {
    const hashOf = hashOfPairs(rowsAsEvents(data), seed);
    const isGiven = new Uint8Array(data.ratings.users.length);
    forEachUser(data.ratings.users, (own) => {
      own.sort((a, b) => hashOf(a) - hashOf(b) || a - b);
      for (const row of own.slice(0, Math.max(1, Math.floor(GIVEN_SHARE * own.length)))) isGiven[row] = 1;
    });
    const withGiven = (labels: Uint8Array): Uint8Array =>
      labels.map((part, row) => (isGiven[row] && (part === VALIDATION || part === TEST) ? GIVEN : part));
    const partition = holdOutWhole(data, 'users', parts, seed, (labels) => {
      const marked = withGiven(labels);
      return { ...partsOfRows(data, marked), given: heldRows(data, marked, GIVEN) };
    });
    // Written out as files, what a newcomer tells the model is training data.
    return { ...partition, labels: withGiven(partition.labels).map((part) => part % GIVEN) };
  },
};

export const items: Splitter<{ parts: Percents }> = {
  ...BY_PERCENT,
  label: 'New items',
  help: 'Whole items are held out, and lists are drawn from those alone. Only a model that reads the catalogue can know them.',
  example: 'items:80,0,20',
  needsTimes: false,
  seeded: true,
  split: (data, { parts }, seed) =>
    holdOutWhole(data, 'items', parts, seed, (labels) => {
      const split = partsOfRows(data, labels);
      return { ...split, candidates: { validation: itemsIn(split.validation), test: itemsIn(split.test) } };
    }),
};

function itemsIn({ items: column, itemCount }: Ratings): Int32Array {
  const counts = countEach(column, itemCount);
  return counts.map((_, item) => item).filter((item) => counts[item] > 0);
}

/** A row goes where Spark SQL's `hash(seed, hash(id), salt)` of its user or item sends it, in the folds too. */
function holdOutWhole(
  data: Dataset,
  side: 'users' | 'items',
  percents: Percents,
  seed: number,
  partsOf: (labels: Uint8Array) => Parts,
): Partition {
  const ids = side === 'users' ? data.userIds : data.itemIds;
  const hashes = Int32Array.from(ids, (id) =>
    sparkHashInt(SALTS[side], sparkHashInt(sparkHashText(id), sparkHashInt(seed))),
  );
  const hashOf = (row: number): number => hashes[data.ratings[side][row]];
  const partOf = partByHash(percents);
  const labels = new Uint8Array(data.ratings.users.length).map((_, row) => partOf(hashOf(row)));
  return partitionBy(rowsAsEvents(data), labels, seed, partsOf, hashOf);
}
