import { jsonSection, type NumberArray, readContainer, writeContainer } from '../files/container.ts';
import type { FileFormat } from '../files/format.ts';
import { type Dataset, type Feedback, type ItemKind, type Scale, userOffsets } from './dataset.ts';

export const DATASET_FORMAT: FileFormat = { name: 'latent-lab/dataset', version: 1 };

/** How a dataset travels between threads and into storage. The page's thread never opens the blob. */
export interface DatasetRef {
  /** A fingerprint of the contents: equal for equal data. */
  id: string;
  blob: Blob;
}

interface Meta {
  feedback: Feedback;
  statedScale: Scale | null;
  itemKind: ItemKind;
}

export async function writeDataset(dataset: Dataset): Promise<DatasetRef> {
  const { ratings, times, feedback, statedScale, itemKind } = dataset;
  const sections: Record<string, NumberArray> = {
    userIds: jsonSection(dataset.userIds),
    itemIds: jsonSection(dataset.itemIds),
    catalogue: jsonSection(dataset.catalogue),
    userOffsets: userOffsets(ratings),
    items: ratings.items,
    values: ratings.values,
    ...(times && { times }),
    ...(dataset.rejected && { rejectedUsers: dataset.rejected.users, rejectedItems: dataset.rejected.items }),
  };
  return datasetRef(writeContainer<Meta>(DATASET_FORMAT, { feedback, statedScale, itemKind }, sections));
}

export async function datasetRef(blob: Blob): Promise<DatasetRef> {
  return { id: (await readContainer(blob, DATASET_FORMAT)).fingerprint, blob };
}

/** `times: false` leaves the times unread, which saves a quarter of the memory where no split needs them. */
export async function readDataset(blob: Blob, { times = true } = {}): Promise<Dataset> {
  const file = await readContainer<Meta>(blob, DATASET_FORMAT);
  const userIds = await file.json<string[]>('userIds');
  const itemIds = await file.json<string[]>('itemIds');
  const offsets = await file.array<Int32Array>('userOffsets');
  const items = await file.array<Int32Array>('items');
  const values = await file.array<Float32Array>('values');
  const users = new Int32Array(items.length);
  for (let user = 0; user < userIds.length; user++) users.fill(user, offsets[user], offsets[user + 1]);
  return {
    ...file.meta,
    userIds,
    itemIds,
    catalogue: await file.json('catalogue'),
    ratings: { users, items, values, userCount: userIds.length, itemCount: itemIds.length },
    times: times && file.names.includes('times') ? await file.array<Float64Array | Uint32Array>('times') : null,
    ...(file.names.includes('rejectedUsers') && {
      rejected: {
        users: await file.array<Int32Array>('rejectedUsers'),
        items: await file.array<Int32Array>('rejectedItems'),
      },
    }),
  };
}
