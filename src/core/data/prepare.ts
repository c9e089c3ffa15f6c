import { InputError } from '../errors.ts';
import type { PrepareOptions } from '../experiment/data-spec.ts';
import { formatNumber } from '../format.ts';
import { sparkHashInt, sparkHashText } from '../murmur.ts';
import { compact } from './compact.ts';
import { countEach, type Dataset, selectRows } from './dataset.ts';
import { filterEvents } from './events.ts';
import { binarise } from './values.ts';

const BUCKETS = 1_000_000;
/** Keeps the draw apart from those of the split and the folds. */
const SALT = 2;

/** Applies the options in their order. Users and items that are left with no rating leave the dataset. */
export function prepareDataset(dataset: Dataset, options: PrepareOptions = {}): Dataset {
  const { binary, subsample, minUserRatings = 1, minItemRatings = 1 } = options;
  let prepared = dataset;
  if (binary) {
    prepared = binarise(prepared, binary.min);
    refuseEmpty(prepared, `No value is ${formatNumber(binary.min ?? 0)} or more. Choose a lower threshold.`);
  }
  if (subsample) prepared = subsampleUsers(prepared, subsample.share, subsample.seed);
  if (minUserRatings > 1 || minItemRatings > 1) prepared = keepBusy(prepared, minUserRatings, minItemRatings);
  return prepared === dataset ? dataset : compact(prepared);
}

/** In Spark SQL: `pmod(hash(seed, hash(user), 2), 1000000) < round(share * 1000000)`. */
function subsampleUsers(dataset: Dataset, share: number, seed: number): Dataset {
  const seeded = sparkHashInt(seed);
  const isDrawn = (id: string): boolean => {
    const hash = sparkHashInt(SALT, sparkHashInt(sparkHashText(id), seeded));
    return ((hash % BUCKETS) + BUCKETS) % BUCKETS < Math.round(share * BUCKETS);
  };
  const stays = dataset.userIds.map(isDrawn);
  const kept = selectRows(dataset, (row) => stays[dataset.ratings.users[row]]);
  refuseEmpty(kept, `A subsample of ${formatNumber(share * 100)}% keeps no user. Choose a larger share.`);
  return kept.events ? { ...kept, events: filterEvents(kept.events, isDrawn) } : kept;
}

/** Dropping an item can take a user below the minimum, and so on; it repeats until both minimums hold. */
function keepBusy(dataset: Dataset, perUser: number, perItem: number): Dataset {
  const { users, items, userCount, itemCount } = dataset.ratings;
  const userCounts = countEach(users, userCount);
  const itemCounts = countEach(items, itemCount);
  const dropped = new Uint8Array(users.length);
  for (let settled = false; !settled; ) {
    settled = true;
    for (let row = 0; row < users.length; row++) {
      if (dropped[row] || (userCounts[users[row]] >= perUser && itemCounts[items[row]] >= perItem)) continue;
      dropped[row] = 1;
      userCounts[users[row]]--;
      itemCounts[items[row]]--;
      settled = false;
    }
  }
  const kept = selectRows(dataset, (row) => !dropped[row]);
  refuseEmpty(kept, `No ratings are left when each user needs ${perUser} and each item ${perItem}. Lower a minimum.`);
  if (!kept.events) return kept;
  const busyUsers = new Set(dataset.userIds.filter((_, user) => userCounts[user] > 0));
  const busyItems = new Set(dataset.itemIds.filter((_, item) => itemCounts[item] > 0));
  return {
    ...kept,
    events: filterEvents(
      kept.events,
      (id) => busyUsers.has(id),
      (id) => busyItems.has(id),
    ),
  };
}

function refuseEmpty({ ratings }: Dataset, message: string): void {
  if (ratings.values.length === 0) throw new InputError(message);
}
