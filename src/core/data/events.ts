import { throwIfHalted } from '../../kernel/halt.ts';
import { compact } from './compact.ts';
import { type Dataset, type Events, keepWhere, selectRows } from './dataset.ts';
import { indexOfIds } from './ids.ts';
import { binarise, withoutCancelled } from './values.ts';

/** The rows as events. Nothing repeats among them. */
export const rowsAsEvents = ({ userIds, itemIds, ratings, times }: Dataset): Events => ({
  userIds,
  itemIds,
  users: ratings.users,
  items: ratings.items,
  values: ratings.values,
  times,
  merging: { summed: false },
});

/** Every event, whether or not a pair repeats. */
export const eventsOf = (dataset: Dataset): Events => dataset.events ?? rowsAsEvents(dataset);

/** False for a return or a dislike, which takes away from a pair. */
export const isInteraction = ({ merging, values }: Events, event: number): boolean =>
  !merging.summed || values[event] > 0;

const repeatsLast = ({ users, items }: Events, event: number): boolean =>
  items[event] === items[event - 1] && users[event] === users[event - 1];

function pickEvents(events: Events, keep: (event: number) => boolean): Events {
  const pick = keepWhere(events.values.length, keep);
  if (!pick) return events;
  const { users, items, values, times } = events;
  return { ...events, users: pick(users), items: pick(items), values: pick(values), times: times && pick(times) };
}

const ifRepeating = (events: Events): Events | undefined =>
  events.users.some((_, event) => event > 0 && repeatsLast(events, event)) ? events : undefined;

/** For a filter on the rows: the events of the users and items that it keeps. */
export function filterEvents(
  events: Events,
  keepsUser: (id: string) => boolean,
  keepsItem: (id: string) => boolean = () => true,
): Events | undefined {
  const [users, items] = [events.userIds.map(keepsUser), events.itemIds.map(keepsItem)];
  return ifRepeating(pickEvents(events, (event) => users[events.users[event]] && items[events.items[event]]));
}

/** What reading a file of just these events would give. Nothing in it depends on the others. */
export function datasetOfEvents(dataset: Dataset, keep: (event: number) => boolean): Dataset {
  if (!dataset.events) return compact(selectRows(dataset, keep));
  const events = pickEvents(dataset.events, keep);
  const { userIds, itemIds, users, items, times, merging } = events;
  const values = events.values.slice();
  for (let event = 0, sum = 0; merging.summed && event < values.length; event++) {
    sum = (repeatsLast(events, event) ? sum : 0) + values[event];
    values[event] = sum;
  }
  const all: Dataset = {
    ...dataset,
    userIds,
    itemIds,
    ratings: { users, items, values, userCount: userIds.length, itemCount: itemIds.length },
    times,
    catalogue: catalogueFor(itemIds, dataset),
    rejected: undefined,
    events: ifRepeating(events),
  };
  // A pair's last event has its latest time, and by now its whole value.
  const merged = selectRows(all, (event) => !repeatsLast(events, event + 1));
  const net = merging.cancels ? withoutCancelled(merged, merging.cancels.zeroRejects) : merged;
  return compact(merging.binary ? binarise(net, merging.binary.min) : net);
}

function catalogueFor(itemIds: string[], { catalogue }: Dataset): Dataset['catalogue'] {
  if (!catalogue) return null;
  const [described, listed] = [new Map(catalogue.map((item) => [item.id, item])), new Set(itemIds)];
  return [
    ...itemIds.map((id) => described.get(id) ?? { id, title: id, genres: [] }),
    ...catalogue.filter(({ id }) => !listed.has(id)),
  ];
}

/** Calls `visit` for each interaction that lies behind a row. Its time is NaN where there is none. */
export function forEachInteraction(dataset: Dataset, visit: (row: number, time: number) => void): void {
  throwIfHalted();
  const { ratings, events } = dataset;
  if (!events) {
    for (let row = 0; row < ratings.values.length; row++) visit(row, dataset.times?.[row] ?? Number.NaN);
    return;
  }
  const [userIndex, itemIndex] = [indexOfIds(events.userIds), indexOfIds(events.itemIds)];
  const itemOf = Int32Array.from(dataset.itemIds, (id) => itemIndex.get(id) ?? -1);
  const firstOfUser = new Int32Array(events.userIds.length);
  for (let event = events.users.length - 1; event >= 0; event--) firstOfUser[events.users[event]] = event;
  const rowOfItem = new Int32Array(events.itemIds.length).fill(-1);
  for (let start = 0, end = 0; start < ratings.users.length; start = end) {
    while (ratings.users[end] === ratings.users[start]) rowOfItem[itemOf[ratings.items[end]]] = end++;
    const user = userIndex.get(dataset.userIds[ratings.users[start]]) ?? -1;
    for (let event = firstOfUser[user]; user >= 0 && events.users[event] === user; event++) {
      const row = rowOfItem[events.items[event]];
      if (row >= start && isInteraction(events, event)) visit(row, events.times?.[event] ?? Number.NaN);
    }
  }
}
