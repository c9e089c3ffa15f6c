import { copySparseRows, transpose } from '../../kernel/index.ts';
import type { SparseRows } from '../../kernel/types.ts';
import { countEach, type Dataset, meanOf, type Scale, scaleOf } from '../data/dataset.ts';
import { lazy } from '../lazy.ts';
import { type Biases, COLD_DAMPING, fitBiases } from './biases.ts';
import type { SeenItems, SparseVector } from './model.ts';

/** A split's training rows, and what every fit on them needs. Each part is built once, when first read. */
export interface TrainingSet {
  readonly data: Dataset;
  readonly userCounts: Int32Array;
  readonly itemCounts: Int32Array;
  readonly seen: SeenItems;
  readonly scale: Scale;
  readonly mean: number;
  /** What predicts a row whose user or item was never trained. */
  readonly biases: Biases;
  readonly byUser: SparseRows;
  readonly byItem: SparseRows;
  ratingsOf(user: number): SparseVector;
  /** Frees `byUser` and `byItem`. The rest, and the models fitted on it, stay usable. */
  destroy(): void;
}

/** `counted` stands in for the items' counts where a model has left its ratings behind. */
export function createTrainingSet(data: Dataset, counted?: Int32Array): TrainingSet {
  const { users, items, values, userCount, itemCount } = data.ratings;
  const itemCounts = lazy(() => (values.length === 0 && counted) || countEach(items, itemCount));
  const seen = lazy(() => ({ offsets: offsetsOfSorted(users, userCount), items }));
  const userCounts = lazy(() =>
    seen()
      .offsets.subarray(1)
      .map((end, user) => end - seen().offsets[user]),
  );
  const scale = lazy(() => scaleOf(data));
  const mean = lazy(() => meanOf(values));
  const biases = lazy(() => fitBiases(data.ratings, COLD_DAMPING));
  let byUser: SparseRows | undefined;
  let byItem: SparseRows | undefined;
  return {
    data,
    get userCounts() {
      return userCounts();
    },
    get itemCounts() {
      return itemCounts();
    },
    get seen() {
      return seen();
    },
    get scale() {
      return scale();
    },
    get mean() {
      return mean();
    },
    get biases() {
      return biases();
    },
    get byUser() {
      byUser ??= copySparseRows(seen().offsets, items, values);
      return byUser;
    },
    get byItem() {
      byItem ??= transpose(this.byUser, itemCount);
      return byItem;
    },
    ratingsOf(user) {
      const [start = 0, end = start] = seen().offsets.subarray(user, user + 2);
      return { indices: items.subarray(start, end), values: values.subarray(start, end) };
    },
    destroy() {
      byUser?.destroy();
      byItem?.destroy();
      byUser = undefined;
      byItem = undefined;
    },
  };
}

/** As `userOffsets`, without reading every row: it strides on while the user stays the same. */
function offsetsOfSorted(users: Int32Array, userCount: number): Int32Array {
  const offsets = new Int32Array(userCount + 1);
  for (let user = 0, row = 0; user < userCount; user++) {
    while (row + 16 < users.length && users[row + 16] === user) row += 16;
    while (row < users.length && users[row] === user) row++;
    offsets[user + 1] = row;
  }
  if (offsets[userCount] < users.length) throw new RangeError('The ratings are not sorted by user.');
  return offsets;
}

/** The same rows with other values. */
export const withValues = (data: Dataset, values: Float32Array): Dataset => ({
  ...data,
  ratings: { ...data.ratings, values },
});

/** 1 for each user or item that has a rating. */
export const flagsOf = (counts: Int32Array): Uint8Array => new Uint8Array(counts.map((count) => Math.min(count, 1)));

/** Runs `use` on a temporary set: the same rows with other values. */
export async function usingValues<T>(
  { data }: TrainingSet,
  values: Float32Array,
  use: (set: TrainingSet) => Promise<T>,
): Promise<T> {
  const temporary = createTrainingSet(withValues(data, values));
  try {
    return await use(temporary);
  } finally {
    temporary.destroy();
  }
}
