import { type Dataset, selectRows } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { countOf } from '../format.ts';
import { sparkHashInt, sparkHashText } from '../murmur.ts';
import type { Partition, Parts } from './splitter.ts';

// A row's label is its part. It depends on ids and times alone, never on a value.
const [TRAIN, VALIDATION, TEST, LEFT_OUT] = [0, 1, 2, 3];

export const pmod = (value: number, modulus: number): number => ((value % modulus) + modulus) % modulus;
export const partAt = (position: number, trainEnd: number, validationEnd: number): number =>
  position < trainEnd ? TRAIN : position < validationEnd ? VALIDATION : TEST;

/** Labels each row from Spark SQL's `hash(seed, hash(user), hash(item))`. */
export function labelByHash(dataset: Dataset, seed: number, label: (hash: number) => number): Uint8Array {
  const { users, items } = dataset.ratings;
  const seedHash = sparkHashInt(seed);
  const userHashes = Int32Array.from(dataset.userIds, (id) => sparkHashInt(sparkHashText(id), seedHash));
  const itemHashes = Int32Array.from(dataset.itemIds, (id) => sparkHashText(id));
  const labels = new Uint8Array(users.length);
  for (let row = 0; row < labels.length; row++) {
    labels[row] = label(sparkHashInt(itemHashes[items[row]], userHashes[users[row]]));
  }
  return labels;
}

function partsOf(dataset: Dataset, labels: Uint8Array): Parts {
  const train = selectRows(dataset, (row) => labels[row] === TRAIN);
  if (train.ratings.values.length === 0) {
    throw new InputError(
      `This split of ${countOf(labels.length, 'rating')} leaves nothing to train on. Give training a larger part, or use no split.`,
    );
  }
  const [validation, test] = [VALIDATION, TEST].map(
    (part) => selectRows({ ...dataset, times: null }, (row) => labels[row] === part).ratings,
  );
  return { train, validation, test };
}

/** A row's fold is Spark SQL's `pmod(hash(seed, hash(user), hash(item), 1), folds)`. */
export const partitionBy = (dataset: Dataset, labels: Uint8Array, seed: number): Partition => ({
  holdout: () => partsOf(dataset, labels),
  whole: () =>
    partsOf(
      dataset,
      labels.map((part) => (part === TEST ? TEST : TRAIN)),
    ),
  folds(count) {
    const folds = labelByHash(dataset, seed, (hash) => pmod(sparkHashInt(1, hash), count));
    const sizes = new Array<number>(count).fill(0);
    for (let row = 0; row < folds.length; row++) if (labels[row] !== TEST) sizes[folds[row]]++;
    if (sizes.includes(0)) {
      const rows = sizes.reduce((sum, size) => sum + size);
      throw new InputError(`${countOf(rows, 'rating')} cannot fill ${count} folds. Use fewer folds, or more data.`);
    }
    return sizes.map(
      (_, fold) => () =>
        partsOf(
          dataset,
          labels.map((part, row) => (part === TEST ? LEFT_OUT : folds[row] === fold ? VALIDATION : TRAIN)),
        ),
    );
  },
});
