import { type Dataset, userOffsets } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import type { SplitSpec } from '../experiment/experiment.ts';
import { countOf } from '../format.ts';
import { sparkHashInt, sparkHashText } from '../murmur.ts';

export const TRAIN = 0;
export const VALIDATION = 1;
export const TEST = 2;

type Percents = readonly [train: number, validation: number, test: number];
type Times = NonNullable<Dataset['times']>;

const HASH_RANGE = 1_000_000;

const pmod = (value: number, modulus: number): number => ((value % modulus) + modulus) % modulus;
const partAt = (position: number, trainEnd: number, validationEnd: number): number =>
  position < trainEnd ? TRAIN : position < validationEnd ? VALIDATION : TEST;

/** Each row's part. It depends on ids and times alone, never on a value. */
export function labelParts(dataset: Dataset, spec: SplitSpec, seed: number): Uint8Array {
  switch (spec.kind) {
    case 'random': {
      const [train, validation] = spec.parts;
      const trainEnd = Math.round(train * 10_000);
      const validationEnd = Math.round((train + validation) * 10_000);
      return labelByHash(dataset, seed, (hash) => partAt(pmod(hash, HASH_RANGE), trainEnd, validationEnd));
    }
    case 'time':
      return labelByTime(timesOf(dataset, spec), spec.parts);
    case 'user-time':
      return labelByUserTime(userOffsets(dataset.ratings), timesOf(dataset, spec), spec.parts);
    case 'digit':
      return labelByDigit(timesOf(dataset, spec));
    default:
      return new Uint8Array(dataset.ratings.values.length);
  }
}

/** Each row's fold: Spark SQL's `pmod(hash(seed, hash(user), hash(item), 1), folds)`. */
export const labelFolds = (dataset: Dataset, folds: number, seed: number): Uint8Array =>
  labelByHash(dataset, seed, (hash) => pmod(sparkHashInt(1, hash), folds));

/** Labels each row from Spark SQL's `hash(seed, hash(user), hash(item))`. */
function labelByHash(dataset: Dataset, seed: number, label: (hash: number) => number): Uint8Array {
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

function timesOf({ times }: Dataset, { kind }: SplitSpec): Times {
  const needs = `The ${kind} split needs a time for every rating`;
  if (!times)
    throw new InputError(`${needs}, and this data has no times. Use a random split, or name the time column.`);
  let missing = 0;
  for (let row = 0; row < times.length; row++) if (Number.isNaN(times[row])) missing++;
  if (missing > 0) {
    throw new InputError(`${needs}, and it is missing in ${countOf(missing, 'row')}. Use a random split.`);
  }
  return times;
}

function endsOf(rows: number, [train, validation]: Percents): [trainEnd: number, validationEnd: number] {
  return [Math.floor((rows * train) / 100), Math.floor((rows * (train + validation)) / 100)];
}

function labelByTime(times: Times, percents: Percents): Uint8Array {
  const labels = new Uint8Array(times.length);
  labelOldestFirst(times, endsOf(times.length, percents), labels);
  return labels;
}

function labelByUserTime(offsets: Int32Array, times: Times, percents: Percents): Uint8Array {
  const labels = new Uint8Array(times.length);
  for (let user = 0; user + 1 < offsets.length; user++) {
    const [from, to] = [offsets[user], offsets[user + 1]];
    const ends = endsOf(to - from, percents).map((end) => Math.max(1, end));
    labelOldestFirst(times.subarray(from, to), ends, labels.subarray(from, to));
  }
  return labels;
}

/**
 * Adds 1 to a row's label for each of `ends` that its position in time has reached.
 * Equal times keep their row order, which is by user and then item, so only the times need sorting.
 */
function labelOldestFirst(times: Times, ends: number[], labels: Uint8Array): void {
  const sorted = times.slice().sort();
  for (const end of ends) {
    if (end >= sorted.length) continue;
    const boundary = sorted[end];
    let tiesBefore = end - sorted.indexOf(boundary);
    for (let row = 0; row < times.length; row++) {
      if (times[row] > boundary || (times[row] === boundary && tiesBefore-- <= 0)) labels[row]++;
    }
  }
}

function labelByDigit(times: Times): Uint8Array {
  const labels = new Uint8Array(times.length);
  for (let row = 0; row < labels.length; row++) labels[row] = partAt(pmod(Math.floor(times[row]), 10), 6, 8);
  return labels;
}
