import { type Dataset, type Times, userOffsets } from '../data/dataset.ts';
import { datesOf, partsOfEvents, timedEvents } from './by-time.ts';
import { partAt, partitionBy, partitionOfRows, partsOfRows, pmod } from './labels.ts';
import { BY_PERCENT, type Parts, type Percents, type Splitter } from './splitter.ts';

/** Where nothing repeats the parts keep the data's own indices, from which ALS draws its starting factors. */
const partsOf = (data: Dataset, labels: Uint8Array): Parts => (data.events ? partsOfEvents : partsOfRows)(data, labels);

export const time: Splitter<{ parts: Percents }> = {
  ...BY_PERCENT,
  label: 'By time, over all ratings',
  help: 'The oldest ratings train. Users who came later are cold.',
  example: 'time:60,20,20',
  needsTimes: true,
  chronological: true,
  seeded: false,
  split(data, { parts }, seed) {
    const events = timedEvents(data, 'time');
    const { times } = events;
    const labels = new Uint8Array(times.length);
    labelOldestFirst(times, endsOf(times.length, parts), labels);
    const partition = partitionBy(events, labels, seed, (each) => ({
      ...partsOf(data, each),
      dates: datesOf(times, each),
    }));
    // Its folds are drawn by chance, and have no dates of their own.
    return { ...partition, folds: partitionBy(events, labels, seed, (each) => partsOf(data, each)).folds };
  },
};

export const userTime: Splitter<{ parts: Percents }> = {
  ...time,
  label: 'By time, within each user',
  help: 'Each user’s oldest ratings train, and their newest test.',
  example: 'user-time:60,20,20',
  split(data, { parts }, seed) {
    const events = timedEvents(data, 'user-time');
    const { times, users, userIds } = events;
    const offsets = userOffsets({ users, userCount: userIds.length });
    const labels = new Uint8Array(times.length);
    for (let user = 0; user + 1 < offsets.length; user++) {
      const [from, to] = [offsets[user], offsets[user + 1]];
      const ends = endsOf(to - from, parts).map((end) => Math.max(1, end));
      labelOldestFirst(times.subarray(from, to), ends, labels.subarray(from, to));
    }
    return partitionBy(events, labels, seed, (each) => partsOf(data, each));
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
    const { times } = timedEvents({ ...data, events: undefined }, 'digit');
    return partitionOfRows(
      data,
      new Uint8Array(times.length).map((_, row) => partAt(pmod(Math.floor(times[row]), 10), 6, 8)),
      seed,
    );
  },
};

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
