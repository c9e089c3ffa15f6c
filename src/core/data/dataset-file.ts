import {
  type Container,
  fingerprintOf,
  jsonSection,
  type NumberArray,
  readContainer,
  writeContainer,
} from '../files/container.ts';
import type { FileFormat } from '../files/format.ts';
import {
  type Dataset,
  type Events,
  type Feedback,
  type ItemKind,
  type Scale,
  type Times,
  userOffsets,
} from './dataset.ts';

/** Version 2 adds the events. Data without them is still written as version 1, and so keeps its fingerprint. */
export const DATASET_FORMAT: FileFormat = { name: 'latent-lab/dataset', version: 2 };

/** How a dataset travels between threads and into storage. The page's thread never opens the blob. */
export interface DatasetRef {
  /** A fingerprint of all the contents: equal for equal data. */
  id: string;
  /** A fingerprint of all that a split or a score depends on, whatever the items are called. */
  ratingsId: string;
  /** A fingerprint of the catalogue; null without one. */
  catalogueId: string | null;
  blob: Blob;
}

interface Meta {
  feedback: Feedback;
  statedScale: Scale | null;
  itemKind: ItemKind;
}

/** Any section that is added later counts as part of the ratings, unless it is named here. */
const isOfRatings = (section: string): boolean => section !== 'catalogue' && !section.startsWith('rejected');

const NO_CATALOGUE = jsonSection(null);

function sectionsOf(dataset: Dataset): Record<string, NumberArray> {
  const { ratings, times } = dataset;
  return {
    userIds: jsonSection(dataset.userIds),
    itemIds: jsonSection(dataset.itemIds),
    catalogue: jsonSection(dataset.catalogue),
    userOffsets: userOffsets(ratings),
    items: ratings.items,
    values: ratings.values,
    ...(times && { times }),
    ...(dataset.rejected && { rejectedUsers: dataset.rejected.users, rejectedItems: dataset.rejected.items }),
    ...(dataset.events && eventSections(dataset.events)),
  };
}

const eventSections = ({
  userIds,
  itemIds,
  merging,
  users,
  items,
  values,
  times,
}: Events): Record<string, NumberArray> => ({
  events: jsonSection({ userIds, itemIds, merging }),
  eventOffsets: userOffsets({ users, userCount: userIds.length }),
  eventItems: items,
  eventValues: values,
  ...(times && { eventTimes: times }),
});

async function readEvents(file: Container<Meta>): Promise<Events> {
  return {
    ...(await file.json<Pick<Events, 'userIds' | 'itemIds' | 'merging'>>('events')),
    users: usersOf(await file.array<Int32Array>('eventOffsets')),
    items: await file.array<Int32Array>('eventItems'),
    values: await file.array<Float32Array>('eventValues'),
    times: file.names.includes('eventTimes') ? await file.array<Times>('eventTimes') : null,
  };
}

function usersOf(offsets: Int32Array): Int32Array {
  const users = new Int32Array(offsets[offsets.length - 1]);
  for (let user = 0; user + 1 < offsets.length; user++) users.fill(user, offsets[user], offsets[user + 1]);
  return users;
}

const ratingsMeta = ({ feedback, statedScale }: Meta): unknown => [feedback, statedScale?.min, statedScale?.max];

/** The `ratingsId` that its file would have. */
export function ratingsFingerprint(dataset: Dataset): string {
  const sections = Object.entries(sectionsOf({ ...dataset, catalogue: null })).filter(([name]) => isOfRatings(name));
  return fingerprintOf(ratingsMeta(dataset), Object.fromEntries(sections));
}

export async function writeDataset(dataset: Dataset): Promise<DatasetRef> {
  const { feedback, statedScale, itemKind } = dataset;
  const format = dataset.events ? DATASET_FORMAT : { ...DATASET_FORMAT, version: 1 };
  return datasetRef(writeContainer<Meta>(format, { feedback, statedScale, itemKind }, sectionsOf(dataset)));
}

export async function datasetRef(blob: Blob): Promise<DatasetRef> {
  const file = await readContainer<Meta>(blob, DATASET_FORMAT);
  return {
    id: file.fingerprint,
    ratingsId: file.fingerprintOf(ratingsMeta(file.meta), file.names.filter(isOfRatings)),
    catalogueId: file.blob('catalogue').size === NO_CATALOGUE.length ? null : file.fingerprintOf(null, ['catalogue']),
    blob,
  };
}

/** `times: false` leaves the times and the events unread, which saves memory where nothing is split or fitted. */
export async function readDataset(blob: Blob, { times = true } = {}): Promise<Dataset> {
  const file = await readContainer<Meta>(blob, DATASET_FORMAT);
  const userIds = await file.json<string[]>('userIds');
  const itemIds = await file.json<string[]>('itemIds');
  const users = usersOf(await file.array<Int32Array>('userOffsets'));
  const items = await file.array<Int32Array>('items');
  const values = await file.array<Float32Array>('values');
  return {
    ...file.meta,
    userIds,
    itemIds,
    catalogue: await file.json('catalogue'),
    ratings: { users, items, values, userCount: userIds.length, itemCount: itemIds.length },
    times: times && file.names.includes('times') ? await file.array<Times>('times') : null,
    ...(times && file.names.includes('events') && { events: await readEvents(file) }),
    ...(file.names.includes('rejectedUsers') && {
      rejected: {
        users: await file.array<Int32Array>('rejectedUsers'),
        items: await file.array<Int32Array>('rejectedItems'),
      },
    }),
  };
}
