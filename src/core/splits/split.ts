import { type Dataset, type Ratings, selectRows } from '../data/dataset.ts';
import { allItemIds, indexOfIds } from '../data/ids.ts';
import { InputError } from '../errors.ts';
import type { SplitSpec } from '../experiment/experiment.ts';
import { countOf } from '../format.ts';
import { labelFolds, labelParts, TEST, TRAIN, VALIDATION } from './labels.ts';
import type { Parts } from './parts.ts';

/** `testData` is the other file of a `file` split. */
export function splitDataset(dataset: Dataset, spec: SplitSpec, seed: number, testData?: Dataset): Parts {
  const labels = labelParts(dataset, spec, seed);
  return {
    train: trainingRows(dataset, (row) => labels[row] === TRAIN),
    validation: heldOutRows(dataset, (row) => labels[row] === VALIDATION),
    test: testRows(dataset, labels, spec, testData),
  };
}

/** Cross-validation over every row that is not test. A fold is built when asked for, so only one need be in memory. */
export interface Folds {
  count: number;
  at(fold: number): Omit<Parts, 'test'>;
  /** What the winner is refitted on: all the folds together, with no validation part. */
  whole(): Parts;
}

export function foldsOf(dataset: Dataset, spec: SplitSpec, seed: number, count: number, testData?: Dataset): Folds {
  const parts = labelParts(dataset, spec, seed);
  const folds = labelFolds(dataset, count, seed);
  const sizes = new Int32Array(count);
  for (let row = 0; row < folds.length; row++) if (parts[row] !== TEST) sizes[folds[row]]++;
  if (sizes.includes(0)) {
    const rows = sizes.reduce((sum, size) => sum + size);
    throw new InputError(`${countOf(rows, 'rating')} cannot fill ${count} folds. Use fewer folds, or more data.`);
  }
  return {
    count,
    at: (fold) => ({
      train: trainingRows(dataset, (row) => parts[row] !== TEST && folds[row] !== fold),
      validation: heldOutRows(dataset, (row) => parts[row] !== TEST && folds[row] === fold),
    }),
    whole: () => ({
      train: trainingRows(dataset, (row) => parts[row] !== TEST),
      validation: heldOutRows(dataset, () => false),
      test: testRows(dataset, parts, spec, testData),
    }),
  };
}

function trainingRows(dataset: Dataset, keep: (row: number) => boolean): Dataset {
  const train = selectRows(dataset, keep);
  if (train.ratings.values.length > 0) return train;
  const rows = countOf(dataset.ratings.values.length, 'rating');
  throw new InputError(
    `This split of ${rows} leaves nothing to train on. Give training a larger part, or use no split.`,
  );
}

const heldOutRows = (dataset: Dataset, keep: (row: number) => boolean): Ratings =>
  selectRows({ ...dataset, times: null }, keep).ratings;

function testRows(dataset: Dataset, labels: Uint8Array, spec: SplitSpec, testData?: Dataset): Ratings {
  if (spec.kind !== 'file') return heldOutRows(dataset, (row) => labels[row] === TEST);
  if (!testData) {
    throw new InputError(`This experiment tests on the file ${spec.test}. Supply that file, or choose another split.`);
  }
  return renumber(testData, dataset);
}

/** The rows of `other` in the indices of `known`, sorted again. Ids that `known` lacks are numbered after its own. */
function renumber(other: Dataset, known: Dataset): Ratings {
  const [userOf, userCount] = extendIds(known.userIds, other.userIds);
  const [itemOf, itemCount] = extendIds(allItemIds(known), other.itemIds);
  const users = other.ratings.users.map((user) => userOf[user]);
  const items = other.ratings.items.map((item) => itemOf[item]);
  const order = users.map((_, row) => row).sort((a, b) => users[a] - users[b] || items[a] - items[b]);
  return {
    users: order.map((row) => users[row]),
    items: order.map((row) => items[row]),
    values: Float32Array.from(order, (row) => other.ratings.values[row]),
    userCount,
    itemCount,
  };
}

function extendIds(known: readonly string[], other: readonly string[]): [indices: Int32Array, count: number] {
  const indexOf = indexOfIds(known);
  let count = known.length;
  return [Int32Array.from(other, (id) => indexOf.get(id) ?? count++), count];
}
