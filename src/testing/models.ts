import { datasetOf } from '../core/data/assemble.ts';
import type { Dataset, Feedback } from '../core/data/dataset.ts';
import type { Model, SparseVector } from '../core/models/model.ts';
import type { ModelSettings } from '../core/models/settings.ts';
import { fit } from '../core/models/train.ts';
import { createTrainingSet } from '../core/models/training-set.ts';
import { createRandom } from '../core/random.ts';

export type Row = [user: number, item: number, value: number];

export const indicesTo = (count: number): Int32Array => Int32Array.from({ length: count }, (_, index) => index);

export const sparseVectorOf = (ratings: [index: number, value: number][]): SparseVector => ({
  indices: Int32Array.from(ratings, ([index]) => index),
  values: Float32Array.from(ratings, ([, value]) => value),
});

export async function fitOn(data: Dataset, settings: ModelSettings, seed = 0): Promise<Model> {
  const set = createTrainingSet(data);
  return fit(set, settings, seed).finally(() => set.destroy());
}

export const predictOne = (model: Model, user: number, item: number): number =>
  model.predict(Int32Array.of(user), Int32Array.of(item))[0];

/** The predictions for every pair, user by user. */
export function predictAll(model: Model, { ratings: { userCount, itemCount } }: Dataset): Float32Array {
  const pairs = indicesTo(userCount * itemCount);
  return model.predict(
    pairs.map((pair) => pair / itemCount),
    pairs.map((pair) => pair % itemCount),
  );
}

export const largestGap = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Array.from(a, (value, at) => Math.abs(value - b[at])).reduce(
    (most, gap) => Math.max(most, gap),
    a.length === b.length ? 0 : Infinity,
  );

/** Random whole values from 1 to 5 on about half of the pairs; every user and item has some. */
export function randomRatings(users: number, items: number, feedback: Feedback = 'explicit'): Dataset {
  const random = createRandom(users * items);
  const rows: Row[] = [];
  for (let user = 0; user < users; user++) {
    for (let item = 0; item < items; item++) {
      if (user % items === item || item % users === user || random.next() < 0.5) {
        rows.push([user, item, 1 + random.below(5)]);
      }
    }
  }
  return datasetOf(rows, feedback);
}

export const likes = (user: number, item: number): boolean => user % 2 === item % 2;

/**
 * Even users like even items and odd users odd ones, and a quarter of the pairs are hidden. As ratings, liking is 5
 * and the rest 1; as interactions, only the liked pairs occur. The catalogue's genre tells even items from odd.
 */
export function checkerboard(feedback: Feedback, users = 60, items = 40): Dataset {
  const random = createRandom(1);
  const rows: Row[] = [];
  for (let user = 0; user < users; user++) {
    for (let item = 0; item < items; item++) {
      if (random.next() < 0.25) continue;
      if (likes(user, item)) rows.push([user, item, feedback === 'explicit' ? 5 : 2 + random.below(4)]);
      else if (feedback === 'explicit') rows.push([user, item, 1]);
    }
  }
  const data = datasetOf(rows, feedback);
  return {
    ...data,
    times: Uint32Array.from(data.ratings.items, (item, row) => 1000 * (row % 97) + item),
    catalogue: data.itemIds.map((id, item) => ({ id, title: id, genres: [item % 2 ? 'Odd' : 'Even'] })),
  };
}
