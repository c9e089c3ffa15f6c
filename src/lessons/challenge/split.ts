import Papa from 'papaparse';
import { compact } from '../../core/data/compact.ts';
import { countEach, type Dataset, type Events, selectRows } from '../../core/data/dataset.ts';
import { compareText, indexOfIds } from '../../core/data/ids.ts';
import { InputError } from '../../core/errors.ts';
import { csvLine, unguardCell } from '../../core/files/csv.ts';
import type { Pair } from '../../core/models/predict-pairs.ts';
import { partitionOf, type SplitSpec } from '../../core/splits/registry.ts';
import { countShared, renumber } from '../../core/splits/test-file.ts';

/** A part of a split keeps the events of the whole log. These are the ones behind its own rows, and their ids alone. */
function ownEvents({ events, ratings, userIds, itemIds }: Dataset): Events | undefined {
  if (!events) return undefined;
  const [userAt, itemAt] = [indexOfIds(userIds), indexOfIds(itemIds)];
  const userOf = events.userIds.map((id) => userAt.get(id) ?? Number.NaN);
  const itemOf = events.itemIds.map((id) => itemAt.get(id) ?? Number.NaN);
  const pairOf = (user: number, item: number): number => user * itemIds.length + item;
  const rows = new Set(Array.from(ratings.users, (user, row) => pairOf(user, ratings.items[row])));
  const [userIn, itemIn] = [(at: number) => userOf[events.users[at]], (at: number) => itemOf[events.items[at]]];
  const kept = [...events.users.keys()]
    .filter((at) => rows.has(pairOf(userIn(at), itemIn(at))))
    .sort((a, b) => userIn(a) - userIn(b) || itemIn(a) - itemIn(b) || a - b);
  if (kept.length === rows.size) return undefined;
  const { times, values, merging } = events;
  return {
    userIds,
    itemIds,
    merging,
    users: Int32Array.from(kept, userIn),
    items: Int32Array.from(kept, itemIn),
    values: Float32Array.from(kept, (at) => values[at]),
    times: times && Float64Array.from(kept, (at) => times[at]),
  };
}

/** The training part says nothing of the test part: not by an event, an id without rows, a dislike, or the catalogue's order. */
function withoutTraces(part: Dataset): Dataset {
  const train = compact({ ...part, rejected: undefined });
  const { catalogue, itemIds } = train;
  const unrated = catalogue?.slice(itemIds.length).sort((a, b) => compareText(a.id, b.id)) ?? [];
  return {
    ...train,
    events: ownEvents(train),
    catalogue: catalogue && [...catalogue.slice(0, itemIds.length), ...unrated],
  };
}

/** Two datasets that stand alone. Test rows of users who have no training row are in neither: nobody could serve them. */
export function splitChallenge(data: Dataset, split: SplitSpec, seed: number): { train: Dataset; test: Dataset } {
  const parts = partitionOf(data, split, seed).whole();
  const { feedback, statedScale, itemKind } = data;
  const { users: userIds, items: itemIds } = parts.ids ?? { users: parts.train.userIds, items: parts.train.itemIds };
  const trained = countEach(parts.train.ratings.users, userIds.length);
  const heldOut = {
    userIds,
    itemIds,
    feedback,
    statedScale,
    itemKind,
    ratings: parts.test,
    times: null,
    catalogue: null,
  };
  const test = selectRows(heldOut, (row) => trained[parts.test.users[row]] > 0);
  if (test.ratings.values.length === 0) {
    throw new InputError('That leaves nothing to test on. Hold out a larger share, or choose the rows in another way.');
  }
  return { train: withoutTraces(parts.train), test: compact(test) };
}

export function pairsCsv({ ratings: { users, items }, userIds, itemIds }: Dataset): string {
  return (
    csvLine(['user', 'item']) + Array.from(users, (user, row) => csvLine([userIds[user], itemIds[items[row]]])).join('')
  );
}

export const readPairsCsv = (text: string): Pair[] =>
  Papa.parse<string[]>(text, { delimiter: ',', skipEmptyLines: true })
    .data.slice(1)
    .map(([user, item = '']) => ({ user: unguardCell(user), item: unguardCell(item) }));

/** Whether `other` holds far more of the test pairs than unrelated data with the same ids would. */
export function holdsTestRows(other: Dataset, test: Dataset): boolean {
  const { ratings } = other;
  const pairs = renumber(test, other).test;
  const known = pairs.users.filter(
    (user, row) => user < ratings.userCount && pairs.items[row] < ratings.itemCount,
  ).length;
  const density = ratings.values.length / (ratings.userCount * ratings.itemCount);
  return countShared(ratings, pairs) > known * Math.min(0.95, Math.max(0.3, 2 * density));
}
