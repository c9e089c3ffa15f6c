import { sortRatings } from '../data/assemble.ts';
import type { Dataset, Events, Ratings, Times } from '../data/dataset.ts';
import { datasetOfEvents, eventsOf } from '../data/events.ts';
import { allItemIds, indexOfIds } from '../data/ids.ts';
import { describePeriod, periodOf } from '../data/period.ts';
import { InputError } from '../errors.ts';
import { countOf } from '../format.ts';
import { TEST, TRAIN, VALIDATION } from './labels.ts';
import type { Dates, Parts } from './splitter.ts';

/** The events of data in which each has a time. */
export function timedEvents(dataset: Dataset, kind: string): Events & { times: Times } {
  const events = eventsOf(dataset);
  const { times } = events;
  const needs = `The ${kind} split needs a time for every rating`;
  if (!times)
    throw new InputError(`${needs}, and this data has no times. Use a random split, or name the time column.`);
  let missing = 0;
  for (let event = 0; event < times.length; event++) if (Number.isNaN(times[event])) missing++;
  if (missing > 0) {
    const period = periodOf(times);
    const others = period ? ` The others run from ${describePeriod(period)}.` : '';
    throw new InputError(`${needs}, and it is missing in ${countOf(missing, 'row')}.${others} Use a random split.`);
  }
  return { ...events, times };
}

/**
 * Cuts the events first, and merges repeats within each part. The training part is then what a file of its own would
 * give, down to its indices, so nothing from a later part can reach it.
 */
export function partsOfEvents(dataset: Dataset, labels: Uint8Array): Parts {
  const partOf = (label: number, from: Dataset): Dataset => datasetOfEvents(from, (event) => labels[event] === label);
  const train = partOf(TRAIN, dataset);
  const ids = { users: [...train.userIds], items: allItemIds(train) };
  const [validation, test] = [VALIDATION, TEST].map((label): Ratings => {
    const { userIds, itemIds, ratings } = partOf(label, { ...dataset, catalogue: null });
    const [userOf, itemOf] = [extend(ids.users, userIds), extend(ids.items, itemIds)];
    return sortRatings({
      users: ratings.users.map((user) => userOf[user]),
      items: ratings.items.map((item) => itemOf[item]),
      values: ratings.values.slice(),
      userCount: ids.users.length,
      itemCount: ids.items.length,
    });
  });
  return { train, validation, test, ids };
}

/** Each id's place in `known`, to which the new ones are added. */
function extend(known: string[], ids: readonly string[]): Int32Array {
  const indexOf = indexOfIds(known);
  return Int32Array.from(ids, (id) => indexOf.get(id) ?? known.push(id) - 1);
}

export function datesOf(times: Times, labels: Uint8Array): Dates {
  const [train, validation, test] = [TRAIN, VALIDATION, TEST].map((label) =>
    periodOf(times, (event) => labels[event] === label),
  );
  return { train, ...(validation && { validation }), ...(test && { test }) };
}
