import { type Dataset, type Events, type Ratings, selectRows } from '../data/dataset.ts';
import { rowsAsEvents } from '../data/events.ts';
import { InputError } from '../errors.ts';
import { countOf } from '../format.ts';
import { sparkHashInt, sparkHashText } from '../murmur.ts';
import type { Partition, Parts, Percents } from './splitter.ts';

// A row's label is its part. It depends on ids and times, never on how high a value is.
export const [TRAIN, VALIDATION, TEST, LEFT_OUT] = [0, 1, 2, 3];

const HASH_RANGE = 1_000_000;

export const pmod = (value: number, modulus: number): number => ((value % modulus) + modulus) % modulus;
export const partAt = (position: number, trainEnd: number, validationEnd: number): number =>
  position < trainEnd ? TRAIN : position < validationEnd ? VALIDATION : TEST;

export function partByHash([train, validation]: Percents): (hash: number) => number {
  const [trainEnd, validationEnd] = [train, train + validation].map((end) => Math.round((end * HASH_RANGE) / 100));
  return (hash) => partAt(pmod(hash, HASH_RANGE), trainEnd, validationEnd);
}

/** Each row's `hash(seed, hash(user), hash(item))`, as in Spark SQL. */
export function hashOfPairs({ userIds, itemIds, users, items }: Events, seed: number): (row: number) => number {
  const seedHash = sparkHashInt(seed);
  const userHashes = Int32Array.from(userIds, (id) => sparkHashInt(sparkHashText(id), seedHash));
  const itemHashes = Int32Array.from(itemIds, (id) => sparkHashText(id));
  return (row) => sparkHashInt(itemHashes[items[row]], userHashes[users[row]]);
}

/** Calls `visit` with the numbers of each user's rows, which it may reorder. */
export function forEachUser(users: Int32Array, visit: (rows: number[]) => void): void {
  for (let row = 0; row < users.length; ) {
    const own = [row++];
    while (users[row] === users[own[0]]) own.push(row++);
    visit(own);
  }
}

export const heldRows = (dataset: Dataset, labels: Uint8Array, label: number): Ratings =>
  selectRows({ ...dataset, times: null }, (row) => labels[row] === label).ratings;

/** Each pair goes to one part, with all of its events. */
export const partsOfRows = (dataset: Dataset, labels: Uint8Array): Parts => ({
  train: selectRows(dataset, (row) => labels[row] === TRAIN),
  validation: heldRows(dataset, labels, VALIDATION),
  test: heldRows(dataset, labels, TEST),
});

export const partitionOfRows = (dataset: Dataset, labels: Uint8Array, seed: number): Partition =>
  partitionBy(rowsAsEvents(dataset), labels, seed, (each) => partsOfRows(dataset, each));

/** A row's fold is Spark SQL's `pmod(hash(seed, hash(user), hash(item), 1), folds)`, unless it has another hash. */
export function partitionBy(
  rows: Events,
  labels: Uint8Array,
  seed: number,
  build: (labels: Uint8Array) => Parts,
  ownHash?: (row: number) => number,
): Partition {
  function partsOf(each: Uint8Array): Parts {
    const parts = build(each);
    if (parts.train.ratings.values.length > 0) return parts;
    throw new InputError(
      `This split of ${countOf(each.length, 'rating')} leaves nothing to train on. Give training a larger part, or use no split.`,
    );
  }
  return {
    rows,
    labels,
    holdout: () => partsOf(labels),
    whole: () => partsOf(labels.map((part) => (part === TEST ? TEST : TRAIN))),
    folds(count) {
      const hashOf = ownHash ?? hashOfPairs(rows, seed);
      const folds = labels.map((_, row) => pmod(sparkHashInt(1, hashOf(row)), count));
      const sizes = new Array<number>(count).fill(0);
      for (let row = 0; row < folds.length; row++) if (labels[row] !== TEST) sizes[folds[row]]++;
      if (sizes.includes(0)) {
        const total = sizes.reduce((sum, size) => sum + size);
        throw new InputError(`${countOf(total, 'rating')} cannot fill ${count} folds. Use fewer folds, or more data.`);
      }
      return sizes.map(
        (_, fold) => () =>
          partsOf(labels.map((part, row) => (part === TEST ? LEFT_OUT : folds[row] === fold ? VALIDATION : TRAIN))),
      );
    },
  };
}
