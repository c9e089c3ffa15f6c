import type { Ratings } from '../data/dataset.ts';
import type { EvaluationSpec } from '../experiment/experiment.ts';
import type { Model } from '../models/model.ts';
import { createRandom } from '../random.ts';
import { forEachBlock, type Trained } from './errors.ts';

/** The fewest training ratings in each bucket. The first holds the cold rows. */
const BUCKET_STARTS = [0, 1, 3, 10, 30, 100, 300, 1000];
const SAMPLE_SIZE = 2000;

export interface ErrorBucket {
  /** The training ratings that its users or items have: "0", "3–9", "1000+". */
  label: string;
  rows: number;
  rmse: number;
  mae: number;
}

export interface ErrorDetails {
  /** Buckets with no scored row are left out. */
  byUserCount: ErrorBucket[];
  byItemCount: ErrorBucket[];
  /** About 2,000 scored rows, the same ones for every model. */
  sample: { actual: number; predicted: number }[];
}

export function errorDetails(
  set: Trained,
  model: Pick<Model, 'predict'>,
  ratings: Ratings,
  spec: EvaluationSpec,
): ErrorDetails {
  const byUser = createBuckets(set.userCounts);
  const byItem = createBuckets(set.itemCounts);
  const sample: ErrorDetails['sample'] = [];
  const sampledShare = SAMPLE_SIZE / ratings.values.length;
  const random = createRandom(0);
  forEachBlock(set, model, ratings, spec, ({ users, items, values }, predictions) => {
    for (let row = 0; row < values.length; row++) {
      const error = predictions[row] - values[row];
      if (Number.isNaN(error)) continue;
      byUser.add(users[row], error);
      byItem.add(items[row], error);
      if (random.next() < sampledShare) sample.push({ actual: values[row], predicted: predictions[row] });
    }
  });
  return { byUserCount: byUser.result(), byItemCount: byItem.result(), sample };
}

function createBuckets(counts: Int32Array): { add(index: number, error: number): void; result(): ErrorBucket[] } {
  const bucketOf = counts.map((count) => BUCKET_STARTS.findLastIndex((start) => count >= start));
  const totals = BUCKET_STARTS.map((_, bucket) => ({ label: labelOf(bucket), rows: 0, squares: 0, sizes: 0 }));
  return {
    add(index, error) {
      const total = totals[bucketOf[index] ?? 0];
      total.rows++;
      total.squares += error * error;
      total.sizes += Math.abs(error);
    },
    result: () =>
      totals
        .filter(({ rows }) => rows > 0)
        .map(({ label, rows, squares, sizes }) => ({
          label,
          rows,
          rmse: Math.sqrt(squares / rows),
          mae: sizes / rows,
        })),
  };
}

function labelOf(bucket: number): string {
  const [start, next] = BUCKET_STARTS.slice(bucket);
  if (next === undefined) return `${start}+`;
  return next - start === 1 ? `${start}` : `${start}–${next - 1}`;
}
