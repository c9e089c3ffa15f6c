import type { Job } from '../../job.ts';
import { scaleColumns, sumRows, withColumns } from '../dense.ts';
import type { SideName } from '../factors/factor-model.ts';
import { truncatedSvd } from '../factors/truncated-svd.ts';
import type { Dense } from '../model.ts';
import { type TrainingSet, usingValues } from '../training-set.ts';

// Which items a user chose to rate says much about their taste, as in SVD++, and so does who rated an item.
// Both are summed up in a few features, from an SVD of the pattern of ratings, and shift each row's prior mean.

const DIRECTIONS = 40;
const PASSES = 3;

/** A row's features are Σ basis[j] / √n over the n columns j that it has, then ln n and 1. */
export interface Evidence {
  basis: Dense;
  features: Dense;
}

const countFeature = (count: number): number => Math.log(Math.max(1, count)) / 2;

export function featuresOf(basis: Dense, indices: Int32Array): Float32Array {
  const weight = 1 / Math.sqrt(indices.length);
  return Float32Array.of(...sumRows(basis, indices, () => weight), countFeature(indices.length), 1);
}

export async function gatherEvidence(set: TrainingSet, side: SideName, seed: number, job: Job): Promise<Evidence> {
  const counts = side === 'users' ? set.userCounts : set.itemCounts;
  const rowOf = set.data.ratings[side];
  const pattern = new Float32Array(rowOf.length).map((_, at) => 1 / Math.sqrt(counts[rowOf[at]]));
  const rank = Math.min(DIRECTIONS, set.userCounts.length, set.itemCounts.length);
  const { left, singular, right } = await usingValues(set, pattern, ({ byUser, byItem }) =>
    truncatedSvd(
      side === 'users' ? { byUser, byItem } : { byUser: byItem, byItem: byUser },
      { rank, seed, passes: PASSES },
      job,
    ),
  );
  const extras = [Float32Array.from(counts, countFeature), Float32Array.from(counts, (count) => Math.min(count, 1))];
  return { basis: right, features: withColumns(scaleColumns(left, singular), counts.length, extras) };
}
