import { type Dataset, userOffsets } from '../data/dataset.ts';
import { InputError } from '../errors.ts';
import { countOf } from '../format.ts';
import { partAt, partitionBy, pmod } from './labels.ts';
import { BY_PERCENT, type Percents, type Splitter } from './splitter.ts';

type Times = NonNullable<Dataset['times']>;

export const time: Splitter<{ parts: Percents }> = {
  ...BY_PERCENT,
  label: 'By time, over all ratings',
  help: 'The oldest ratings train. Users who came later are cold.',
  example: 'time:60,20,20',
  needsTimes: true,
  seeded: false,
  split(data, { parts }, seed) {
    const times = timesOf(data, 'time');
    const labels = new Uint8Array(times.length);
    labelOldestFirst(times, endsOf(times.length, parts), labels);
    return partitionBy(data, labels, seed);
  },
};

export const userTime: Splitter<{ parts: Percents }> = {
  ...time,
  label: 'By time, within each user',
  help: 'Each user’s oldest ratings train, and their newest test.',
  example: 'user-time:60,20,20',
  split(data, { parts }, seed) {
    const [times, offsets] = [timesOf(data, 'user-time'), userOffsets(data.ratings)];
    const labels = new Uint8Array(times.length);
    for (let user = 0; user + 1 < offsets.length; user++) {
      const [from, to] = [offsets[user], offsets[user + 1]];
      const ends = endsOf(to - from, parts).map((end) => Math.max(1, end));
      labelOldestFirst(times.subarray(from, to), ends, labels.subarray(from, to));
    }
    return partitionBy(data, labels, seed);
  },
};

export const digit: Splitter<object> = {
  label: 'By the time’s last digit',
  help: 'Seconds ending in 0 to 5 train, 6 and 7 validate, 8 and 9 test.',
  schema: {},
  example: 'digit',
  needsTimes: true,
  seeded: false,
  holdsOut: () => ({ validation: true, test: true }),
  split(data, _, seed) {
    const times = timesOf(data, 'digit');
    return partitionBy(
      data,
      new Uint8Array(times.length).map((_, row) => partAt(pmod(Math.floor(times[row]), 10), 6, 8)),
      seed,
    );
  },
};

function timesOf({ times }: Dataset, kind: string): Times {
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
