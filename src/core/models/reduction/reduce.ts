import { clip, type Dataset, type Ratings, userOffsets } from '../../data/dataset.ts';
import { InputError } from '../../errors.ts';
import { csvLine, shortFloat } from '../../files/csv.ts';
import type { Job } from '../../job.ts';
import { residualSpread } from '../biases.ts';
import { predictPairs, type Side } from '../factors/factor-model.ts';
import { problemWith } from '../settings.ts';
import { RANK } from '../shared-parameters.ts';
import { isInteractions } from '../signal.ts';
import { factoriseBySvd } from '../svd/fit.ts';
import { type TrainingSet, withValues } from '../training-set.ts';
import { clusterRows } from './clusters.ts';
import { type Groups, mergeGroups, regroup } from './merge.ts';

export interface MatrixSize {
  users: number;
  items: number;
  ratings: number;
  /** Four for each number that must be kept: three a rating, one a cluster member, one a factor. */
  bytes: number;
}

export interface ReductionReport {
  before: MatrixSize;
  after: MatrixSize;
  /** The share of the bytes that is saved; below 0 if the reduced form is the larger. */
  saved: number;
  /** The RMSE between the training ratings and what the reduced matrix holds in their place. */
  error: number;
  /** That RMSE if only the mean were kept: the most that a reduction can sensibly cost. */
  errorOfMean: number;
}

export interface Reduction {
  /** The reduced matrix, as ratings. */
  data: Dataset;
  groups: Groups;
  report: ReductionReport;
}

/** How many SVD directions describe a row to k-means. */
const CLUSTER_RANK = 8;
const CSV_CHUNK_ROWS = 50_000;

const sizeOf = ({ userCount, itemCount, values }: Ratings, numbers = 3 * values.length): MatrixSize => ({
  users: userCount,
  items: itemCount,
  ratings: values.length,
  bytes: 4 * numbers,
});

function reportOf(set: TrainingSet, after: MatrixSize, replaced: Float32Array): ReductionReport {
  const { values } = set.data.ratings;
  const rmse = (other: (row: number) => number): number =>
    Math.sqrt(values.reduce((sum, value, row) => sum + (value - other(row)) ** 2, 0) / values.length);
  const before = sizeOf(set.data.ratings);
  const saved = 1 - after.bytes / before.bytes;
  return { before, after, saved, error: rmse((row) => replaced[row]), errorOfMean: rmse(() => set.mean) };
}

/** Each rating is replaced by its projection on the first `rank` singular directions. */
async function project(set: TrainingSet, rank: number, seed: number, job: Job): Promise<Reduction> {
  if (rank > RANK.max) {
    throw new InputError(`An SVD reduction keeps at most ${RANK.max} directions, not ${rank}.`);
  }
  const { ratings } = set.data;
  const { parts } = await factoriseBySvd(set, rank, seed, job);
  const asValue = isInteractions(set)
    ? (strength: number): number => Math.expm1(Math.max(0, strength))
    : (value: number): number => clip(value, set.scale);
  const values = predictPairs(parts, ratings.users, ratings.items).map(asValue);
  const numbers = (ratings.userCount + ratings.itemCount) * (rank + (parts.users.biases ? 1 : 0));
  return { data: withValues(set.data, values), groups: {}, report: reportOf(set, sizeOf(ratings, numbers), values) };
}

/** The value of each (user, item), which must all be present. */
function lookUp(ratings: Ratings, users: Int32Array, items: Int32Array): Float32Array {
  const offsets = userOffsets(ratings);
  return new Float32Array(users.length).map((_, row) => {
    let low = offsets[users[row]];
    let high = offsets[users[row] + 1] - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ratings.items[middle] < items[row]) low = middle + 1;
      else high = middle;
    }
    return ratings.values[low];
  });
}

async function cluster(set: TrainingSet, counts: number[], seed: number, job: Job): Promise<Reduction> {
  const { ratings } = set.data;
  const { parts } = await factoriseBySvd(set, CLUSTER_RANK, seed, job);
  const spread = residualSpread(ratings, set.biases);
  const groupsOf = async (side: Side, clusters: number): Promise<Int32Array | undefined> =>
    clusters > 0 ? clusterRows(side, { clusters, spread, seed }, job) : undefined;
  const groups = { users: await groupsOf(parts.users, counts[0]), items: await groupsOf(parts.items, counts[1]) };
  const data = mergeGroups(set.data, groups);
  const numbers = 3 * data.ratings.values.length + (groups.users?.length ?? 0) + (groups.items?.length ?? 0);
  const replaced = lookUp(data.ratings, regroup(ratings.users, groups.users), regroup(ratings.items, groups.items));
  return { data, groups, report: reportOf(set, sizeOf(data.ratings, numbers), replaced) };
}

// A sweep, or a slider, asks for the same reduction again and again.
const latest = new WeakMap<TrainingSet, { key: string; reduction: Reduction }>();

/** `spec` is the `reduce` parameter: "kmeans:USERS,ITEMS" or "svd:K". */
export async function reduceMatrix(set: TrainingSet, spec: string, seed: number, job: Job = {}): Promise<Reduction> {
  const problem = problemWith('reduce', spec);
  if (problem) throw new InputError(problem);
  const key = `${spec} ${seed}`;
  const held = latest.get(set);
  if (held?.key === key) return held.reduction;
  const [method, sizes] = spec.split(':');
  const counts = sizes.split(',').map(Number);
  const reduction = await (method === 'svd' ? project(set, counts[0], seed, job) : cluster(set, counts, seed, job));
  latest.set(set, { key, reduction });
  return reduction;
}

/** The reduced matrix as a ratings file that the lab reads. */
export function reducedCsv({ data }: Reduction): Blob {
  const { users, items, values } = data.ratings;
  const chunks = [new Blob([csvLine(['user', 'item', data.feedback === 'implicit' ? 'count' : 'rating'])])];
  for (let start = 0; start < values.length; start += CSV_CHUNK_ROWS) {
    const lines = Array.from(values.subarray(start, start + CSV_CHUNK_ROWS), (value, at) =>
      csvLine([data.userIds[users[start + at]], data.itemIds[items[start + at]], shortFloat(value)]),
    );
    chunks.push(new Blob([lines.join('')]));
  }
  return new Blob(chunks, { type: 'text/csv' });
}
